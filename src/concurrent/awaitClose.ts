import { handOn, type Keeper, type Leftover } from '../core/base/leftover';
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
  const keeper: Keeper = { leftover: undefined };

  async function wait(stop: Stop, leftover: Leftover): Promise<void> {
    const timer = new Timer();
    const expiry = new Promise<void>((resolve) => timer.set(maxWaitMs, resolve));
    await unlessAbandoned(Promise.race([leftover.ended(hasLimit), expiry]), stop);
    timer.cancel();
    if (leftover.running + leftover.abandoned > 0) handOn(keeper, stop.keeper);
    leftover.failure?.();
  }

  return root({ ...relay(input), keeper, afterInputs: (stop) => keeper.leftover && wait(stop, keeper.leftover) }, true);
}
