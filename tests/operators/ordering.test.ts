import fc from 'fast-check';
import { MODELS } from '../support/catalogue';
import { examples, fails } from '../support/examples';
import { BOTH } from '../support/flavours';
import { pull } from '../support/outcomes';
import { forAll } from '../support/property';

const itself = (value: unknown) => value;

// prettier-ignore
examples(
  'arrays in the default order',
  ['compare part by part', (from) => from([[1, 10], [1, 9]]).sortBy(itself), [[1, 9], [1, 10]]],
  ['put a prefix first', (from) => from([[1, 0], [1], []]).sort(), [[], [1], [1, 0]]],
  ['nest', (from) => from([[[10], 1], [[9], 2]]).sort(), [[[9], 2], [[10], 1]]],
  ['turn round whole', (from) => from([[1], [1, 9], [1, 10]]).sortBy(itself, { descending: true }), [[1, 10], [1, 9], [1]]],
  ['put a missing part last', (from) => from([[1, undefined], [1, 2]]).sort(), [[1, 2], [1, undefined]]],
  ['do so in either direction', (from) => from([[1, NaN], [1, 2]]).sortBy(itself, { descending: true }), [[1, 2], [1, NaN]]],
  ['serve minBy', (from) => from([[10], [9]]).minBy(itself), [9]],
  ['serve maxBy', (from) => from([[9], [10]]).maxBy(itself), [10]],
  ['serve mergeSorted', (from) => from([[10]]).mergeSorted([[[9]]]), [[9], [10]]],
);

examples(
  'limit',
  ['keeps the earliest of equals', (from) => from('abcdefg').sortBy(() => 0, { limit: 2 }), ['a', 'b']],
  ['may exceed the input', (from) => from([2, 1]).sort(undefined, { limit: 2 ** 40 }), [1, 2]],
  ['of 0 reads nothing', (from) => from([1]).cycle().sort(undefined, { limit: 0 }), []],
  [
    'is named when it is bad',
    (from) => from([]).sortBy(itself, { limit: -1 }),
    fails(/^RangeError: sortBy: .*limit.*-1/),
  ],
);

describe.each(BOTH)('$name', ({ from, callback }) => {
  const long = { maxLength: 600, size: 'max' } as const;
  const limit = fc.oneof(fc.nat(8), fc.nat(700));
  /** Rows with many ties, which their indexes tell apart. */
  const rowsOf = (key: fc.Arbitrary<unknown>) => fc.array(key, long).map((keys) => [...keys.entries()]);
  const keyOf = (row) => row[1];
  const byKey = (a, b) => a[1] - b[1];

  test('sort with a limit equals sort and take, ties included', () =>
    forAll(fc.tuple(rowsOf(fc.nat(9)), limit), 40, async ([rows, k]) => {
      const expected = [...rows].sort(byKey).slice(0, k);
      expect(await from(rows).sort(byKey, { limit: k }).toArray()).toEqual(expected);
      expect(await from(rows).sort(byKey).take(k).toArray()).toEqual(expected);
    }));

  test('so does sortBy, with arrays for keys', () =>
    forAll(
      fc.tuple(rowsOf(fc.array(fc.integer({ min: 8, max: 11 }), { maxLength: 2 })), limit, fc.boolean()),
      30,
      async ([rows, k, descending]) => {
        const expected = MODELS.sortBy(rows, keyOf, { descending, limit: k });
        expect(await from(rows).sortBy(callback(keyOf), { descending, limit: k }).toArray()).toEqual(expected);
        expect(await from(rows).sortBy(keyOf, { descending }).take(k).toArray()).toEqual(expected);
      },
    ));

  /** A sort works differently for a reader that is sure to take every item. */
  const READERS: [string, (sorted: any) => unknown][] = [
    ['next()', (sorted) => pull(sorted)],
    ['toArray', (sorted) => sorted.toArray()],
    [
      'stages and toArray',
      (sorted) =>
        sorted
          .map(itself)
          .filter(() => true)
          .toArray(),
    ],
    ['reduce', (sorted) => sorted.reduce((all, value) => (all.push(value), all), [])],
    ['next() and then toArray', async (sorted) => [...(await pull(sorted, 1)), ...(await sorted.toArray())]],
  ];

  describe.each(READERS)('read by %s', (_, read) => {
    test("sort equals Array's, and is then spent", () =>
      forAll(fc.tuple(rowsOf(fc.nat(9)), fc.nat(3)), 15, async ([rows, gaps]) => {
        const items = [...new Array(gaps), ...rows];
        const sorted = from(items).sort(byKey);
        expect(await read(sorted)).toStrictEqual([...items].sort(byKey));
        expect(await sorted.toArray()).toEqual([]);
      }));

    test('NaN and then undefined go last, with a limit or without', () =>
      forAll(fc.array(fc.constantFrom(1, 2, NaN, undefined), long), 10, async (items) => {
        const expected = [1, 2, NaN, undefined].flatMap((value) => items.filter((other) => Object.is(value, other)));
        expect(await read(from(items).sort())).toStrictEqual(expected);
        expect(await read(from(items).sort(undefined, { limit: 200 }))).toStrictEqual(expected.slice(0, 200));
      }));

    test.each([undefined, { limit: 1 }])('a comparator that gives promises is refused, given %j', async (options) => {
      const sorted = from([undefined, undefined, 2, 1]).sort(() => Promise.resolve(0), options);
      await expect(async () => read(sorted)).rejects.toThrow(/^sort: .*comparator/);
    });
  });

  test.each([
    ['with a limit', (chain, compare) => chain.sort(compare, { limit: 3 })],
    ['through other stages', (chain, compare) => chain.sort(compare).map(itself).filter(Number.isInteger).take(3)],
  ])('the first few items cost a few comparisons per item, %s', async (_, firstThree) => {
    const length = 10_000;
    let comparisons = 0;
    const shuffled = from(Array.from({ length }, (_, n) => (n * 7919) % length));
    expect(await firstThree(shuffled, (a, b) => (comparisons++, a - b)).toArray()).toEqual([0, 1, 2]);
    expect(comparisons).toBeLessThan(2 * length);
  });
});
