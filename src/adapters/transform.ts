// Adapters that yield one item for each input item.
import { SKIP } from '../core/base/protocol';
import { isThenable, type Callback } from '../core/base/values';
import { MAP, pass, type Stage, type Step } from '../core/chain/stage';
import { addCallback, addReducer, addStep } from '../core/kit/build';
import { checkFunction } from '../core/kit/checks';

export const useResult: Step = (_, result) => result;

export function map(input: Stage, fn: Callback): Stage {
  return addCallback(input, 'map', fn, useResult).withShortcut(MAP);
}

export function mapSettled(input: Stage, fn: Callback): Stage {
  checkFunction(input, 'mapSettled', fn);
  return map(input, settled(fn, input.isAsync));
}

/** Wraps `fn` to return a result like those of `Promise.allSettled`, instead of throwing. */
export function settled(fn: Callback, isAsync: boolean): Callback {
  const fulfilled = (value: unknown): unknown => ({ status: 'fulfilled', value });
  const rejected = (reason: unknown): unknown => ({ status: 'rejected', reason });
  return (...args) => {
    try {
      const result = fn(...args);
      return isAsync && isThenable(result) ? Promise.resolve(result).then(fulfilled, rejected) : fulfilled(result);
    } catch (reason) {
      return rejected(reason);
    }
  };
}

export function tap(input: Stage, fn: Callback): Stage {
  return addCallback(input, 'tap', fn, pass);
}

/** `initial` is the list of further arguments, since an explicit `undefined` counts as a value. */
export function scan(input: Stage, reducer: Callback, initial: unknown[]): Stage {
  const start = initial.length > 0 ? initial[0] : SKIP;
  return addReducer(input, 'scan', reducer, (_, result, stage) => (stage.answer = result)).withAnswer(start);
}

export function asIndexedPairs(input: Stage): Stage {
  return addStep(input, (value, _, stage) => [stage.count - 1, value]);
}
