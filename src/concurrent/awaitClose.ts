import { checkDuration, checkHost } from '../core/checks';
import { unlessAbandoned } from '../core/close';
import { root, type Stage } from '../core/stage';
import type { Keeper, Stop } from '../core/stop';
import { Timer } from '../core/timer';
import type { Failure } from '../core/values';
import { relay } from '../sources/open';

export function awaitClose(input: Stage, maxWaitMs = Infinity): Stage {
  checkDuration(input, 'awaitClose', maxWaitMs);
  if (maxWaitMs !== Infinity) checkHost(input, 'awaitClose', 'setTimeout');
  const keeper: Keeper = { leftover: undefined };
  let failure: Failure | void;

  /** Clean-up that ends can leave more, as when a source arrives late. */
  async function awaitLeftovers(): Promise<void> {
    for (let last; keeper.leftover !== last;) failure = await (last = keeper.leftover);
  }

  async function wait(stop: Stop): Promise<void> {
    const timer = new Timer();
    const expiry = new Promise<void>((resolve) => timer.set(maxWaitMs, resolve));
    await unlessAbandoned(Promise.race([awaitLeftovers(), expiry]), stop);
    timer.cancel();
    failure?.();
  }

  return root({ ...relay(input), keeper, afterInputs: (stop) => keeper.leftover && wait(stop) }, true);
}
