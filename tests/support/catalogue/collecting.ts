// Consumers that read every item.
import {
  count,
  fields,
  indexed,
  key,
  method,
  options,
  otherCallback,
  plain,
  rangeErrors,
  reducer,
  typeErrors,
} from '../parameters';
import { weigh } from '../weigh';
import { ALL, consumer, ITEMS, type Model, type Operator, type Operators } from './entry';
import * as random from './random';
import { add, double, groups, isEven, sortBy, withEachOption } from './shared';

const MONOID = fields(
  { empty: method(() => 0), concat: method(add) },
  typeErrors(undefined, null, {}, { empty: () => 0 }),
);
const TWO_AT_ONCE = options({ concurrency: 2 }, { concurrency: rangeErrors(0, NaN) });
const OF_NUMBERS = { isPicky: true, before: [random.TO_NUMBERS] };
const OF_PAIRS = {
  items: ITEMS.map((n, at) => [`key ${n}`, at]),
  isPicky: true,
  before: [random.mapTo('pair', (value, index) => [weigh(value), index])],
};

const withNoArguments = (model: Model): Operator => ({ model, samples: [consumer([], ALL)], random: [] });
const withKey = (sampleKey: (value: unknown) => unknown, model: Model): Operator => ({
  model,
  samples: [consumer([key(sampleKey)], ALL)],
  random: [random.key],
});

const ofResults = (total: (numbers: number[]) => unknown): Operator => ({
  model: (items, fn = (value) => value) => total(items.map(fn)),
  samples: [consumer([], ALL), consumer([indexed(weigh)], ALL, { variant: 'callback' })],
  random: [random.optional(random.mapper)],
  ...OF_NUMBERS,
});

export const COLLECTING: Operators = {
  toArray: {
    model: (items, max) => items.slice(0, max),
    samples: [consumer([], ALL), consumer([count(2)], 2, { variant: 'max', leavesOpen: true })],
    random: [random.optional(random.limit)],
    remembers: true,
  },
  toSet: { ...withNoArguments((items) => new Set(items)), remembers: true },
  toMap: { ...withNoArguments((items) => new Map(items)), ...OF_PAIRS },
  toObject: { ...withNoArguments((items) => Object.fromEntries(items)), ...OF_PAIRS },
  unzip: {
    ...withNoArguments((items) => [0, 1].map((side) => items.map((pair) => pair[side]))),
    ...OF_PAIRS,
    remembers: true,
  },
  toIndexedItems: withKey(isEven, (items, key) => new Map(items.map((value) => [key(value), value]))),
  groupBy: { ...withKey(weigh, (items, key) => Object.fromEntries(groups(items, key))), remembers: true },
  groupToMap: { ...withKey(isEven, (items, key) => new Map(groups(items, key))), remembers: true },
  countBy: withKey(isEven, (items, key) => new Map(groups(items, key).map(([id, group]) => [id, group.length]))),
  reduceBy: {
    model: (items, key, reducer, initial) =>
      new Map(
        groups([...items.entries()], ([, value]) => key(value)).map(([id, group]) => [
          id,
          group.reduce((total, [index, value]) => reducer(total, value, index), initial(id)),
        ]),
      ),
    samples: [
      consumer([key(isEven), otherCallback(add), otherCallback(weigh)], ALL),
      consumer([key(isEven), otherCallback((total, _, at) => total + at), otherCallback(weigh)], ALL, {
        variant: 'reducer',
      }),
      consumer([key(double), otherCallback((total) => total), otherCallback(String)], ALL, { variant: 'initial' }),
    ],
    random: [random.key, random.reducer, random.just(otherCallback(weigh))],
  },
  partition: {
    model: (items, predicate) => [items.filter(predicate), items.filter((value, at) => !predicate(value, at))],
    samples: [consumer([indexed(isEven)], ALL)],
    random: [random.predicate],
    remembers: true,
  },
  join: {
    model: (items, separator) => items.join(separator),
    samples: [consumer([], ALL), consumer([plain('-', typeErrors(Symbol()))], ALL, { variant: 'separator' })],
    random: [random.oneOf(undefined, '', '-')],
    isPicky: true,
    tc39: 'sync',
  },
  reduce: {
    model: (items, ...args: [any]) => items.reduce(...args),
    samples: [
      consumer([reducer(add)], ALL, { needsAnItem: true }),
      consumer([reducer(add), plain(10)], ALL, { variant: 'initial' }),
    ],
    random: [random.reducer, random.oneOf(1, undefined)],
    tc39: 'both',
  },
  foldMap: {
    model: (items, fn, { empty, concat }) => items.map(fn).reduce((a, b) => concat(a, b), empty()),
    samples: [consumer([indexed(double), MONOID], ALL)],
    random: [random.mapper, random.constant({ empty: () => '', concat: (a, b) => a + b })],
  },
  forEach: {
    model: () => undefined,
    samples: [
      consumer([indexed(double)], ALL),
      consumer([indexed(double), TWO_AT_ONCE], ALL, { variant: 'concurrent', only: 'async', readsAhead: 2 }),
      ...withEachOption(indexed(double), { isConsumer: true, reads: [ALL] }),
    ],
    random: [random.mapper],
    tc39: 'both',
    pooled: { goOn: false },
  },
  count: {
    model: (items, predicate = () => true) => items.filter(predicate).length,
    samples: [consumer([], ALL), consumer([indexed(isEven)], ALL, { variant: 'predicate' })],
    random: [random.optional(random.predicate)],
  },
  findLast: {
    model: (items, predicate) => items.filter(predicate).at(-1),
    samples: [consumer([indexed(isEven)], ALL)],
    random: [random.predicate],
  },
  last: withNoArguments((items) => items.at(-1)),
  sum: ofResults((numbers) => numbers.reduce(add, 0)),
  average: ofResults((numbers) => (numbers.length > 0 ? numbers.reduce(add, 0) / numbers.length : undefined)),
  max: { ...withNoArguments((items) => Math.max(...items)), ...OF_NUMBERS },
  min: { ...withNoArguments((items) => Math.min(...items)), ...OF_NUMBERS },
  maxBy: withKey(isEven, (items, key) => sortBy(items, key, { descending: true })[0]),
  minBy: withKey(weigh, (items, key) => sortBy(items, key)[0]),
};
