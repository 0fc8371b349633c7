// The fast paths for arrays of ordinary size: a generated loop from the first item, and closing without `close`.
import fc from 'fast-check';
import { iter } from '../../src';
import * as closing from '../../src/core/closing/close';
import { scenarios, trace } from './scenarios';
import { generating } from './support';

/** The real threshold of length, with no need to warm up. */
const HOT = { probe: 1024, heat: 0, cost: 0 };

const numbers = (length) => Array.from({ length }, (_, n) => n);
const distinct = (n) => (0, eval)(`(item) => item + ${n}`);
const loopsMade = (job, thresholds?) => generating(job, thresholds).texts.length;
const repeat = (times, job) => () => numbers(times).forEach(job);

afterEach(() => jest.restoreAllMocks());

describe('a chain on an array gets a loop', () => {
  test.each([
    [95, 0],
    [96, 1],
    [97, 1],
  ])('from 96 items: %i', (length, loops) => {
    expect(loopsMade(() => iter(numbers(length)).map(String).toArray(), HOT)).toBe(loops);
  });

  test('by the items that are left', () => {
    const items = iter(numbers(100));
    items.toArray(5);
    expect(loopsMade(() => items.map(String).toArray(), HOT)).toBe(0);
  });

  test('once for closures of one function, when its runs add up to 50,000 items', () => {
    const run = (offset) =>
      iter(numbers(100))
        .map((n) => n + offset)
        .sum();
    expect([499, 500, 2000].map((runs) => loopsMade(repeat(runs, run)))).toEqual([0, 1, 1]);
  });

  test.each([
    ['find', (chain) => chain.find((n) => n > 2)],
    ['take', (chain) => chain.take(3).toArray()],
    ['takeWhile', (chain) => chain.takeWhile((n) => n < 3).sum()],
    ['toArray(max)', (chain) => chain.toArray(3)],
    ['next', (chain) => chain.map(String).next()],
  ])('not if it may end early, as with %s', (_, consume) => {
    expect(loopsMade(() => consume(iter(numbers(500))), HOT)).toBe(0);
  });

  test('and keeps it while it is in use, however many other pipelines come and go', () => {
    const run = (callback) => iter(numbers(96)).map(callback).sum();
    expect(
      loopsMade(
        repeat(600, (n) => run(distinct(n)) + run(Math.abs)),
        HOT,
      ),
    ).toBe(601);
  });
});

test.each([95, 96, 97, 1023, 1024, 1025, 4097])('a run on %i items equals one on the shared loop', (length) => {
  const onArrays = fc.record({
    source: fc.constant('array'),
    length: fc.constant(length),
    stages: fc.array(fc.constantFrom('map', 'filter', 'drop'), { maxLength: 3 }),
    consumer: fc.constantFrom('sum', 'numberThenText', 'noInitial', 'toArray'),
    meddlings: scenarios.map(({ meddlings }) => meddlings),
  });
  let loops = 0;
  const property = fc.property(onArrays, (scenario) => {
    const { result, texts } = generating(() => trace(scenario), HOT);
    loops += texts.length;
    expect(result).toEqual(trace(scenario));
  });
  fc.assert(property, { seed: length, numRuns: length < 100 ? 100 : 10 });
  expect(loops > 0).toBe(length >= 96);
});

test('pipelines with the same hash do not get a loop that was made for another', () => {
  const items = numbers(2000);
  const runAll = () => [
    iter(items)
      .map((n) => n % 2)
      .toArray(),
    iter(items)
      .filter((n) => n % 2)
      .toArray(),
    iter(items)
      .filter((n) => n % 2)
      .toArray(),
    iter(items).reduce((total, n) => total + n, 0),
    iter(items).reduce((total, n) => total + n, ''),
    iter(items)
      .map((n) => n % 2)
      .count(),
    iter(new Set(items))
      .map((n) => n % 2)
      .count(),
    iter(items)
      .map((n) => n % 2)
      .map(String)
      .count(),
  ];
  const expected = runAll();
  const mix = jest.spyOn(Math, 'imul').mockReturnValue(0);
  const { result, texts } = generating(runAll, HOT);
  expect(mix).toHaveBeenCalled();
  expect([result, texts.length]).toEqual([expected, 7]);
});

describe('an early exit', () => {
  test('leaves every link of a chain as return() does', () => {
    const byExit = (count) => (chain) => chain.take(count).toArray();
    const byReturn = (count) => (chain) => {
      const items = chain.toArray(count);
      if (items.length === count) chain.map(String).return();
      return items;
    };
    const property = fc.property(scenarios, fc.nat(12), (scenario, count) => {
      const undisturbed = { ...scenario, meddlings: [] };
      expect(trace(undisturbed, byExit(count))).toEqual(trace(undisturbed, byReturn(count)));
    });
    fc.assert(property, { seed: 8, numRuns: 1000 });
  });

  test.each([
    ['an array', 0, () => iter([1, 2])],
    [
      'a generator',
      1,
      () =>
        iter(
          (function* () {
            yield* [1, 2];
          })(),
        ),
    ],
    ['an array with another input', 1, () => iter([1, 2]).chain([3])],
    ['an array that is being flattened', 1, () => iter([[1, 2]]).flat()],
  ])('from %s calls close %i times', (_, calls, start) => {
    const close = jest.spyOn(closing, 'close');
    expect(start().map(String).find(Boolean)).toBe('1');
    expect(close).toHaveBeenCalledTimes(calls);
  });
});

test.each([
  ['holes', () => Object.assign(new Array(3), { 1: 'only' })],
  ['an iterator of its own', () => Object.assign([1, 2], { [Symbol.iterator]: () => [2, 1].values() })],
  ['a next method', () => Object.assign([1, 2], { next: () => ({ done: true }) })],
  ['a subclass', () => class extends Array {}.of(1, 2)],
])('an array with %s is opened as for…of opens it', (_, make) => {
  expect(iter(make()).toArray()).toStrictEqual([...make()]);
});
