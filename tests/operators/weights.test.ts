// Arrays that are limited by weight.
import fc from 'fast-check';
import { aiter, iter } from '../../src';
import { at, idleAfter, sleep } from '../concurrency/support/sources';
import { weighedChunks } from '../support/catalogue/shared';
import { timeline, useFakeTime } from '../support/fakeTime';
import { pullAll } from '../support/outcomes';
import { forAll } from '../support/property';

useFakeTime();

const upToFive = { maxWeight: 5, weight: (n: any) => n };

describe.each<[string, string, (items: unknown[], size: number, options: any) => any]>([
  ['chunks', 'sync', (items, size, options) => iter(items).chunks(size, options)],
  ['chunks', 'async', (items, size, options) => aiter(items).chunks(size, options)],
  ['batch', 'async', (items, size, options) => aiter(items).batch(size, 100, options)],
])('%s, %s', (method, _, pack) => {
  test.each([
    ['fills an array to exactly the limit', [2, 3, 0, 1], '2,3,0 1'],
    ['gives an item that is too heavy alone', [9, 1, 6, Infinity, 0, 1], '9 1 6 Infinity 0,1'],
    ['keeps even a weightless item from one that is too heavy', [0, 6, 0], '0 6 0'],
  ])('%s', async (_, items, expected) => {
    expect((await pack(items, Infinity, upToFive).toArray()).join(' ')).toBe(expected);
  });

  test('gives what a plain loop gives', () =>
    forAll(fc.tuple(fc.array(fc.nat(7)), fc.constantFrom(1, 2, 3, Infinity)), 100, async ([items, size]) => {
      expect(await pack(items, size, upToFive).toArray()).toStrictEqual(weighedChunks(items, size, upToFive));
    }));

  test.each([
    [undefined, 'TypeError'],
    ['1', 'TypeError'],
    [NaN, 'RangeError'],
    [-1, 'RangeError'],
  ])('fails at a weight of %p, after the arrays that were complete', async (weight, name) => {
    const { items, error } = await pullAll(pack([1, 1, weight], 2, upToFive));
    expect(items).toStrictEqual([[1, 1]]);
    expect(String(error)).toMatch(`${name}: ${method}: expected weight to give a number of 0 or more, got `);
  });
});

test('without weights, the size of chunks still may not be Infinity', () => {
  expect(() => iter([]).chunks(Infinity)).toThrow(/^chunks: expected/);
});

test('an item that is too heavy does not wait for the next', async () => {
  const source = idleAfter(9);
  expect([await aiter(source).chunks(9, upToFive).first(), source.reads]).toStrictEqual([[9], 1]);
});

describe('batch', () => {
  const threeEach = { maxWeight: 5, weight: async () => 3 };

  test('the item that ends a batch starts the wait of the next', async () => {
    expect((await timeline(aiter(at([10, 40], 500)).batch(9, 50, threeEach))).join(' ')).toBe('40,10 90,40');
  });

  test('a slow reader gets no batch that is too heavy', async () => {
    const events = await timeline(aiter(at([10, 20, 30, 40])).batch(9, 50, threeEach), () => sleep(200));
    expect(events.map(([, batch]) => batch)).toStrictEqual([[10], [20], [30], [40]]);
  });

  test('the items before one that cannot be weighed come out', async () => {
    const outcome = await pullAll(aiter([1, 2, 'bad']).batch(9, 50, upToFive));
    expect(outcome).toStrictEqual({ items: [[1, 2]], error: expect.any(TypeError) });
  });
});
