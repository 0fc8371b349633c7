// A sample call of every method. The tests in ../laws run each law over all of them.
import { inspect } from 'node:util';
import {
  bound,
  comparator,
  count,
  duration,
  expander,
  fresh,
  handler,
  indexed,
  isSame,
  key,
  keyOption,
  natural,
  options,
  otherCallback,
  plain,
  plainFunction,
  pool,
  positive,
  rangeErrors,
  reducer,
  size,
  source,
  sources,
  typeErrors,
  type Argument,
} from './parameters';
import { weigh } from './weigh';

export interface Call {
  method: string;
  args: Argument[];
}

export interface Entry extends Call {
  name: string;
  isConsumer: boolean;
  items: unknown[];
  /** Calls of the source's `next()` in all: after each of an adapter's first pulls, or once a consumer has answered. */
  reads: number[];
  /** The same, summed over the sources given as arguments. */
  otherReads?: number[];
  /** In place of `reads`: the most items that may have been read and not yet given. */
  readsAhead?: number;
  only?: 'sync' | 'async';
  /** It passes `next(value)` to a generator and its return value back. */
  talks?: boolean;
  /** It never closes its input. */
  leavesOpen?: boolean;
  /** It takes only some kinds of item, such as numbers or pairs. */
  isPicky?: boolean;
  /** It drops the work on an item, errors included, when a newer item comes. */
  isLossy?: boolean;
  /** Whose errors it turns into items. */
  absorbs?: 'source' | 'callback';
  /** Where timing decides some of the result, this picks the part that it does not. */
  essence?: (result: any[]) => unknown[];
}

const ITEMS = [3, 1, 1, 4, 2, 6];
/** Six items, and the read that finds the end. */
const ALL = 7;
const ONE_EACH = [1, 2, 3];

type Traits = Partial<Entry> & { variant?: string };

function entry(method: string, args: Argument[], { variant, ...traits }: Traits): Entry {
  const name = variant ? `${method} (${variant})` : method;
  return { name, method, args, isConsumer: false, items: ITEMS, reads: [], ...traits };
}

const adapter = (method: string, args: Argument[], reads: number[], traits?: Traits) =>
  entry(method, args, { reads, ...traits });
const talker = (method: string, args: Argument[], reads: number[], traits?: Traits) =>
  entry(method, args, { reads, talks: true, ...traits });
const reader = (method: string, args: Argument[], readsAhead: number, traits?: Traits) =>
  entry(method, args, { readsAhead, only: 'async', ...traits });
const consumer = (method: string, args: Argument[], reads: number, traits?: Traits) =>
  entry(method, args, { reads: [reads], isConsumer: true, ...traits });

const double = (value: unknown) => weigh(value) * 2;
const isEven = (value: unknown) => weigh(value) % 2 === 0;
const isOdd = (value: unknown) => !isEven(value);
const add = (total: unknown, value: unknown) => weigh(total) + weigh(value);
const byWeight = (a: unknown, b: unknown) => weigh(a) - weigh(b);
const sameLastDigit = isSame((a, b) => weigh(a) % 10 === weigh(b) % 10);
const byLastDigit = keyOption((value) => weigh(value) % 10);
const inAnyOrder = (result: unknown[]) => result.map((value) => inspect(value)).sort();

const OTHER = source([1, 5, 4]);
/** It matches `OTHER` by last digit and shares no item with `ITEMS`, so a spy can tell the two sides apart. */
const TEENS = source([11, 15, 14]);
const NESTED = [[3, [1]], 1, [], [4, 2], 6, [5]];
const PAIRS = ITEMS.map((n, at) => [`key ${n}`, at]);
const SORTED = { items: [1, 1, 2, 3, 4, 6], isPicky: true };
const TEXT = { items: ['a\nb', 'c\r', '\nd', 'e', '\n', 'f'], isPicky: true };
const WITH_IS_SAME = { variant: 'isSame' };
const POOLED = { variant: 'options', only: 'async', readsAhead: 1 } as const;
const WITH_KEY = { variant: 'key' };
const limit = (n: number) => options({ limit: n }, { limit: [...rangeErrors(-1, 1.5, NaN), ...typeErrors(null, '2')] });
const ONE_AT_A_TIME = pool({ buffer: 0 });
/** Every option but those that make a failed call succeed or start late. */
const GUARDED = pool({ concurrency: 2, buffer: 0, signal: new AbortController().signal, timeout: Infinity, retry: 0 });
const TRANSFORM = fresh(
  () => new TransformStream(),
  typeErrors(undefined, {}, () => {}, new ReadableStream()),
);
const MONOID = plain({ empty: () => 0, concat: add }, typeErrors(undefined, null, {}, { empty: () => 0 }));

export const ADAPTERS: Entry[] = [
  talker('map', [indexed(double)], ONE_EACH),
  talker('filterMap', [indexed((value) => (isEven(value) ? 0 : null))], [4, 5, 6]),
  talker('mapSettled', [indexed(double)], ONE_EACH, { absorbs: 'callback' }),
  adapter('flatMap', [expander((value) => [value, value])], [1, 1, 2]),
  adapter('flat', [], [1, 1, 2, 4], { items: NESTED }),
  adapter('flat', [count(2)], [1, 1, 2, 4], { items: NESTED, variant: 'depth' }),
  talker('scan', [reducer(add), plain(0)], ONE_EACH),
  talker('scan', [reducer(add)], ONE_EACH, { variant: 'no initial value' }),
  talker('tap', [indexed(double)], ONE_EACH),
  talker('asIndexedPairs', [], ONE_EACH),
  adapter('withPosition', [], [2, 3, 4]),
  // A separator is due only if another item follows.
  adapter('intersperse', [plain(0)], [1, 2, 2, 3]),
  adapter('lines', [], [1, 2, 5, ALL], TEXT),
  adapter(
    'lines',
    [
      options(
        { encoding: 'latin1' },
        { encoding: rangeErrors('utf-9'), invalid: typeErrors('skip'), maxLineLength: rangeErrors(0, NaN) },
      ),
    ],
    [1, 2, 5, ALL],
    { ...TEXT, variant: 'options' },
  ),

  talker('filter', [indexed(isOdd)], [1, 2, 3, ALL]),
  adapter('take', [count(3)], [1, 2, 3, 3]),
  adapter('take', [count(0)], [0], { variant: 'none' }),
  talker('take', [count(9)], ONE_EACH, { variant: 'more than there is' }),
  talker('drop', [count(2)], [3, 4, 5]),
  adapter('takeWhile', [indexed(isOdd)], [1, 2, 3, 4]),
  talker('takeWhile', [indexed(() => true)], ONE_EACH, { variant: 'all' }),
  talker('dropWhile', [indexed(isOdd)], [4, 5, 6]),
  adapter('takeLast', [count(3)], [ALL, ALL]),
  adapter('dropLast', [count(2)], [3, 4, 5]),
  talker('slice', [], ONE_EACH, { variant: 'all' }),
  adapter('slice', [bound(-3)], [ALL], { variant: 'from the end' }),
  adapter('slice', [bound(1), bound(4)], [2, 3, 4, 4]),
  adapter('slice', [bound(1), bound(-2)], [4, 5, 6], { variant: 'short of the end' }),
  adapter('slice', [bound(-4), bound(5)], [ALL], { variant: 'from the end to an index' }),
  talker('stepBy', [positive(2)], [1, 3, 5]),
  talker('fuse', [], ONE_EACH),
  adapter('fuse', [], [1, 2, 3], { items: [3, 1, null, 4, 2, 6], variant: 'at null' }),
  talker('unique', [], [1, 2, 4]),
  talker('unique', [key(isEven)], [1, 4, ALL], { variant: 'key' }),
  talker('dedup', [], [1, 2, 4]),
  talker('dedup', [key(isEven)], [1, 4, ALL], { variant: 'key' }),
  talker('throttle', [duration(1), key(weigh)], [1, 4, 6]),

  adapter('chunks', [size(4)], [4, ALL]),
  adapter('windows', [size(2)], [2, 3, 4]),
  adapter('windows', [size(9), plain('allow-partial', typeErrors('some', null))], [ALL], { variant: 'partial' }),
  adapter('chunkBy', [key(isEven)], [4, ALL]),
  adapter('sort', [], [ALL], { isPicky: true }),
  adapter('sort', [comparator(byWeight)], [ALL], { variant: 'comparator' }),
  adapter('sortBy', [key(isEven)], [ALL]),
  adapter('sortBy', [key(weigh), options({ descending: true }, { descending: typeErrors('yes') })], [ALL], {
    variant: 'descending',
  }),
  adapter('sort', [comparator(byWeight), limit(2)], [ALL], { variant: 'limit' }),
  adapter('sortBy', [key(isEven), limit(2)], [ALL], { variant: 'limit' }),
  adapter('combinations', [natural(2)], [2, 3, 4, 5, 6, ALL]),
  adapter('permutations', [natural(2)], [2, 3, 4, 5, 6, ALL]),
  // The laws' longer lists of items have too many orders.
  adapter('permutations', [], [5], { items: [3, 1, 1, 4], isPicky: true, variant: 'all' }),
  adapter('reverse', [], [ALL]),
  adapter('cycle', [], [1, 2, 3, 4, 5, 6, ALL, ALL]),

  adapter('chain', [OTHER, TEENS], [1, 2, 3, 4, 5, 6, ALL], { otherReads: [0, 0, 0, 0, 0, 0, 1] }),
  adapter('interleave', [OTHER, TEENS], [1, 1, 1, 2], { otherReads: [0, 1, 2, 2] }),
  adapter('zip', [OTHER, TEENS], [1, 2, 3, 4], { otherReads: [2, 4, 6, 7] }),
  adapter('zipLongest', [OTHER], [1, 2, 3, 4, 5], { otherReads: [1, 2, 3, 4, 4] }),
  adapter('mergeSorted', [sources([0, 5], [2])], [1, 1, 2], { ...SORTED, otherReads: [2, 3, 3] }),
  adapter('mergeSorted', [sources([0, 5]), comparator(byWeight)], [1, 1, 2], {
    ...SORTED,
    otherReads: [1, 2, 2],
    variant: 'comparator',
  }),
  adapter('product', [OTHER], [1, 1, 1, 2], { otherReads: [1, 2, 3, 4] }),
  adapter('joinSorted', [source([1, 4, 5]), otherCallback(weigh)], [3, 4, 5], { ...SORTED, otherReads: [2, 2, 2] }),
  adapter('joinSorted', [source([1, 2]), otherCallback(weigh), otherCallback(double)], [3, 4, 5], {
    ...SORTED,
    otherReads: [1, 2, 2],
    variant: 'two keys',
  }),
  talker('intersection', [OTHER], [2, 3, 4], { otherReads: [4, 4, 4] }),
  talker('intersection', [TEENS, sameLastDigit], [2, 3, 4], { otherReads: [4, 4, 4], ...WITH_IS_SAME }),
  talker('difference', [OTHER], [1, 5, 6], { otherReads: [4, 4, 4] }),
  talker('difference', [TEENS, sameLastDigit], [1, 5, 6], { otherReads: [4, 4, 4], ...WITH_IS_SAME }),
  adapter('symmetricDifference', [OTHER], [1, 5, 6], { otherReads: [4, 4, 4] }),
  adapter('symmetricDifference', [TEENS, sameLastDigit], [1, 5, 6], { otherReads: [4, 4, 4], ...WITH_IS_SAME }),
  adapter('union', [OTHER], [1, 2, 3, 4, 5, 6, ALL], { otherReads: [0, 0, 0, 0, 0, 0, 2] }),
  adapter('union', [TEENS, sameLastDigit], ONE_EACH, { otherReads: [0, 0, 0], ...WITH_IS_SAME }),
  talker('intersection', [TEENS, byLastDigit], [2, 3, 4], { otherReads: [4, 4, 4], ...WITH_KEY }),
  talker('difference', [TEENS, byLastDigit], [1, 5, 6], { otherReads: [4, 4, 4], ...WITH_KEY }),
  adapter('symmetricDifference', [TEENS, byLastDigit], [1, 5, 6], { otherReads: [4, 4, 4], ...WITH_KEY }),
  adapter('union', [TEENS, byLastDigit], ONE_EACH, { otherReads: [0, 0, 0], ...WITH_KEY }),

  talker('catch', [handler(() => [7, 8])], ONE_EACH, { absorbs: 'source' }),
  talker('pipe', [plainFunction((items) => items.map(double)), plainFunction((items) => items)], ONE_EACH),
  talker('finally', [plainFunction(() => {})], ONE_EACH),
  talker('byRef', [], ONE_EACH, { leavesOpen: true }),
  talker('peekable', [], ONE_EACH),
  adapter('tee', [], ONE_EACH),
  adapter('tee', [positive(3)], ONE_EACH, { variant: 'three' }),
  adapter('tee', [positive(2), options({ capacity: 2 }, { capacity: rangeErrors(0, NaN) })], ONE_EACH, {
    variant: 'capacity',
    only: 'async',
  }),
  adapter('cache', [], ONE_EACH, { leavesOpen: true }),
  talker('toAsyncIterator', [], ONE_EACH, { only: 'sync' }),

  reader('map', [indexed(double), pool({ concurrency: 2, buffer: 1 })], 3, { variant: 'concurrent' }),
  reader('map', [indexed(double), pool({ concurrency: 1, ordered: false })], 2, {
    variant: 'unordered',
    essence: inAnyOrder,
  }),
  reader('mapSettled', [indexed(double), pool({ concurrency: 2, buffer: 0 })], 2, {
    variant: 'concurrent',
    absorbs: 'callback',
  }),
  reader('filter', [indexed((_, at) => at !== 5), pool({ concurrency: 2, buffer: 0 })], 2, { variant: 'concurrent' }),
  reader('map', [indexed(double), GUARDED], 2, { variant: 'guarded' }),
  reader('map', [indexed(double), pool({ concurrency: 2, serialBy: isEven })], 4, { variant: 'serialBy' }),
  reader('filterMap', [indexed((_, at) => (at === 5 ? null : at)), pool({ concurrency: 2 })], 4, {
    variant: 'concurrent',
  }),
  reader('tap', [indexed(double), pool({})], 2, { variant: 'default options' }),
  reader('flatMap', [expander((value) => [value]), pool({ concurrency: 2 })], 2, { variant: 'concurrent' }),
  reader('flatMap', [expander((value) => [value]), pool({ concurrency: 2, ordered: false })], 2, {
    variant: 'unordered',
    essence: inAnyOrder,
  }),
  reader('switchMap', [expander((value) => [value])], Infinity, {
    essence: (result) => result.slice(-1),
    isLossy: true,
  }),
  reader('through', [TRANSFORM], 1),
  adapter('toReadableStream', [], ONE_EACH, { only: 'async' }),
  reader('prefetch', [positive(2)], 2),
  reader('latest', [], Infinity, { essence: (result) => result.slice(-1) }),
  reader('merge', [OTHER, TEENS], 1, { essence: inAnyOrder }),
  reader('debounce', [duration(10)], Infinity),
  adapter('batch', [positive(4), duration(10)], [4, ALL], { only: 'async' }),
  talker('rateLimit', [positive(2), duration(10)], ONE_EACH, { only: 'async' }),
  talker('delay', [duration(10)], ONE_EACH, { only: 'async' }),
  talker('timeout', [duration(1000)], ONE_EACH, { only: 'async' }),
  talker('abortOn', [plain(new AbortController().signal, typeErrors(undefined, {}, new AbortController()))], ONE_EACH, {
    only: 'async',
  }),
];

export const CONSUMERS: Entry[] = [
  consumer('toArray', [], ALL),
  consumer('toArray', [count(2)], 2, { variant: 'max', leavesOpen: true }),
  consumer('toSet', [], ALL),
  consumer('toMap', [], ALL, { items: PAIRS, isPicky: true }),
  consumer('toObject', [], ALL, { items: PAIRS, isPicky: true }),
  consumer('toIndexedItems', [key(isEven)], ALL),
  consumer('groupBy', [key(weigh)], ALL),
  consumer('groupToMap', [key(isEven)], ALL),
  consumer('countBy', [key(isEven)], ALL),
  // The laws spy on one callback at a time.
  consumer('reduceBy', [key(isEven), plainFunction(add), plainFunction(weigh)], ALL),
  consumer('reduceBy', [plainFunction(isEven), otherCallback(add), plainFunction(weigh)], ALL, { variant: 'reducer' }),
  consumer('reduceBy', [plainFunction(isEven), plainFunction(add), otherCallback(weigh)], ALL, { variant: 'initial' }),
  consumer('partition', [indexed(isEven)], ALL),
  consumer('join', [], ALL, { isPicky: true }),
  consumer('join', [plain('-', typeErrors(Symbol()))], ALL, { isPicky: true, variant: 'separator' }),

  consumer('reduce', [reducer(add)], ALL),
  consumer('reduce', [reducer(add), plain(10)], ALL, { variant: 'initial' }),
  consumer('foldMap', [indexed(double), MONOID], ALL),
  consumer('forEach', [indexed(double)], ALL),
  consumer('forEach', [indexed(double), options({ concurrency: 2 }, { concurrency: rangeErrors(0, NaN) })], ALL, {
    variant: 'concurrent',
    only: 'async',
    readsAhead: 2,
  }),
  consumer('count', [], ALL),
  consumer('sum', [], ALL, { isPicky: true }),
  consumer('max', [], ALL, { isPicky: true }),
  consumer('min', [], ALL, { isPicky: true }),
  consumer('maxBy', [key(isEven)], ALL),
  consumer('minBy', [key(weigh)], ALL),

  consumer('find', [indexed(isEven)], 4),
  consumer('findIndex', [indexed(isEven)], 4),
  consumer('some', [indexed(isEven)], 4),
  consumer('every', [indexed(isOdd)], 4),
  consumer('find', [indexed(isEven), ONE_AT_A_TIME], 4, POOLED),
  consumer('some', [indexed(isEven), ONE_AT_A_TIME], 4, POOLED),
  consumer('every', [indexed(isOdd), ONE_AT_A_TIME], 4, POOLED),
  consumer('includes', [plain(1)], 2),
  consumer('includes', [plain(1), plain(2, [...rangeErrors(-1), ...typeErrors(NaN, 1.5, '1')])], 3, {
    variant: 'skipping',
  }),
  consumer('first', [], 1),
  consumer('last', [], ALL),
  consumer('nth', [count(2)], 3),
  consumer('isEmpty', [], 1),

  consumer('equals', [source([3, 1, 9, 4])], 3, { otherReads: [3] }),
  consumer('equals', [source([13, 11]), sameLastDigit], 3, { otherReads: [3], ...WITH_IS_SAME }),
  consumer('isSubsetOf', [source([1, 3])], 4, { otherReads: [3] }),
  consumer('isSupersetOf', [source([4, 3])], 4, { otherReads: [3] }),
  consumer('isDisjointFrom', [source([5, 3, 7])], 2, { otherReads: [2] }),
];

export const CATALOGUE = [...ADAPTERS, ...CONSUMERS];
