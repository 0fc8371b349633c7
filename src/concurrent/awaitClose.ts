import { transferCleanup, type CleanupOwner, type PendingCleanup } from '../core/base/cleanup';
import { Timer } from '../core/base/timer';
import { root, type Stage } from '../core/chain/stage';
import type { Stop } from '../core/chain/stop';
import { unlessAbandoned } from '../core/closing/close';
import { checkDuration, checkHost } from '../core/kit/checks';
import { relay } from '../sources/open';

export function awaitClose(input: Stage, maxWaitMs = Infinity): Stage {
  checkDuration(input, 'awaitClose', maxWaitMs);
  const hasLimit = maxWaitMs !== Infinity;
  if (hasLimit) checkHost(input, 'awaitClose', 'setTimeout');
  const cleanupOwner: CleanupOwner = { cleanup: undefined };

  async function wait(stop: Stop, cleanup: PendingCleanup): Promise<void> {
    const timer = new Timer();
    const expiry = new Promise<void>((resolve) => timer.set(maxWaitMs, resolve));
    await unlessAbandoned(Promise.race([cleanup.ended(hasLimit), expiry]), stop);
    timer.cancel();
    if (cleanup.running + cleanup.abandoned > 0) transferCleanup(cleanupOwner, stop.cleanupOwner);
    cleanup.failure?.();
  }

  return root(
    { ...relay(input), cleanupOwner, afterInputs: (stop) => cleanupOwner.cleanup && wait(stop, cleanupOwner.cleanup) },
    true,
  );
}
