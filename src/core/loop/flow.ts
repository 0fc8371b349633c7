import { DONE, isItem, PENDING, SKIP, type Call } from '../base/protocol';
import { isThenable } from '../base/values';
import { ArraySource } from '../chain/arraySource';
import { DROP, FILTER, INDEXED, KEYED, MAP, NO_CALLBACK, REDUCE, SHUT, TAKE, type Stage } from '../chain/stage';
import { park } from './parking';

/** A loop returns after this many reads. Engines optimise a function that is called often better than one long call. */
export const SLICE = 1024;

export type Flow = (supplier: Stage, call: Call | undefined, maxReads: number) => unknown;

/**
 * The hot loop: reads the supplier's source and passes each item through the later stages. Returns the first item that
 * gets through them all, or a sentinel from the source or from `park`, or `SKIP` once a stage has changed or `maxReads`
 * is used up.
 */
export function flow(supplier: Stage, call: Call | undefined, maxReads: number): unknown {
  const { state } = supplier;
  const { version, isAsync } = state;
  const source = supplier.source!;
  const isArray = isAsync === false && source instanceof ArraySource;

  // Comparing with `true` is measurably faster here than asking whether a value is truthy.
  items: do {
    let value: unknown;
    if (isArray === true) {
      const { array, position } = source;
      if (position >= array.length) return DONE;
      source.position = position + 1;
      value = array[position];
    } else {
      state.cursor = supplier.depth;
      value = source.read(state.waitlist, call);
      if (!isItem(value)) return value;
    }

    for (let stage = supplier.next; stage !== undefined; stage = stage.next) {
      const { shortcut } = stage;
      const callback = stage.callback!;
      const index = stage.count++;
      state.cursor = stage.depth;
      if (shortcut === MAP) {
        const result = callback(value, index);
        if (isAsync === true && isThenable(result)) return park(stage, value, result);
        value = result;
      } else if (shortcut === FILTER) {
        const result = callback(value, index);
        if (isAsync === true && isThenable(result)) return park(stage, value, result);
        if (result !== true && !result) continue items;
      } else if (shortcut === REDUCE) {
        const result = stage.answer === SKIP ? value : callback(stage.answer, value, index);
        if (isAsync === true && isThenable(result)) return park(stage, value, result);
        stage.answer = result;
        continue items;
      } else if (shortcut === TAKE) {
        if (index + 1 >= stage.limit) stage.takeNoMore();
      } else if (shortcut === DROP) {
        if (index < stage.limit) continue items;
      } else {
        value = apply(stage, value, index);
        if (value === SKIP) continue items;
        if (value === PENDING) return PENDING;
      }
    }
    return value;
  } while (state.version === version && --maxReads > 0);
  return SKIP;
}

/** The plain path, which every shortcut must equal: the callback, then the step. */
function apply(stage: Stage, value: unknown, index: number): unknown {
  const { style, answer, state } = stage;
  if (style === NO_CALLBACK) return stage.step(value, undefined, stage);
  // An async chain can be closed by an earlier stage's callback, and no callback may start after that.
  if (state.isAsync && stage.intake === SHUT) return SKIP;

  const callback = stage.callback!;
  let result: unknown;
  if (style === INDEXED) result = callback(value, index);
  else if (style === KEYED) result = callback(value);
  else result = answer === SKIP ? value : callback(answer, value, index);

  return state.isAsync && isThenable(result) ? park(stage, value, result) : stage.step(value, result, stage);
}
