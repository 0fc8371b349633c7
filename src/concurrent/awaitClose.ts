import { Timer } from '../core/base/timer';
import type { Failure } from '../core/base/values';
import { root, type Stage } from '../core/chain/stage';
import type { Keeper, Stop } from '../core/chain/stop';
import { unlessAbandoned } from '../core/closing/close';
import { checkDuration, checkHost } from '../core/kit/checks';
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
