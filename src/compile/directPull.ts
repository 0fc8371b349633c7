import { DONE, isItem, type Call } from '../core/base/protocol';
import type { Source } from '../core/chain/source';
import type { Stage } from '../core/chain/stage';
import { abandon } from '../core/closing/close';
import type { Pull } from '../core/drivers/syncDriver';
import { flow, SLICE } from '../core/loop/flow';
import { fail, pull, retire } from '../core/loop/pull';
import type { AdaptiveLoop } from './adaptiveLoop';

/**
 * The `pull` of a sync `next()`. If nothing has changed since the last item, it calls the same loop directly. That
 * skips the search for a supplier, which would be a quarter of the cost.
 */
export function directPull({ run, settledLoop }: AdaptiveLoop): Pull {
  return (tail, waiter, call) => {
    const { state } = tail;
    const { supplier } = state;
    const isSameTail = state.tail === tail;
    if (isSameTail && supplier !== undefined && supplier !== tail && state.isRunning === false) {
      const loop = settledLoop(supplier);
      if (loop !== undefined) {
        const source = supplier.source!;
        let value: unknown;
        state.isRunning = true;
        try {
          value = loop(supplier, call, SLICE);
          if (typeof value === 'symbol' || supplier.source !== source) afterRead(supplier, source, value, call!);
        } catch (thrown) {
          state.endPull();
          return fail(tail, thrown, waiter);
        }
        state.endPull();
        if (isItem(value)) return value;
      }
    }
    // A plan lasts only while the tail does, so branches that take turns could not use one.
    return pull(tail, waiter, call, isSameTail ? run : flow);
  };
}

/** What `pull` does after a read that closed the source or found it exhausted. */
function afterRead(supplier: Stage, source: Source, value: unknown, call: Call): void {
  if (supplier.source !== source && source.inputs) abandon(source.inputs);
  if (value !== DONE) return;
  // Only the root's return value is the chain's.
  if (supplier.depth > 0) call.returned = undefined;
  retire(supplier, source);
}
