// What each method means, in plain array code that shares nothing with the library.

type Model = (items: any[], ...args: any[]) => any;

/** How many items stand for an endless result. */
export const ENDLESS = 40;

const same: Model = (items) => items;
const itself = (value: unknown) => value;
const sameValueZero = (a: unknown, b: unknown) => [a].includes(b);
const upTo = (length: number) => Array.from({ length }, (_, index) => index);
const lengths = (arrays: unknown[][]) => arrays.map((array) => array.length);
const has = (items: unknown[], sought: unknown) => items.some((value) => Object.is(value, sought));

function byLessThan(a: any, b: any): number {
  if (!Array.isArray(a) || !Array.isArray(b)) return a < b ? -1 : b < a ? 1 : 0;
  return a.length && b.length ? byLessThan(a[0], b[0]) || byLessThan(a.slice(1), b.slice(1)) : a.length - b.length;
}

function leadingRun(items: unknown[], passes: (value: unknown, index: number) => unknown): number {
  const firstFailure = items.findIndex((value, index) => !passes(value, index));
  return firstFailure < 0 ? items.length : firstFailure;
}

const chunks: Model = (items, size) =>
  upTo(Math.ceil(items.length / size)).map((n) => items.slice(n * size, (n + 1) * size));

const chunkBy: Model = (items, key) => {
  const starts = upTo(items.length).filter((at) => at === 0 || !sameValueZero(key(items[at]), key(items[at - 1])));
  return starts.map((start, n) => items.slice(start, starts[n + 1]));
};

const sortBy: Model = (items, key, { descending = false, limit = Infinity } = {}) =>
  upTo(items.length)
    .sort((a, b) => byLessThan(key(items[a]), key(items[b])) * (descending ? -1 : 1))
    .map((at) => items[at])
    .slice(0, limit);

const matches = (a: unknown, b: unknown, by: any = Object.is) => (by.key ? Object.is(by.key(a), by.key(b)) : by(a, b));
const difference: Model = (items, other, by) => items.filter((a) => !other.some((b) => matches(a, b, by)));
const onlyInOther: Model = (items, other, by) => other.filter((b) => !items.some((a) => matches(a, b, by)));

/** Each way to pick `k` items, where `rest` says which are left once the one at an index is picked. */
function picks(items: unknown[], k: number, rest: (items: unknown[], picked: number) => unknown[]): unknown[][] {
  if (k === 0) return [[]];
  return items.flatMap((value, at) => picks(rest(items, at), k - 1, rest).map((others) => [value, ...others]));
}

const groups: Model = (items, key) =>
  [...new Set(items.map((value) => key(value)))].map((id) => [
    id,
    items.filter((value) => sameValueZero(key(value), id)),
  ]);

export const MODELS: Record<string, Model> = {
  map: (items, fn) => items.map(fn),
  filterMap: (items, fn) => items.map(fn).filter((value) => value !== null && value !== undefined),
  mapSettled: (items, fn) =>
    items.map((value, index) => {
      try {
        return { status: 'fulfilled', value: fn(value, index) };
      } catch (reason) {
        return { status: 'rejected', reason };
      }
    }),
  flatMap: (items, fn) => items.flatMap(fn),
  flat: (items, depth) => items.flat(depth),
  scan: (items, ...args: [any]) => items.map((_, at) => items.slice(0, at + 1).reduce(...args)),
  tap: same,
  asIndexedPairs: (items) => [...items.entries()],
  withPosition: (items) => items.map((value, at) => ({ value, isFirst: at === 0, isLast: at === items.length - 1 })),
  intersperse: (items, separator) => items.flatMap((value) => [separator, value]).slice(1),
  lines: (items) => (items.join('').match(/[^\r\n]*(\r\n|\r|\n)|[^\r\n]+/g) ?? []).map((s) => s.replace(/[\r\n]/g, '')),

  filter: (items, predicate) => items.filter(predicate),
  take: (items, n) => items.slice(0, n),
  drop: (items, n) => items.slice(n),
  takeWhile: (items, predicate) => items.slice(0, leadingRun(items, predicate)),
  dropWhile: (items, predicate) => items.slice(leadingRun(items, predicate)),
  takeLast: (items, n) => items.filter((_, at) => at >= items.length - n),
  dropLast: (items, n) => items.filter((_, at) => at < items.length - n),
  slice: (items, start, end) => items.slice(start, end),
  stepBy: (items, n) => items.filter((_, at) => at % n === 0),
  fuse: (items) => MODELS.takeWhile(items, (value) => value !== null && value !== undefined),
  unique: (items, key = itself) => groups(items, key).map(([, group]) => group[0]),
  dedup: (items, key = itself) => chunkBy(items, key).map((run) => run[0]),
  throttle: (items, ms, getTime) =>
    items.reduce(
      (kept, next) => (kept.length && getTime(next) - getTime(kept.at(-1)) < ms ? kept : [...kept, next]),
      [],
    ),

  chunks,
  windows(items, size, undersized) {
    if (items.length >= size) return upTo(items.length - size + 1).map((at) => items.slice(at, at + size));
    return undersized === 'allow-partial' && items.length > 0 ? [items] : [];
  },
  chunkBy,
  sort: (items, compare = byLessThan, { limit = Infinity } = {}) => [...items].sort(compare).slice(0, limit),
  sortBy,
  combinations: (items, k) => picks(items, k, (all, picked) => all.slice(picked + 1)),
  permutations: (items, k = items.length) => picks(items, k, (all, picked) => all.filter((_, at) => at !== picked)),
  reverse: (items) => [...items].reverse(),
  cycle: (items) => (items.length > 0 ? upTo(ENDLESS).map((n) => items[n % items.length]) : []),

  chain: (items, ...others) => items.concat(...others),
  interleave: (...all) => upTo(Math.max(...lengths(all))).flatMap((at) => all.flatMap((one) => one.slice(at, at + 1))),
  zip: (...all) => upTo(Math.min(...lengths(all))).map((at) => all.map((one) => one[at])),
  zipLongest: (...all) => upTo(Math.max(...lengths(all))).map((at) => all.map((one) => one[at])),
  mergeSorted: (items, others, compare = byLessThan) => items.concat(...others).sort(compare),
  product: (...all) =>
    all.reduce((tuples, one) => tuples.flatMap((tuple) => one.map((value) => [...tuple, value])), [[]]),
  joinSorted: (items, other, key, otherKey = key) =>
    [...items.map((value) => key(value)), ...other.map((value) => otherKey(value))]
      .sort(byLessThan)
      .filter((id, at, ids) => at === 0 || byLessThan(ids[at - 1], id) !== 0)
      .map((id) => ({
        key: id,
        left: items.filter((value) => byLessThan(key(value), id) === 0),
        right: other.filter((value) => byLessThan(otherKey(value), id) === 0),
      })),
  intersection: (items, other, by) => items.filter((a) => other.some((b) => matches(a, b, by))),
  difference,
  symmetricDifference: (...args) => [...difference(...args), ...onlyInOther(...args)],
  union: (...args) => [...args[0], ...onlyInOther(...args)],

  catch: same,
  pipe: (items, ...fns) => fns.reduce((input, fn) => [...fn(input)], items),
  finally: same,
  byRef: same,
  peekable: same,
  tee: same,
  cache: same,
  toAsyncIterator: same,

  // These hold for a source that takes no time.
  prefetch: same,
  latest: (items) => items.slice(-1),
  merge: (items, ...others) => items.concat(...others),
  batch: chunks,
  rateLimit: same,
  delay: same,
  debounce: (items) => items.slice(-1),
  timeout: same,
  abortOn: same,
  switchMap: (items, fn) => items.map(fn).slice(-1).flat(),
  through: same,
  toReadableStream: same,

  toArray: (items, max) => items.slice(0, max),
  toSet: (items) => new Set(items),
  toMap: (items) => new Map(items),
  toObject: (items) => Object.fromEntries(items),
  toIndexedItems: (items, key) => new Map(items.map((value) => [key(value), value])),
  groupBy: (items, key) => Object.fromEntries(groups(items, key)),
  groupToMap: (items, key) => new Map(groups(items, key)),
  countBy: (items, key) => new Map(groups(items, key).map(([id, group]) => [id, group.length])),
  reduceBy: (items, key, reducer, initial) =>
    new Map(
      groups([...items.entries()], ([, value]) => key(value)).map(([id, group]) => [
        id,
        group.reduce((total, [index, value]) => reducer(total, value, index), initial(id)),
      ]),
    ),
  partition: (items, predicate) => [items.filter(predicate), items.filter((value, at) => !predicate(value, at))],
  join: (items, separator) => items.join(separator),

  reduce: (items, ...args: [any]) => items.reduce(...args),
  foldMap: (items, fn, { empty, concat }) => items.map(fn).reduce((a, b) => concat(a, b), empty()),
  forEach: () => undefined,
  count: (items) => items.length,
  sum: (items) => items.reduce((a, b) => a + b, 0),
  max: (items) => Math.max(...items),
  min: (items) => Math.min(...items),
  maxBy: (items, key) => sortBy(items, key, { descending: true })[0],
  minBy: (items, key) => sortBy(items, key)[0],

  find: (items, predicate) => items.find(predicate),
  findIndex: (items, predicate) => items.findIndex(predicate),
  some: (items, predicate) => items.some(predicate),
  every: (items, predicate) => items.every(predicate),
  includes: (items, sought, skipped) => items.includes(sought, skipped),
  first: (items) => items[0],
  last: (items) => items.at(-1),
  nth: (items, n) => items[n],
  isEmpty: (items) => items.length === 0,

  equals: (items, other, isSame = Object.is) =>
    items.length === other.length && items.every((value, at) => isSame(value, other[at])),
  isSubsetOf: (items, other) => items.every((value) => has(other, value)),
  isSupersetOf: (items, other) => other.every((value) => has(items, value)),
  isDisjointFrom: (items, other) => !items.some((value) => has(other, value)),
};
