import type { Callback } from '../base/values';
import { FOLDING, INDEXED, KEYED, NO_CALLBACK, Stage, type CallStyle, type Step } from '../chain/stage';
import { checkDecider, checkFunction } from './checks';

/** Adds a stage that has no callback. */
export function addStep(input: Stage, step: Step): Stage {
  return new Stage(input.state, input, NO_CALLBACK, undefined, step);
}

/** Adds a stage that calls `callback(value, index)`. */
export function addCallback(input: Stage, method: string, callback: Callback, step: Step): Stage {
  return add(input, method, INDEXED, callback, step);
}

/** Like `addCallback`, for a callback whose result is used as a boolean. */
export function addPredicate(input: Stage, method: string, predicate: Callback, step: Step): Stage {
  checkDecider(input, method, predicate);
  return new Stage(input.state, input, INDEXED, predicate, step);
}

/** Adds a stage that calls `key(value)`. */
export function addKey(input: Stage, method: string, key: Callback, step: Step): Stage {
  checkDecider(input, method, key);
  return new Stage(input.state, input, KEYED, key, step);
}

/** Adds a stage that calls `reducer(stage.answer, value, index)`. While `answer` is `SKIP`, the item is the result. */
export function addReducer(input: Stage, method: string, reducer: Callback, step: Step): Stage {
  return add(input, method, FOLDING, reducer, step);
}

function add(input: Stage, method: string, style: CallStyle, callback: Callback, step: Step): Stage {
  checkFunction(input, method, callback);
  return new Stage(input.state, input, style, callback, step);
}
