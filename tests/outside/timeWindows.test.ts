import fc from 'fast-check';
import { aiter, tuple } from '../../src';
import { MODELS } from '../support/catalogue';
import { idle, timeline, useFakeTime } from '../support/fakeTime';
import { afterCollecting, Perishables } from '../support/garbage';
import { timeWindows } from '../support/operatorsEntry';
import { errorOf, pullAll } from '../support/outcomes';
import { forAll } from '../support/property';

useFakeTime();

const LISTING = { time: (item) => item, size: 10, initial: () => [], reduce: (list, item) => [...list, item] };
const windows = (items: any, options?: object): any => aiter(items).pipe(timeWindows({ ...LISTING, ...options }));
const lists = (items: any, options?: object) => windows(items, options).map(({ value }) => value);

test('windows are aligned to the epoch, include their start, and skip the gaps', async () => {
  expect(await windows([-1, -0, 9.5, 10, 47]).toArray()).toStrictEqual([
    { start: -10, end: 0, key: undefined, value: [-1] },
    { start: 0, end: 10, key: undefined, value: [-0, 9.5] },
    { start: 10, end: 20, key: undefined, value: [10] },
    { start: 40, end: 50, key: undefined, value: [47] },
  ]);
});

test('a window comes out as soon as a time of end + lateness is seen', async () => {
  expect(await timeline(lists(aiter([1, 14, 9, 15, 16]).delay(100), { lateness: 5 }))).toStrictEqual([
    [400, [1, 9]],
    [500, [14, 15, 16]],
  ]);
});

test('for any times, each item is in its window or went to onLate', () => {
  const times = fc.array(fc.integer({ min: -30, max: 60 }), { maxLength: 30 });
  const settings = fc.record({
    size: fc.integer({ min: 1, max: 12 }),
    lateness: fc.constantFrom(0, 1, 7, 25, Infinity),
  });
  return forAll(fc.tuple(times, settings), 300, async ([items, chosen]) => {
    const late: number[] = [];
    const options = { ...LISTING, ...chosen, key: (n) => Math.abs(n) % 3, onLate: (n) => late.push(n) };
    const result = await windows(items, options).toArray();
    expect(result).toStrictEqual(MODELS.timeWindows(items, options));
    expect([...result.flatMap(({ value }) => value), ...late].sort()).toStrictEqual([...items].sort());
  });
});

describe('a fractional size', () => {
  async function expectEachInItsWindow(times: number[], size: number) {
    const result = await windows(times, { size }).toArray();
    expect(result.flatMap(({ value }) => value)).toStrictEqual(times);
    expect(result.filter(({ start, end, value }) => value.some((t) => t < start || t >= end))).toStrictEqual([]);
    expect(result.filter(({ start }, at) => start < result[at - 1]?.end)).toStrictEqual([]);
  }

  test.each([
    ['rounds down', [4.3, 4.3], 0.1],
    ['rounds up', [1.7, 1.7], 0.1],
    ['rounds to zero', [-Number.MIN_VALUE, 0], 2.5],
  ])('holds a time whose quotient %s', (_, times, size) => expectEachInItsWindow(times, size));

  test('makes no item late that is in order', () => {
    const sizes = fc.constantFrom(0.1, 0.3, 1 / 3, 1000 / 60, 1000 / 24);
    const firsts = fc.oneof(fc.integer({ min: -1000, max: 1000 }), fc.integer({ min: 1e11, max: 2e11 }));
    return forAll(fc.tuple(sizes, firsts), 100, ([size, first]) => {
      const edges = Array.from({ length: 20 }, (_, n) => (first + n) * size);
      const times = edges.flatMap((edge) => [edge, edge, Number(edge.toFixed(1)), Number(edge.toFixed(1))]);
      return expectEachInItsWindow(
        times.sort((a, b) => a - b),
        size,
      );
    });
  });

  test('is refused if no window of that size can hold the time', async () => {
    expect(String(await errorOf(() => windows([1e12], { size: 1e-9 }).toArray()))).toBe(
      'RangeError: timeWindows: expected size to be above the rounding error of the time 1000000000000, got 1e-9',
    );
  });
});

test('it takes dates, and keys by content, and calls initial and reduce as reduceBy does', async () => {
  const options = {
    time: async (n) => new Date(n),
    key: async (n) => tuple('parity', n % 2),
    initial: async (key) => key.join(' '),
    reduce: async (text, n, index) => `${text}, ${n} at ${index}`,
  };
  expect(await lists([1, 2, 3, 11], options).toArray()).toStrictEqual([
    'parity 1, 1 at 0, 3 at 2',
    'parity 0, 2 at 1',
    'parity 1, 11 at 3',
  ]);
});

test('a value may be undefined, and initial is still called once', async () => {
  const initial = jest.fn();
  expect(await lists([1, 2], { initial, reduce: () => {} }).toArray()).toStrictEqual([undefined]);
  expect(initial).toHaveBeenCalledTimes(1);
});

test('onLate is awaited, also for a window that had no items', async () => {
  expect(await timeline(lists([25, 3, 30], { onLate: () => idle(100) }))).toStrictEqual([
    [100, [25]],
    [100, [30]],
  ]);
});

test('without onLate, a late item fails the chain, and says by how much', async () => {
  const { items, error } = await pullAll(lists([1, 12, 9]));
  expect(items).toStrictEqual([[1]]);
  expect(String(error)).toBe(
    'RangeError: timeWindows: item 2 is 3 ms older than an earlier one, and its window has closed; raise lateness or pass onLate',
  );
});

test.each([
  ['2026-01-01', 'TypeError', '"2026-01-01"'],
  [null, 'TypeError', 'null'],
  [5n, 'TypeError', '5n'],
  [{}, 'TypeError', 'a plain object'],
  [new Map(), 'TypeError', 'an instance of Map'],
  [Infinity, 'RangeError', 'Infinity'],
  [new Date(NaN), 'RangeError', 'NaN'],
])('a bad time fails the chain: %p', async (time, type, got) => {
  expect(String(await errorOf(() => windows([1, time]).count()))).toBe(
    `${type}: timeWindows: expected the time of item 1 to be a finite number or a valid Date, got ${got}`,
  );
});

test('a bad option is refused before there is a chain', () => {
  expect(() => timeWindows()).toThrow('timeWindows: expected an options object, got undefined');
  expect(() => timeWindows({ ...LISTING, size: 0 })).toThrow(RangeError);
});

test('one operator serves several chains at once', async () => {
  const operator = timeWindows(LISTING);
  const counts = [aiter([100, 110]), aiter([1, 2])].map((items) => items.pipe(operator).count());
  expect(await Promise.all(counts)).toStrictEqual([2, 1]);
});

test('it holds only the open windows, and none once it is closed', async () => {
  const items = new Perishables(60);
  const chain = windows(items, { time: ({ n }) => n, lateness: 2 });
  for (let n = 0; n < 3; n++) await chain.next();
  await afterCollecting(() => expect(items.survivors.filter((n) => n < 20)).toStrictEqual([]));
  await chain.return();
  await afterCollecting(() => expect(items.survivors).toStrictEqual([]));
});
