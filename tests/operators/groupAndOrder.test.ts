import fc from 'fast-check';
import { aiter } from '../../src';
import { examples } from '../support/examples';
import { BOTH } from '../support/flavours';
import { pull, pullAll } from '../support/outcomes';
import { SOURCE_ERROR } from '../support/probe';
import { forAll } from '../support/property';

examples(
  'chunks',
  ['flushes after take', (from) => from('abcdef').take(3).chunks(2), [['a', 'b'], ['c']]],
  ['does not flush into a take that is full', (from) => from('abc').chunks(2).take(1), [['a', 'b']]],
  ['flushes into another that flushes', (from) => from('abc').chunks(2).chunks(3), [[['a', 'b'], ['c']]]],
);

examples(
  'windows',
  [
    'gives arrays that can be changed freely',
    (from) =>
      from([1, 2, 3])
        .windows(2)
        .map((pair) => pair.splice(0)),
    [
      [1, 2],
      [2, 3],
    ],
  ],
  ['gives nothing for too few items', (from) => from([1]).windows(2), []],
  ['gives a short window if allowed', (from) => from([1]).windows(2, 'allow-partial'), [[1]]],
);

examples('chunkBy', [
  'compares keys as a Set does',
  (from) => from([NaN, NaN, 0, -0, undefined]).chunkBy((v) => v),
  [[NaN, NaN], [0, -0], [undefined]],
]);

examples(
  'sort',
  ['sorts numbers as numbers', (from) => from([10, 9, -1]).sort(), [-1, 9, 10]],
  ['sorts strings by code unit', (from) => from('bAa').sort(), ['A', 'a', 'b']],
  ['puts NaN and undefined last', (from) => from([NaN, 2, undefined, 1]).sort(), [1, 2, NaN, undefined]],
  [
    'shows no undefined to a comparator',
    (from) => from([undefined, 'bb', 'a']).sort((a, b) => a.length - b.length),
    ['a', 'bb', undefined],
  ],
);

examples(
  'sortBy',
  [
    'keeps ties in order when descending',
    (from) => from(['a', 'cc', 'b']).sortBy((s) => s.length, { descending: true }),
    ['cc', 'a', 'b'],
  ],
  [
    'puts missing keys last when descending too',
    (from) => from([[], [1], [2]]).sortBy(([n]) => n, { descending: true }),
    [[2], [1], []],
  ],
  ['orders dates', (from) => from([2, 1]).sortBy((ms) => new Date(ms)), [1, 2]],
);

examples('reverse', ['gives the last first', (from) => from('abc').reverse(), ['c', 'b', 'a']]);

examples(
  'cycle',
  ['repeats a single-pass source', (from) => from([1, 2].values()).cycle().take(5), [1, 2, 1, 2, 1]],
  ['of nothing is nothing', (from) => from([]).cycle(), []],
);

describe.each(BOTH)('$name', ({ from, probe }) => {
  test('sort is stable for long inputs, from the first item to the last', () =>
    forAll(fc.array(fc.nat(20), { maxLength: 300, size: 'max' }), 20, async (keys) => {
      const rows = [...keys.entries()];
      const byKey = (a, b) => a[1] - b[1];
      expect(await from(rows).sort(byKey).toArray()).toEqual([...rows].sort(byKey));
    }));

  test('sort and reverse leave the array that they read as it was', async () => {
    const items = [2, 3, 1];
    await pull(from(items).sort());
    await pull(from(items).reverse());
    expect(items).toEqual([2, 3, 1]);
  });

  test('an error loses the chunk that was being filled', async () => {
    const chain = from(probe([1, 2, 3], { failsAt: 3 }).iterator).chunks(2);
    expect(await pullAll(chain)).toEqual({ items: [[1, 2]], error: SOURCE_ERROR });
  });
});

test('a comparator may not return a promise', async () => {
  await expect(
    aiter([2, 1])
      .sort((async () => 0) as any)
      .toArray(),
  ).rejects.toThrow(/^sort: .*comparator/);
});
