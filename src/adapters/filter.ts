// Adapters that drop some items, deciding as each one comes.
import { KeyTable, Runs } from '../collections/keyTable';
import { LargeSet } from '../collections/largeSet';
import { now } from '../core/base/host';
import { SKIP } from '../core/base/protocol';
import { isPresent, type Callback } from '../core/base/values';
import { FILTER, type Stage, type Step } from '../core/chain/stage';
import { addCallback, addKey, addPredicate, addStep } from '../core/kit/build';
import { checkDuration, checkLimit, checkNumber } from '../core/kit/checks';

export const keepIf: Step = (value, passed) => (passed ? value : SKIP);

export function filter(input: Stage, predicate: Callback): Stage {
  return addPredicate(input, 'filter', predicate, keepIf).withShortcut(FILTER);
}

export const keepPresent: Step = (_, result) => (isPresent(result) ? result : SKIP);

export function filterMap(input: Stage, fn: Callback): Stage {
  return addCallback(input, 'filterMap', fn, keepPresent);
}

export function stepBy(input: Stage, n: number): Stage {
  checkLimit(input, 'stepBy', 'the step', n);
  return addStep(input, (value, _, stage) => ((stage.count - 1) % n === 0 ? value : SKIP));
}

export function unique(input: Stage, key: Callback | undefined): Stage {
  const seen = new LargeSet();
  const table = new KeyTable(key === undefined);
  return filterByKey(input, 'unique', key, (result) => seen.add(table.idOf(result)));
}

export function dedup(input: Stage, key: Callback | undefined): Stage {
  const runs = new Runs(key === undefined);
  return filterByKey(input, 'dedup', key, (result) => runs.isNew(result));
}

export function throttle(input: Stage, ms: number, getTime: Callback = now): Stage {
  checkDuration(input, 'throttle', ms);
  let passedAt: number | undefined;
  return filterByKey(input, 'throttle', getTime, (result) => {
    const time = result instanceof Date ? +result : (result as number);
    checkNumber(undefined, 'throttle', 'getTime to return a finite number', time, Number.isFinite);
    if (passedAt !== undefined && time - passedAt < ms) return false;
    passedAt = time;
    return true;
  });
}

/** Without a key function, each item is its own key. */
function filterByKey(input: Stage, method: string, key: Callback | undefined, keep: (key: unknown) => boolean): Stage {
  if (key === undefined) return addStep(input, (value) => (keep(value) ? value : SKIP));
  return addKey(input, method, key, (value, id) => (keep(id) ? value : SKIP));
}
