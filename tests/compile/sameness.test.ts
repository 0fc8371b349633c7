// The law and property tests run on generated loops too. These add what needs a hand-over, or a callback that meddles.
import fc from 'fast-check';
import { iter } from '../../src';
import { Stage } from '../../src/core/chain/stage';
import { attempt, MEDDLINGS, scenarios, trace, World } from './scenarios';
import { AT_ONCE, generating } from './support';

test('a run that moves to a generated loop cannot be told from one that does not', () => {
  let loops = 0;
  const property = fc.property(scenarios, (scenario) => {
    const { result, texts } = generating(() => trace(scenario), { probe: scenario.probe, heat: 0, cost: 0 });
    loops += texts.length;
    expect(result).toEqual(trace(scenario));
  });
  fc.assert(property, { seed: 6, numRuns: 3000 });
  expect(loops).toBeGreaterThan(1000);
});

test('the steps that the loop does in line equal their plain steps', () => {
  function plainTrace(scenario) {
    const shortcuts = jest.spyOn(Stage.prototype, 'withShortcut').mockReturnThis();
    try {
      return trace(scenario);
    } finally {
      shortcuts.mockRestore();
    }
  }
  // A stage closed from outside in mid-item drops that item on the plain path, which these stages never take.
  // A zip does that too, when it fails on a running input.
  const closers = ['closeFromOutside', 'zipAndKeep'];
  const comparable = scenarios.filter(({ meddlings }) => meddlings.every(({ how }) => !closers.includes(how)));
  const property = fc.property(comparable, (scenario) => {
    expect(trace(scenario)).toEqual(plainTrace(scenario));
  });
  fc.assert(property, { seed: 6, numRuns: 1000 });
});

test.each([
  ['grows', (array) => array.length < 3000 && array.push(1)],
  ['shrinks', (array) => array.pop()],
])('an array that %s during the run is read live', (_, change) => {
  function count() {
    const array = new Array(2000).fill(1);
    return iter(array)
      .tap(() => change(array))
      .count();
  }
  const { result, texts } = generating(count, { probe: 1, heat: 0, cost: 0 });
  expect([result, texts.length]).toEqual([count(), 1]);
});

test.each([
  ['a primitive', 7],
  ['null', null],
  ['a promise', Promise.resolve()],
  ['a result with no done', { value: 'kept' }],
  ['a truthy done', { done: 1 }],
])('an iterator that answers with %s is treated the same', (_, odd) => {
  function read() {
    const answers = [{ value: 1, done: false }, odd, { done: true }];
    const close = jest.fn();
    return [attempt(() => iter({ next: () => answers.shift(), return: close }).toArray()), close.mock.calls.length];
  }
  const { result, texts } = generating(read, { probe: 0, heat: 0, cost: 0 });
  expect([result, texts.length]).toEqual([read(), 1]);
});

test('an accumulator may stop being a number in the middle of a long run', () => {
  const fold = () => iter.range(200_000).reduce((total, n) => (n === 100_000 ? 'text' : total), 0);
  const { result, texts } = generating(fold);
  expect([result, texts.length]).toEqual(['text', 1]);
});

describe.each([
  ['a zipped array', (input) => iter.range(9).zip(input)],
  ['a chained array', (input) => iter([0]).chain(input)],
])('%s', (_, combine) => {
  test('that throws when read is dropped the same', () => {
    function read() {
      const input = iter(Object.defineProperty([1, 2, 3, 4], 2, { get: MEDDLINGS.fail }));
      return [attempt(() => combine(input).toArray()), input.next()];
    }
    expect(generating(read, AT_ONCE).result).toEqual(read());
  });
});

test('a nested chain that a callback closes gives no more of its array', () => {
  function read() {
    const nested = iter([1, 2, 3, 4, 5]).chain([6]);
    return nested
      .chain([7])
      .tap((n) => n === 3 && nested.return())
      .toArray();
  }
  expect(generating(read, { ...AT_ONCE, probe: 1 }).result).toEqual(read());
  expect(read()).toEqual([1, 2, 3, 7]);
});

test("an inner generator's return value is not the chain's", () => {
  function* inner() {
    yield* [1, 2, 3];
    return 'inner';
  }
  function lastResult() {
    const chain = iter([0]).flatMap(inner).map(String);
    return Array.from({ length: 4 }, () => chain.next()).at(-1);
  }
  expect(generating(lastResult, AT_ONCE).result).toEqual({ value: undefined, done: true });
});

test('an input that a source gains after its callback closed the chain is closed', () => {
  function read() {
    const world = new World();
    const walk = iter.walk(0, (_, index) => {
      if (index < 3) return [1];
      chain.zip([]).return();
      return world.iterator(2);
    });
    const chain = walk.map(({ depth }) => depth);
    return [[...chain], world.log];
  }
  expect(generating(read, AT_ONCE).result).toEqual(read());
  expect(read()[1]).toEqual(['closed']);
});

test('an inner array with an iterator of its own is read through it', () => {
  const backwards = () => Object.assign([1, 2], { [Symbol.iterator]: () => [2, 1].values() });
  expect(generating(() => iter([0]).flatMap(backwards).toArray(), AT_ONCE).result).toEqual([2, 1]);
});

test('long and short inner arrays keep their order', () => {
  const flatten = () =>
    iter([2, 3000, 0, 1024, 1025, 1])
      .flatMap((length) => iter.range(length).toArray())
      .toArray();
  expect(generating(flatten, AT_ONCE).result).toEqual(flatten());
});

describe.each([
  ['a consumer', (chain) => chain.toArray()],
  ['for…of', (chain) => [...chain]],
  ['zip', (chain) => chain.zip(iter.repeat(0)).toArray()],
])('a typed array read by %s is the same', (_, consume) => {
  const resizable = () => new ArrayBuffer(4, { maxByteLength: 8 });
  const untouched = () => {};
  class Shorter extends Int8Array {
    get length() {
      return 1;
    }
  }

  test.each([
    ['with floats', () => Float64Array.of(0.5, NaN, -0), untouched],
    ['with big integers', () => BigInt64Array.of(1n, 2n), untouched],
    ['as a Buffer', () => Buffer.from('abc'), untouched],
    ['with a length of its own', () => new Shorter(3), untouched],
    [
      'with an iterator of its own',
      () => Object.assign(new Int8Array(3), { [Symbol.iterator]: () => [7].values() }),
      untouched,
    ],
    ['when it is written to', () => new Int8Array(3), (array) => array.fill(9)],
    ['when it grows', () => new Int8Array(resizable()), (array) => array.buffer.resize(8)],
    ['when it shrinks', () => new Int8Array(resizable()), (array) => array.buffer.resize(2)],
    [
      'when its buffer shrinks from under it',
      () => new Int8Array(resizable(), 0, 4),
      (array) => array.buffer.resize(2),
    ],
    ['when it is detached', () => new Int8Array(4), ({ buffer }) => structuredClone(buffer, { transfer: [buffer] })],
  ])('%s', (_, make, change) => {
    function read() {
      const array = make();
      const source = iter(array);
      const seen = [];
      const outcome = attempt(() => consume(source.tap((item) => seen.push(item) === 1 && change(array))));
      return [seen, outcome, attempt(() => source.next())];
    }
    expect(generating(read, AT_ONCE).result).toEqual(read());
  });
});
