import { abandon } from '../core/close';
import { flow, SLICE } from '../core/flow';
import { fail, pull, retire } from '../core/pull';
import { DONE, isItem, type Call, type Source } from '../core/source';
import type { Stage } from '../core/stage';
import type { Pull } from '../core/syncDriver';
import type { AdaptiveLoop } from './adaptiveLoop';

/**
 * The `pull` of a sync `next()`. Where nothing has changed since the last item, it goes straight to the loop that gave
 * that one, and leaves out the search for a feeder, which would be a quarter of the cost.
 */
export function directPull({ run, settledLoop }: AdaptiveLoop): Pull {
  return (tail, waiter, call) => {
    const { trunk } = tail;
    const { feeder } = trunk;
    const isSameTail = trunk.tail === tail;
    if (isSameTail && feeder !== undefined && feeder !== tail && trunk.isRunning === false) {
      const loop = settledLoop(feeder);
      if (loop !== undefined) {
        const source = feeder.source!;
        let value: unknown;
        trunk.isRunning = true;
        try {
          value = loop(feeder, call, SLICE);
          if (typeof value === 'symbol' || feeder.source !== source) tidyUp(feeder, source, value, call!);
        } catch (thrown) {
          trunk.rest();
          return fail(tail, thrown, waiter);
        }
        trunk.rest();
        if (isItem(value)) return value;
      }
    }
    // A plan lasts only while the tail does, so branches that take turns could not use one.
    return pull(tail, waiter, call, isSameTail ? run : flow);
  };
}

/** What `pull` does after a read that closed the source, or found it dry. */
function tidyUp(feeder: Stage, source: Source, value: unknown, call: Call): void {
  if (feeder.source !== source && source.inputs) abandon(source.inputs);
  if (value !== DONE) return;
  // Only the root's return value is the chain's.
  if (feeder.depth > 0) call.returned = undefined;
  retire(feeder, source);
}
