// Adapters that read other sources too.
import fc from 'fast-check';
import { comparator, keyOption, otherCallback, source, sources } from '../parameters';
import { weigh } from '../weigh';
import { adapter, ALL, ONE_EACH, talker, type Model, type Operators } from './entry';
import * as random from './random';
import { byLessThan, byWeight, double, OTHER, sameLastDigit, TEENS, upTo } from './shared';

const SORTED = { items: [1, 1, 2, 3, 4, 6], isPicky: true, before: [random.TO_NUMBERS, { method: 'sort', args: [] }] };
const byLastDigit = keyOption((value) => weigh(value) % 10);
const sortedItems = random.fewItems.map((items) => [...items].sort());
const OTHER_AND_SAMENESS = [
  random.other,
  fc.oneof(
    random.isSame,
    random.key.map(({ value }) => keyOption(value)),
  ),
];

const lengths = (arrays: unknown[][]) => arrays.map((array) => array.length);
const matches = (a: unknown, b: unknown, by: any = Object.is) => (by.key ? Object.is(by.key(a), by.key(b)) : by(a, b));
const difference: Model = (items, other, by) => items.filter((a) => !other.some((b) => matches(a, b, by)));
const onlyInOther: Model = (items, other, by) => other.filter((b) => !items.some((a) => matches(a, b, by)));

/** A set operation that reads the other side whole, with each kind of sameness. */
function withEachSameness(sample: typeof adapter, reads: number[]) {
  const otherReads = [4, 4, 4];
  return [
    sample([OTHER], reads, { otherReads }),
    sample([TEENS, sameLastDigit], reads, { otherReads, variant: 'isSame' }),
    sample([TEENS, byLastDigit], reads, { otherReads, variant: 'key' }),
  ];
}

export const COMBINING: Operators = {
  chain: {
    model: (items, ...others) => items.concat(...others),
    samples: [adapter([OTHER, TEENS], [1, 2, 3, 4, 5, 6, ALL], { otherReads: [0, 0, 0, 0, 0, 0, 1] })],
    random: [random.other, random.other],
    edge: 'flushes',
  },
  interleave: {
    model: (...all) => upTo(Math.max(...lengths(all))).flatMap((at) => all.flatMap((one) => one.slice(at, at + 1))),
    samples: [adapter([OTHER, TEENS], [1, 1, 1, 2], { otherReads: [0, 1, 2, 2] })],
    random: [random.other, random.other],
  },
  zip: {
    model: (...all) => upTo(Math.min(...lengths(all))).map((at) => all.map((one) => one[at])),
    samples: [adapter([OTHER, TEENS], [1, 2, 3, 4], { otherReads: [2, 4, 6, 7] })],
    random: [random.other],
  },
  zipLongest: {
    model: (...all) => upTo(Math.max(...lengths(all))).map((at) => all.map((one) => one[at])),
    samples: [adapter([OTHER], [1, 2, 3, 4, 5], { otherReads: [1, 2, 3, 4, 4] })],
    random: [random.other, random.other],
  },
  mergeSorted: {
    model: (items, others, compare = byLessThan) => items.concat(...others).sort(compare),
    samples: [
      adapter([sources([0, 5], [2])], [1, 1, 2], { otherReads: [2, 3, 3] }),
      adapter([sources([0, 5]), comparator(byWeight)], [1, 1, 2], { otherReads: [1, 2, 2], variant: 'comparator' }),
    ],
    random: [fc.array(sortedItems, { maxLength: 3 }).map((all) => sources(...all))],
    ...SORTED,
  },
  product: {
    model: (...all) =>
      all.reduce((tuples, one) => tuples.flatMap((tuple) => one.map((value) => [...tuple, value])), [[]]),
    samples: [adapter([OTHER], [1, 1, 1, 2], { otherReads: [1, 2, 3, 4] })],
    random: [random.other],
    before: [random.take(6)],
  },
  joinSorted: {
    model: (items, other, key, otherKey = key) =>
      [...items.map((value) => key(value)), ...other.map((value) => otherKey(value))]
        .sort(byLessThan)
        .filter((id, at, ids) => at === 0 || byLessThan(ids[at - 1], id) !== 0)
        .map((id) => ({
          key: id,
          left: items.filter((value) => byLessThan(key(value), id) === 0),
          right: other.filter((value) => byLessThan(otherKey(value), id) === 0),
        })),
    samples: [
      adapter([source([1, 4, 5]), otherCallback(weigh)], [3, 4, 5], { otherReads: [2, 2, 2] }),
      adapter([source([1, 2]), otherCallback(weigh), otherCallback(double)], [3, 4, 5], {
        otherReads: [1, 2, 2],
        variant: 'two keys',
      }),
    ],
    random: [
      sortedItems.map(source),
      random.modulus.map((n) => otherCallback(random.named(`divided by ${n}`, (value) => Math.floor(value / n)))),
    ],
    ...SORTED,
  },
  intersection: {
    model: (items, other, by) => items.filter((a) => other.some((b) => matches(a, b, by))),
    samples: withEachSameness(talker, [2, 3, 4]),
    random: OTHER_AND_SAMENESS,
  },
  difference: { model: difference, samples: withEachSameness(talker, [1, 5, 6]), random: OTHER_AND_SAMENESS },
  symmetricDifference: {
    model: (...args) => [...difference(...args), ...onlyInOther(...args)],
    samples: withEachSameness(adapter, [1, 5, 6]),
    random: OTHER_AND_SAMENESS,
    remembers: true,
    edge: 'flushes',
  },
  union: {
    model: (...args) => [...args[0], ...onlyInOther(...args)],
    samples: [
      adapter([OTHER], [1, 2, 3, 4, 5, 6, ALL], { otherReads: [0, 0, 0, 0, 0, 0, 2] }),
      adapter([TEENS, sameLastDigit], ONE_EACH, { otherReads: [0, 0, 0], variant: 'isSame' }),
      adapter([TEENS, byLastDigit], ONE_EACH, { otherReads: [0, 0, 0], variant: 'key' }),
    ],
    random: OTHER_AND_SAMENESS,
    remembers: true,
    edge: 'flushes',
  },
};
