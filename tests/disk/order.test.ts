import { inspect } from 'node:util';
import { Temporal } from '@js-temporal/polyfill';
import Decimal from 'decimal.js';
import fc from 'fast-check';
import { aiter, iter } from 'hiterator';
import { sortOnDisk } from '../../src/disk';
import { mixedColumn, modelPositions, orderOptions } from '../support/mixedColumns';
import { pullAll } from '../support/outcomes';
import { forAll } from '../support/property';
import { inOrder, shuffled, useDisk } from './support';

const disk = useDisk();
const onDisk = (items, options = {}) =>
  aiter(items)
    .pipe(sortOnDisk({ directory: disk.directory, ...options }))
    .toArray();

const small = fc.integer({ min: -9, max: 9 });
const word = fc.string({ unit: fc.constantFrom('a', 'é', '\ud800', '😀', '\0'), maxLength: 2 });
const missing = fc.constantFrom(undefined, NaN, new Date(NaN));
const columnOf = (...kinds: fc.Arbitrary<unknown>[]) => fc.array(fc.oneof(...kinds), { maxLength: 150, size: 'max' });
const column = fc.oneof(
  columnOf(small, small.map(BigInt), fc.constant(null), missing),
  columnOf(small, fc.constant('N/A'), missing),
  columnOf(word, fc.constant(null), missing),
  columnOf(
    small.map((ms) => new Date(ms)),
    missing,
  ),
  columnOf(fc.tuple(small, fc.option(word)), fc.constant(null), missing),
  columnOf(fc.uint8Array({ min: 127, max: 129, maxLength: 2 }).map(Buffer.from), missing),
);
/** From a run for each item to all of them in memory. */
const memory = fc.constantFrom(1, 300, 2000, 1e6);
/** Jest's own equality tells two invalid dates apart, and a clone from its original. */
const shown = (items) => items.map((item) => inspect(item));
const boxes = (answer) => ({ encode: (item) => answer({ item }), decode: ({ item }) => answer(item) });
const codec = fc.constantFrom(
  undefined,
  boxes((value) => value),
  boxes(async (value) => value),
);

test('it equals sort in the default order', () =>
  forAll(fc.tuple(column, memory, codec), 60, async ([items, memory, codec]) => {
    expect(shown(await onDisk(items, { memory, codec }))).toEqual(shown(iter(items).sort().toArray()));
  }));

test('it equals sortBy, ties included, and takes each key once', () =>
  forAll(
    fc.tuple(column, memory, codec, fc.boolean(), fc.boolean()),
    60,
    async ([keys, memory, codec, descending, isAsync]) => {
      const indexes = [...keys.keys()];
      const key = jest.fn((at) => (isAsync ? Promise.resolve(keys[at]) : keys[at]));
      const expected = iter(indexes).sortBy((at) => keys[at], { descending });
      expect(await onDisk(indexes, { key, descending, memory, codec })).toEqual(expected.toArray());
      expect(key.mock.calls).toEqual(indexes.map((at) => [at]));
    },
  ));

test('it equals sort with a comparator, which never sees undefined', () =>
  forAll(fc.tuple(columnOf(small, fc.constant(undefined)), memory, codec), 40, async ([keys, memory, codec]) => {
    const rows = keys.map((key, at) => (key === undefined ? key : { key, at }));
    const compare = (a, b) => b.key - a.key;
    expect(shown(await onDisk(rows, { compare, memory, codec }))).toEqual(shown(iter(rows).sort(compare).toArray()));
  }));

test('it is stable over thousands of runs and several passes, with two files open', () => {
  const keys = fc.array(fc.nat(50), { minLength: 2000, maxLength: 3000 });
  return forAll(fc.tuple(keys, fc.boolean()), 3, async ([keys, descending]) => {
    const rows = [...keys.entries()];
    const key = (row) => row[1];
    disk.opened.length = 0;
    expect(await onDisk(rows, { key, descending, memory: 1 })).toEqual(
      iter(rows).sortBy(key, { descending }).toArray(),
    );
    expect([disk.opened.length > 2, disk.mostOpen]).toEqual([true, 2]);
  });
});

test.each([3e4, 3e5, 2e6])('runs of many blocks come back whole, with a memory of %d', async (memory) => {
  const textOf = (n) => String(n).padStart(200, '0');
  expect(await onDisk(shuffled(20_000).map(textOf), { memory })).toEqual(inOrder(20_000).map(textOf));
  expect(disk.opened).not.toEqual([]);
});

test('descending needs no key', async () => {
  expect(await onDisk([1, undefined, 3, 2], { descending: true, memory: 1 })).toStrictEqual([3, 2, 1, undefined]);
});

test('a key may be an instance of a class', async () => {
  const key = (path) => [new URL(path, 'file:///')];
  expect(await onDisk(['b', 'c', 'a'], { key, memory: 1 })).toEqual(['a', 'b', 'c']);
});

test('an operator can be used again, also side by side', async () => {
  const sort = sortOnDisk({ memory: 100, directory: disk.directory });
  const run = (length) => aiter(shuffled(length)).pipe(sort).toArray();
  expect(await Promise.all([run(100), run(0), run(50)])).toEqual([inOrder(100), [], inOrder(50)]);
  expect(await run(3)).toEqual([0, 1, 2]);
});

test.each([
  ['many small items', shuffled(50_000)],
  ['a few large ones', ['c', 'a', 'b'].map((letter) => letter.repeat(300_000))],
])('input that fits touches no disk: %s', async (_, items) => {
  expect(await onDisk(items, { memory: 1e6 })).toEqual(iter(items).sort().toArray());
  expect(disk.opened).toEqual([]);
});

test('items larger than memory are sorted', async () => {
  const items = shuffled(9).map((n) => String(n).repeat(n % 2 ? 2e6 : 1));
  expect(await onDisk(items, { memory: 1e5 })).toEqual([...items].sort());
});

test('a mixed column comes out as in memory, or is refused before its first item', () =>
  forAll(fc.tuple(mixedColumn, orderOptions, memory), 200, async ([keys, options, memory]) => {
    const operator = sortOnDisk({
      ...options,
      key: (at: number) => keys[at],
      memory,
      directory: disk.directory,
    } as any);
    const { items, error } = await pullAll(aiter(keys.keys()).pipe(operator));
    const expected = modelPositions(keys, options);
    expect(items).toEqual(expected ?? []);
    expect(String(error)).toMatch(expected ? /^undefined$/ : /^TypeError: sortOnDisk: .*no one order.*nulls/);
  }));

test('a cycle is found though each run is of one kind', async () => {
  const items = [...shuffled(500).map((n) => [0, n + 1]), [0, null], ...shuffled(500).map((n) => [0, `word ${n}`])];
  const { items: given, error } = await pullAll(
    aiter(items).pipe(sortOnDisk({ memory: 1, directory: disk.directory })),
  );
  expect([given, error.message]).toEqual([[], expect.stringContaining('no one order')]);
});

describe.each([1, 1e6])('with a memory of %d', (memory) => {
  const { compare } = new Intl.Collator('de');
  const words = ['z', null, 'ä', 'B'];

  test.each([
    ['decimals', ['7', '120', '35'], { key: (text) => new Decimal(text) }, ['7', '35', '120']],
    ['decimals as parts', ['120', '7'], { key: async (text) => [1, new Decimal(text)] }, ['7', '120']],
    ['Temporal values', ['PT2H', 'PT90M'], { key: (text) => Temporal.Duration.from(text) }, ['PT90M', 'PT2H']],
    ['keys by a collator', words, { key: (word) => word, compare }, ['ä', 'B', 'z', null]],
    ['items by a collator, backwards', words, { compare, descending: true }, ['z', 'B', 'ä', null]],
    ['gaps first', [1, undefined, -1, null], { nulls: 'first' }, [undefined, null, -1, 1]],
    [
      'keys that are instances',
      ['b', 'a'],
      { key: (path) => new URL(path, 'file:///'), compare: (a, b) => a.href > b.href },
      ['a', 'b'],
    ],
    [
      'parts in two directions',
      ['b1', 'a1', 'a2'],
      { key: (text) => [...text], descending: [false, true] },
      ['a2', 'a1', 'b1'],
    ],
  ])('it sorts %s', async (_, items, options, expected) => {
    expect(await onDisk(items, { ...options, memory })).toEqual(expected);
  });

  test('it sorts decimals that a codec stores', async () => {
    const codec = { encode: String, decode: (text) => new Decimal(text) };
    expect((await onDisk(['120', '7'].map(codec.decode), { codec, memory })).map(String)).toEqual(['7', '120']);
  });

  test('it sorts entries whose values are records', async () => {
    expect(await onDisk(Object.entries({ c: 5, b: {}, a: 'x' }), { memory })).toEqual([
      ['a', 'x'],
      ['b', {}],
      ['c', 5],
    ]);
  });

  test('a codec may change what it decodes', async () => {
    const codec = { encode: ({ price }) => ({ price: price * 100 }), decode: (row) => ((row.price /= 100), row) };
    const sorted = await onDisk([{ price: 3 }, { price: 1 }], { codec, memory, compare: (a, b) => a.price - b.price });
    expect(sorted).toEqual([{ price: 1 }, { price: 3 }]);
  });

  test('it refuses to order records', async () => {
    await expect(onDisk([{ id: 2 }, { id: 1 }], { memory })).rejects.toThrow(
      /^sortOnDisk: .*compare.*got a plain object/,
    );
  });
});
