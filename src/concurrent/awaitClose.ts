import { handOn, type Keeper } from '../core/base/leftover';
import { Timer } from '../core/base/timer';
import type { Failure } from '../core/base/values';
import { root, type Stage } from '../core/chain/stage';
import type { Stop } from '../core/chain/stop';
import { unlessAbandoned } from '../core/closing/close';
import { checkDuration, checkHost } from '../core/kit/checks';
import { relay } from '../sources/open';

export function awaitClose(input: Stage, maxWaitMs = Infinity): Stage {
  checkDuration(input, 'awaitClose', maxWaitMs);
  if (maxWaitMs !== Infinity) checkHost(input, 'awaitClose', 'setTimeout');
  const keeper: Keeper = { leftover: undefined };

  /** Clean-up that ends can leave more, as when a source arrives late. */
  async function allLeftovers(): Promise<Failure | void> {
    let last: Keeper['leftover'];
    while (keeper.leftover !== last) await (last = keeper.leftover);
    return last;
  }

  async function wait(stop: Stop): Promise<void> {
    const [timer, leftover] = [new Timer(), allLeftovers()];
    const expiry = new Promise<void>((resolve) =>
      timer.set(maxWaitMs, () => resolve(handOn({ leftover }, stop.keeper))),
    );
    const failure = await unlessAbandoned(Promise.race([leftover, expiry]), stop);
    timer.cancel();
    failure?.();
  }

  return root({ ...relay(input), keeper, afterInputs: (stop) => keeper.leftover && wait(stop) }, true);
}
