import { abandon } from '../core/close';
import { SLICE, type Flow } from '../core/flow';
import { fail, pull, retire } from '../core/pull';
import { DONE, isItem } from '../core/source';
import type { Pull } from '../core/syncDriver';
import type { Plan } from './adaptiveLoop';

/**
 * A sync `pull` that runs `loop`. Where nothing has changed since the last item, it goes straight to the generated
 * loop, and leaves out the search for a feeder, which would be a quarter of the cost of `next()`.
 */
export function pullWith(loop: Flow): Pull {
  return (tail, waiter, call) => {
    const { trunk } = tail;
    const { feeder, plans } = trunk;
    if (plans === undefined || feeder === undefined || trunk.tail !== tail || trunk.isRunning === true) {
      return pull(tail, waiter, call, loop);
    }
    const directLoop = (plans[feeder.depth] as Plan | undefined)?.directLoop;
    if (directLoop === undefined) return pull(tail, waiter, call, loop);

    const source = feeder.source!;
    let value: unknown;
    trunk.isRunning = true;
    try {
      value = directLoop(feeder, call, SLICE);
      if (feeder.source !== source && source.inputs) abandon(source.inputs);
      if (typeof value === 'symbol' && value === DONE) retire(feeder, source);
    } catch (thrown) {
      trunk.rest();
      return fail(tail, thrown, waiter);
    }
    trunk.rest();
    return isItem(value) ? value : pull(tail, waiter, call, loop);
  };
}
