// Consumers that gather the items in a collection.
import { ArraySource } from '../core/arraySource';
import { addCallback, addKey, addStep } from '../core/build';
import { reject, toCount } from '../core/checks';
import { SKIP } from '../core/source';
import { root, type Stage, type Step } from '../core/stage';
import { isObject, type Callback } from '../core/values';

const pushItem: Step = (value, _, stage) => {
  (stage.state as unknown[]).push(value);
  return SKIP;
};

export function toArray(input: Stage, max: number | undefined): Stage {
  if (max === undefined) return addStep(input, pushItem).withState([]);
  const limit = toCount(input, 'toArray', max);
  const items: unknown[] = [];
  // Giving an item ends the run without closing anything.
  const stage =
    limit === 0
      ? root(new ArraySource([]), input.isAsync)
      : addStep(input, (value) => (items.push(value) < limit ? SKIP : value));
  return stage.withState(items);
}

export function toSet(input: Stage): Stage {
  const set = new Set();
  return addStep(input, (value) => {
    set.add(value);
    return SKIP;
  }).withState(set);
}

export function toMap(input: Stage): Stage {
  const map = new Map();
  return addEntries(input, 'toMap', (key, value) => map.set(key, value)).withState(map);
}

export function toObject(input: Stage): Stage {
  const object = Object.create(null);
  return asPlainObject(
    addEntries(input, 'toObject', (key, value) => (object[key] = value)),
    object,
  );
}

export function partition(input: Stage, predicate: Callback): Stage {
  const parts: unknown[][] = [[], []];
  return addCallback(input, 'partition', predicate, (value, passed) => {
    parts[passed ? 0 : 1].push(value);
    return SKIP;
  }).withState(parts);
}

export function groupBy(input: Stage, key: Callback): Stage {
  const groups: Record<PropertyKey, unknown[]> = Object.create(null);
  const stage = addKey(input, 'groupBy', key, (value, id) => {
    (groups[id as PropertyKey] ??= []).push(value);
    return SKIP;
  });
  return asPlainObject(stage, groups);
}

export function groupToMap(input: Stage, key: Callback): Stage {
  const groups = new Map<unknown, unknown[]>();
  return addKey(input, 'groupToMap', key, (value, id) => {
    const group = groups.get(id);
    if (group) group.push(value);
    else groups.set(id, [value]);
    return SKIP;
  }).withState(groups);
}

export function countBy(input: Stage, key: Callback): Stage {
  const counts = new Map<unknown, number>();
  return addKey(input, 'countBy', key, (_, id) => {
    counts.set(id, (counts.get(id) ?? 0) + 1);
    return SKIP;
  }).withState(counts);
}

export function toIndexedItems(input: Stage, key: Callback): Stage {
  const index = new Map();
  return addKey(input, 'toIndexedItems', key, (value, id) => {
    index.set(id, value);
    return SKIP;
  }).withState(index);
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
  return stage.withState(object).withFlush(() => void Object.setPrototypeOf(object, Object.prototype));
}
