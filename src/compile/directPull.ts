import { abandon } from '../core/close';
import { SLICE } from '../core/flow';
import { fail, pull, retire } from '../core/pull';
import { DONE, isItem } from '../core/source';
import type { Pull } from '../core/syncDriver';
import type { AdaptiveLoop } from './adaptiveLoop';

/**
 * A sync `pull` that runs the adaptive loop. Where nothing has changed since the last item, it goes straight to the loop
 * that gave that one, and leaves out the search for a feeder, which would be a quarter of the cost of `next()`.
 */
export function pullWith({ run, settledLoop }: AdaptiveLoop): Pull {
  return (tail, waiter, call) => {
    const { trunk } = tail;
    // A plan lasts only while the tail does, so branches that take turns at `next()` could not use one.
    if (trunk.tail !== tail) return call === undefined ? pull(tail, waiter, call, run) : pull(tail, waiter, call);

    const { feeder } = trunk;
    const isUnchanged = feeder !== undefined && feeder !== tail && trunk.isRunning === false;
    const loop = isUnchanged ? settledLoop(feeder) : undefined;
    if (!isUnchanged || loop === undefined) return pull(tail, waiter, call, run);

    const source = feeder.source!;
    let value: unknown;
    trunk.isRunning = true;
    try {
      value = loop(feeder, call, SLICE);
      if (feeder.source !== source && source.inputs) abandon(source.inputs);
      if (typeof value === 'symbol' && value === DONE) {
        // Only the root's return value is the chain's.
        if (feeder.depth > 0) call!.returned = undefined;
        retire(feeder, source);
      }
    } catch (thrown) {
      trunk.rest();
      return fail(tail, thrown, waiter);
    }
    trunk.rest();
    return isItem(value) ? value : pull(tail, waiter, call, run);
  };
}
