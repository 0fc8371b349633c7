// Adapters that group items or change their order.
import fc from 'fast-check';
import { comparator, key, natural, options, plain, rangeErrors, size, typeErrors } from '../parameters';
import { weigh } from '../weigh';
import { adapter, ALL, ENDLESS, type Operators } from './entry';
import * as random from './random';
import { byLessThan, byWeight, chunkBy, chunks, isEven, sortBy, upTo, weighedChunks, WEIGHTS } from './shared';

const LIMIT = options({ limit: 2 }, { limit: [...rangeErrors(-1, 1.5, NaN), ...typeErrors(null, '2')] });
const DESCENDING = options({ descending: true }, { descending: typeErrors('yes') });

const randomComparator = random.modulus.map((n) =>
  comparator(random.named(`by modulo ${n}`, (a, b) => (weigh(a) % n) - (weigh(b) % n))),
);
const randomSortOptions = random.optional(
  fc.record({ descending: fc.boolean(), limit: random.small }, { requiredKeys: [] }).map((value) => plain(value)),
);

/** Each way to pick `k` items, where `rest` says which are left once the one at an index is picked. */
function picks(items: unknown[], k: number, rest: (items: unknown[], picked: number) => unknown[]): unknown[][] {
  if (k === 0) return [[]];
  return items.flatMap((value, at) => picks(rest(items, at), k - 1, rest).map((others) => [value, ...others]));
}

export const ARRANGING: Operators = {
  chunks: {
    model: chunks,
    samples: [
      adapter([size(4)], [4, ALL]),
      adapter([size(3), WEIGHTS], [3, 5, 6, 6, ALL], { variant: 'weights', model: weighedChunks }),
    ],
    random: [random.size],
    edge: 'flushes',
    tc39: 'sync',
  },
  windows: {
    model(items, size, undersized) {
      if (items.length >= size) return upTo(items.length - size + 1).map((at) => items.slice(at, at + size));
      return undersized === 'allow-partial' && items.length > 0 ? [items] : [];
    },
    samples: [
      adapter([size(2)], [2, 3, 4]),
      adapter([size(9), plain('allow-partial', typeErrors('some', null))], [ALL], { variant: 'partial' }),
    ],
    random: [random.size, random.oneOf(undefined, 'only-full', 'allow-partial')],
    edge: 'flushes',
    tc39: 'sync',
  },
  chunkBy: {
    model: chunkBy,
    samples: [adapter([key(isEven)], [4, ALL])],
    random: [random.key],
    remembers: true,
    edge: 'flushes',
  },
  sort: {
    model: (items, compare = byLessThan, { limit = Infinity } = {}) => [...items].sort(compare).slice(0, limit),
    samples: [
      adapter([], [ALL], { isPicky: true }),
      adapter([comparator(byWeight)], [ALL], { variant: 'comparator' }),
      adapter([comparator(byWeight), LIMIT], [ALL], { variant: 'limit' }),
    ],
    random: [random.optional(randomComparator), randomSortOptions],
    before: [random.TO_NUMBERS],
    remembers: true,
    edge: 'flushes',
  },
  sortBy: {
    model: sortBy,
    samples: [
      adapter([key(isEven)], [ALL]),
      adapter([key(weigh), DESCENDING], [ALL], { variant: 'descending' }),
      adapter([key(isEven), LIMIT], [ALL], { variant: 'limit' }),
    ],
    random: [random.key, randomSortOptions],
    remembers: true,
  },
  combinations: {
    model: (items, k) => picks(items, k, (all, picked) => all.slice(picked + 1)),
    samples: [adapter([natural(2)], [2, 3, 4, 5, 6, ALL])],
    random: [random.oneOf(0, 1, 2, 3)],
    before: [random.take(5)],
    remembers: true,
  },
  permutations: {
    model: (items, k = items.length) => picks(items, k, (all, picked) => all.filter((_, at) => at !== picked)),
    samples: [
      adapter([natural(2)], [2, 3, 4, 5, 6, ALL]),
      // The laws' longer lists of items have too many orders.
      adapter([], [5], { items: [3, 1, 1, 4], isPicky: true, variant: 'all' }),
    ],
    random: [random.oneOf(undefined, 0, 1, 2)],
    before: [random.take(3)],
    remembers: true,
  },
  reverse: {
    model: (items) => [...items].reverse(),
    samples: [adapter([], [ALL])],
    random: [],
    remembers: true,
    edge: 'flushes',
  },
  cycle: {
    model: (items) => (items.length > 0 ? upTo(ENDLESS).map((n) => items[n % items.length]) : []),
    samples: [adapter([], [1, 2, 3, 4, 5, 6, ALL, ALL])],
    random: [],
    after: [random.take(ENDLESS / 4)],
    isEndless: true,
    remembers: true,
    edge: 'flushes',
  },
};
