// Adapters that keep some of the items.
import { bound, count, duration, indexed, key, options, plain, pool, positive, typeErrors } from '../parameters';
import { weigh } from '../weigh';
import { adapter, ALL, ONE_EACH, reader, talker, type Operators } from './entry';
import * as random from './random';
import { chunkBy, groups, isEven, isOdd, withEachOption } from './shared';

const itself = (value: unknown) => value;
const allButTheSixth = indexed((_, at) => at !== 5);
const randomBound = random.oneOf(undefined, 0, 1, 2, 5, -1, -2, -5, Infinity, -Infinity);
const INCLUSIVE = options({ inclusive: true }, { inclusive: typeErrors('yes', null) });
const WITH_AND_WITHOUT_KEY = [talker([], [1, 2, 4]), talker([key(isEven)], [1, 4, ALL], { variant: 'key' })];

function leadingRun(items: unknown[], passes: (value: unknown, index: number) => unknown): number {
  const firstFailure = items.findIndex((value, index) => !passes(value, index));
  return firstFailure < 0 ? items.length : firstFailure;
}

const isPresent = (value: unknown) => value !== null && value !== undefined;

export const SELECTING: Operators = {
  filter: {
    model: (items, predicate) => items.filter(predicate),
    samples: [
      talker([indexed(isOdd)], [1, 2, 3, ALL]),
      reader([allButTheSixth, pool({ concurrency: 2, buffer: 0 })], 2, { variant: 'concurrent' }),
      ...withEachOption(allButTheSixth),
    ],
    random: [random.predicate],
    tc39: 'both',
    pooled: { goOn: false },
    passing: { filter: (chain) => chain.filter(async () => true, { concurrency: 2 }) },
  },
  take: {
    model: (items, n) => items.slice(0, n),
    samples: [
      adapter([count(3)], [1, 2, 3, 3]),
      adapter([count(0)], [0], { variant: 'none' }),
      talker([count(9)], ONE_EACH, { variant: 'more than there is' }),
    ],
    random: [random.limit],
    edge: 'interrupts',
    tc39: 'both',
  },
  drop: {
    model: (items, n) => items.slice(n),
    samples: [talker([count(2)], [3, 4, 5])],
    random: [random.limit],
    tc39: 'both',
  },
  takeWhile: {
    model: (items, predicate) => items.slice(0, leadingRun(items, predicate)),
    samples: [
      adapter([indexed(isOdd)], [1, 2, 3, 4]),
      talker([indexed(() => true)], ONE_EACH, { variant: 'all' }),
      adapter([indexed(isOdd), INCLUSIVE], [1, 2, 3, 4, 4], {
        variant: 'inclusive',
        model: (items, predicate) => items.slice(0, leadingRun(items, predicate) + 1),
      }),
    ],
    random: [random.predicate],
    edge: 'interrupts',
  },
  dropWhile: {
    model: (items, predicate) => items.slice(leadingRun(items, predicate)),
    samples: [talker([indexed(isOdd)], [4, 5, 6])],
    random: [random.predicate],
  },
  takeLast: {
    model: (items, n) => items.filter((_, at) => at >= items.length - n),
    samples: [adapter([count(3)], [ALL, ALL])],
    random: [random.limit],
    edge: 'flushes',
  },
  dropLast: {
    model: (items, n) => items.filter((_, at) => at < items.length - n),
    samples: [adapter([count(2)], [3, 4, 5])],
    random: [random.limit],
  },
  slice: {
    model: (items, start, end) => items.slice(start, end),
    samples: [
      talker([], ONE_EACH, { variant: 'all' }),
      adapter([bound(-3)], [ALL], { variant: 'from the end' }),
      adapter([bound(1), bound(4)], [2, 3, 4, 4]),
      adapter([bound(1), bound(-2)], [4, 5, 6], { variant: 'short of the end' }),
      adapter([bound(-4), bound(5)], [ALL], { variant: 'from the end to an index' }),
    ],
    random: [randomBound, randomBound],
    edge: 'interrupts',
  },
  stepBy: {
    model: (items, n) => items.filter((_, at) => at % n === 0),
    samples: [talker([positive(2)], [1, 3, 5])],
    random: [random.size],
  },
  fuse: {
    model: (items) => items.slice(0, leadingRun(items, isPresent)),
    samples: [talker([], ONE_EACH), adapter([], [1, 2, 3], { items: [3, 1, null, 4, 2, 6], variant: 'at null' })],
    random: [],
  },
  unique: {
    model: (items, key = itself) => groups(items, key).map(([, group]) => group[0]),
    samples: WITH_AND_WITHOUT_KEY,
    random: [random.optional(random.key)],
    remembers: true,
  },
  dedup: {
    model: (items, key = itself) => chunkBy(items, key).map((run) => run[0]),
    samples: WITH_AND_WITHOUT_KEY,
    random: [random.optional(random.key)],
  },
  throttle: {
    model: (items, ms, getTime) =>
      items.reduce(
        (kept, next) => (kept.length && getTime(next) - getTime(kept.at(-1)) < ms ? kept : [...kept, next]),
        [],
      ),
    // Without `getTime` it reads the clock, which a model cannot.
    samples: [talker([duration(1), key(weigh, { isOptional: true })], [1, 4, 6])],
    random: [random.small.map((ms) => plain(ms)), random.key],
  },
};
