import { aiter } from '../../src';
import { examples } from '../support/examples';
import { promiseJobs } from '../support/fakeTime';
import { ASYNC, BOTH } from '../support/flavours';
import { item } from '../support/outcomes';

examples('chain', [
  'takes any sources',
  (from) => from([1]).chain('a', new Set([2]), [3].values(), from([4])),
  [1, 'a', 2, 3, 4],
]);
examples('interleave', [
  'goes on without the spent',
  (from) => from([1]).interleave([], 'abc', [2, 3]),
  [1, 'a', 2, 'b', 3, 'c'],
]);
examples('zip', ['of no others gives single tuples', (from) => from([1]).zip(), [[1]]]);
examples('zipLongest', [
  'does not take undefined for the end',
  (from) => from([undefined]).zipLongest([]),
  [[undefined, undefined]],
]);

examples('mergeSorted', [
  'gives equals in the order of their sources',
  (from) => from(['b1']).mergeSorted([['a2', 'b2'], [], ['b3']], (a, b) => a[0].localeCompare(b[0])),
  ['a2', 'b1', 'b2', 'b3'],
]);

examples(
  'intersection',
  ['keeps order and duplicates', (from) => from([3, 1, 3, 2]).intersection([2, 3]), [3, 3, 2]],
  ['compares by Object.is', (from) => from([NaN, 0, -0]).intersection([NaN, -0]), [NaN, -0]],
);
examples('difference', ['compares by Object.is', (from) => from([NaN, 0, -0, 0]).difference([NaN, -0]), [0, 0]]);
examples(
  'symmetricDifference',
  ["keeps both sides' duplicates", (from) => from([1, 1, 2]).symmetricDifference([2, 2, 3, 3]), [1, 1, 3, 3]],
  [
    'drops every item that matches',
    (from) => from(['a']).symmetricDifference(['A', 'a'], (a, b) => a === b.toLowerCase()),
    [],
  ],
);
examples('union', [
  "keeps both sides' duplicates",
  (from) => from([1, 1, 0]).union([1, 2, 2, -0]),
  [1, 1, 0, 2, 2, -0],
]);

describe.each(BOTH)('$name', ({ from, probe }) => {
  test('a chain zipped with itself gives pairs, and is closed once', async () => {
    const source = probe([1, 2, 3, 4, 5]);
    const chain = from(source.iterator);
    expect(await chain.zip(chain).take(2).toArray()).toEqual([
      [1, 2],
      [3, 4],
    ]);
    expect(source.closes).toBe(1);
  });

  test('chain reads an array as it is when reached', async () => {
    const later = [1];
    const chain = from([0]).chain(later);
    await chain.next();
    later.push(2);
    expect(await chain.toArray()).toEqual([1, 2]);
  });

  test('chain moves on from an inner chain that was closed', async () => {
    const inner = from([1, 2]).chain([3]);
    const outer = inner.chain([4]);
    await outer.next();
    await inner.return();
    expect(await outer.toArray()).toEqual([4]);
  });

  test('chain shares its position with an inner chain', async () => {
    const inner = from([1]).chain([2, 3]);
    const outer = inner.chain([4]);
    expect([await outer.next(), await inner.next(), await outer.toArray()]).toEqual([item(1), item(2), [3, 4]]);
  });

  test('an iterable that fails to open closes the other sources', async () => {
    const source = probe([1]);
    const broken = { [Symbol.iterator]: () => 42 };
    await expect(async () => from(source.iterator).zip(broken).toArray()).rejects.toThrow(/^zip: .*got 42/);
    expect(source.closes).toBe(1);
  });
});

test('a promised iterator that is never reached is closed when it arrives', async () => {
  const other = ASYNC.probe([2]);
  expect(await aiter([1]).chain(Promise.resolve(other.iterator)).first()).toBe(1);
  await promiseJobs();
  expect(other).toMatchObject({ reads: 0, closes: 1 });
});

test('a promised iterable that is never reached is not opened', async () => {
  const open = jest.fn(() => [2].values());
  expect(
    await aiter([1])
      .chain(Promise.resolve({ [Symbol.iterator]: open }))
      .first(),
  ).toBe(1);
  await promiseJobs();
  expect(open).not.toHaveBeenCalled();
});
