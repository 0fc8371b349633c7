// Consumers that gather the items in a collection.
import { KeyMap } from '../collections/keyMap';
import { hasOwnText } from '../collections/kinds';
import { SKIP } from '../core/base/protocol';
import { isObject, type Callback } from '../core/base/values';
import { ArraySource } from '../core/chain/arraySource';
import { PUSH, root, type Stage, type Step } from '../core/chain/stage';
import { addCallback, addKey, addPredicate, addStep } from '../core/kit/build';
import { checkFunction, reject, toCount } from '../core/kit/checks';

export const pushItem: Step = (value, _, stage) => {
  (stage.answer as unknown[]).push(value);
  return SKIP;
};

export function toArray(input: Stage, max: number | undefined): Stage {
  if (max === undefined) return addStep(input, pushItem).withShortcut(PUSH).withAnswer([]);
  const limit = toCount(input, 'toArray', max);
  const items: unknown[] = [];
  // Yielding an item ends the run without closing anything.
  const stage =
    limit === 0
      ? root(new ArraySource([]), input.isAsync)
      : addStep(input, (value) => (items.push(value) < limit ? SKIP : value));
  return stage.withAnswer(items);
}

export function toSet(input: Stage): Stage {
  const set = new Set();
  return addStep(input, (value) => {
    try {
      set.add(value);
    } catch (cause) {
      throw tooLarge('toSet', set, cause);
    }
    return SKIP;
  }).withAnswer(set);
}

export function toMap(input: Stage): Stage {
  const map = new Map();
  return addEntries(input, 'toMap', (key, value) => put('toMap', map, key, value)).withAnswer(map);
}

export function toObject(input: Stage): Stage {
  const object = Object.create(null);
  return asPlainObject(
    addEntries(input, 'toObject', (key, value) => (object[key] = value)),
    object,
  );
}

export function unzip(input: Stage): Stage {
  const sides: unknown[][] = [[], []];
  return addEntries(input, 'unzip', (first, second) => (sides[0].push(first), sides[1].push(second))).withAnswer(sides);
}

export function partition(input: Stage, predicate: Callback): Stage {
  const parts: unknown[][] = [[], []];
  return addPredicate(input, 'partition', predicate, (value, passed) => {
    parts[passed ? 0 : 1].push(value);
    return SKIP;
  }).withAnswer(parts);
}

export function groupBy(input: Stage, key: Callback): Stage {
  const groups: Record<PropertyKey, unknown[]> = Object.create(null);
  const stage = addKey(input, 'groupBy', key, (value, id) => {
    if (isObject(id) && !hasOwnText(id))
      reject(undefined, TypeError, 'groupBy', 'keys that have a text (use groupToMap)', id);
    (groups[id as PropertyKey] ??= []).push(value);
    return SKIP;
  });
  return asPlainObject(stage, groups);
}

export function groupToMap(input: Stage, key: Callback): Stage {
  const groups = new KeyMap<unknown[]>();
  const stage = addKey(input, 'groupToMap', key, (value, result) => {
    const id = groups.idOf(result);
    const group = groups.values.get(id);
    if (group) group.push(value);
    else put('groupToMap', groups.values, id, [value]);
    return SKIP;
  });
  return asMap(stage, groups);
}

export function countBy(input: Stage, key: Callback): Stage {
  const counts = new KeyMap<number>();
  const stage = addKey(input, 'countBy', key, (_, result) => {
    const id = counts.idOf(result);
    put('countBy', counts.values, id, (counts.values.get(id) ?? 0) + 1);
    return SKIP;
  });
  return asMap(stage, counts);
}

export function toIndexedItems(input: Stage, key: Callback): Stage {
  const index = new KeyMap();
  const stage = addKey(input, 'toIndexedItems', key, (value, result) => {
    put('toIndexedItems', index.values, index.idOf(result), value);
    return SKIP;
  });
  return asMap(stage, index);
}

/** Each of the three callbacks has its own stage, so that each is awaited. Only one item is in flight at a time. */
export function reduceBy(input: Stage, key: Callback, reducer: Callback, initial: Callback): Stage {
  const method = 'reduceBy';
  checkFunction(input, method, reducer);
  if (typeof initial !== 'function') {
    reject(input, TypeError, method, "a function that gives a key's initial value", initial);
  }
  const byKey = new KeyMap();
  const totals = byKey.values;
  let id: unknown;
  let total: unknown;

  const keyed = addKey(input, method, key, (value, result) => {
    id = byKey.idOf(result);
    return value;
  });
  const totalSoFar = (): unknown => totals.get(id) ?? (totals.has(id) ? totals.get(id) : initial(byKey.keyOf(id)));
  const started = addKey(keyed, method, totalSoFar, (value, result) => {
    total = result;
    return value;
  });
  const reduce: Callback = (value, index) => reducer(total, value, index);
  const stage = addCallback(started, method, reduce, (_, result) => {
    put(method, totals, id, result);
    return SKIP;
  });
  return asMap(stage, byKey);
}

function asMap(stage: Stage, byKey: KeyMap<unknown>): Stage {
  return stage.withAnswer(byKey.values).withFlush(() => void (stage.answer = byKey.toMap()));
}

function put(method: string, map: Map<unknown, unknown>, key: unknown, value: unknown): void {
  try {
    map.set(key, value);
  } catch (cause) {
    throw tooLarge(method, map, cause);
  }
}

/** The engine's own error does not say which call failed. */
function tooLarge(method: string, { size }: Set<unknown> | Map<unknown, unknown>, cause: unknown): RangeError {
  return new RangeError(`${method}: the result needs more than the ${size} entries that this engine allows`, { cause });
}

function addEntries(input: Stage, method: string, add: Callback): Stage {
  return addStep(input, (entry) => {
    if (!isObject(entry)) reject(undefined, TypeError, method, 'each item to be a [key, value] pair', entry);
    add(entry[0], entry[1]);
    return SKIP;
  });
}

/** The object gets its prototype last, so that keys such as `__proto__` and `constructor` are like any other. */
function asPlainObject(stage: Stage, object: object): Stage {
  return stage.withAnswer(object).withFlush(() => void Object.setPrototypeOf(object, Object.prototype));
}
