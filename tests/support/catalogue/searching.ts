// Consumers that stop as soon as they know their answer.
import { count, indexed, plain, pool, rangeErrors, source, typeErrors } from '../parameters';
import { consumer, type Model, type Operator, type Operators } from './entry';
import * as random from './random';
import { isEven, isOdd, sameLastDigit, withEachOption } from './shared';

const has = (items: unknown[], sought: unknown) => items.some((value) => Object.is(value, sought));

/** `predicate` decides the search at the fourth item. */
function pooledSearch(predicate: (value: unknown) => boolean, goOn: boolean, model: Model): Operator {
  const fn = indexed(predicate);
  return {
    model,
    samples: [
      consumer([fn], 4),
      consumer([fn, pool({ buffer: 0 })], 4, { variant: 'options', only: 'async', readsAhead: 1 }),
      ...withEachOption(fn, { isConsumer: true, reads: [4] }),
    ],
    random: [random.predicate],
    tc39: 'both',
    pooled: { goOn },
  };
}

export const SEARCHING: Operators = {
  find: pooledSearch(isEven, false, (items, predicate) => items.find(predicate)),
  some: pooledSearch(isEven, false, (items, predicate) => items.some(predicate)),
  every: pooledSearch(isOdd, true, (items, predicate) => items.every(predicate)),
  findIndex: {
    model: (items, predicate) => items.findIndex(predicate),
    samples: [consumer([indexed(isEven)], 4)],
    random: [random.predicate],
  },
  includes: {
    model: (items, sought, skipped) => items.includes(sought, skipped),
    samples: [
      consumer([plain(1)], 2),
      consumer([plain(1), plain(2, [...rangeErrors(-1), ...typeErrors(NaN, 1.5, '1')])], 3, { variant: 'skipping' }),
    ],
    random: [random.oneOf(0, 1, undefined), random.optional(random.limit)],
    tc39: 'sync',
  },
  first: { model: (items) => items[0], samples: [consumer([], 1)], random: [] },
  nth: { model: (items, n) => items[n], samples: [consumer([count(2)], 3)], random: [random.limit] },
  isEmpty: { model: (items) => items.length === 0, samples: [consumer([], 1)], random: [] },
  equals: {
    model: (items, other, isSame = Object.is) =>
      items.length === other.length && items.every((value, at) => isSame(value, other[at])),
    samples: [
      consumer([source([3, 1, 9, 4])], 3, { otherReads: [3] }),
      consumer([source([13, 11]), sameLastDigit], 3, { otherReads: [3], variant: 'isSame' }),
    ],
    random: [random.other, random.isSame],
  },
  isSubsetOf: {
    model: (items, other) => items.every((value) => has(other, value)),
    samples: [consumer([source([1, 3])], 4, { otherReads: [3] })],
    random: [random.other],
  },
  isSupersetOf: {
    model: (items, other) => other.every((value) => has(items, value)),
    samples: [consumer([source([4, 3])], 4, { otherReads: [3] })],
    random: [random.other],
    remembers: true,
  },
  isDisjointFrom: {
    model: (items, other) => !items.some((value) => has(other, value)),
    samples: [consumer([source([5, 3, 7])], 2, { otherReads: [2] })],
    random: [random.other],
  },
};
