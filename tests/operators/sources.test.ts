import { aiter, awrap, HAsyncIterator, HIterator, iter, wrap } from '../../src';
import { examples, fails } from '../support/examples';
import { promiseJobs } from '../support/fakeTime';
import { ASYNC, BOTH, SYNC } from '../support/flavours';
import { errorOf, pull, pullAll, raise } from '../support/outcomes';
import { CALLBACK_ERROR, SOURCE_ERROR } from '../support/probe';

examples(
  'iter and aiter',
  ['read a string by code point', (from) => from('a😀'), ['a', '😀']],
  ['read a Map', (from) => from(new Map([[1, 2]])), [[1, 2]]],
  ['read a typed array', (from) => from(Uint8Array.of(1, 2)), [1, 2]],
  ['take a result without done for an item', (from) => from({ next: () => ({}) }).take(1), [undefined]],
  [
    "honour an array's own iterator",
    (from) => from(Object.assign([1], { [Symbol.iterator]: () => [2].values() })),
    [2],
  ],
  [
    'refuse a result that is no object',
    (from) => from({ next: () => 1 }),
    fails(/^TypeError: a?iter: .*next\(\).*got 1/),
  ],
  ['refuse a generator function', (from) => from(function* () {}), fails(/^TypeError: a?iter: .*got a function/)],
  ['refuse undefined', (from) => from(), fails(/^TypeError: a?iter: .*got undefined/)],
  ['refuse an array-like', (from) => from({ length: 0 }), fails(/^TypeError: a?iter: expected an iterable/)],
);

examples(
  'successors',
  ['goes on past falsy values', (from) => from.successors(0, (n) => (n === 0 ? '' : undefined)), [0, '']],
  ['of null is nothing', (from) => from.successors(null, raise), []],
);

examples('walk', [
  "links each visit to its parent's",
  (from) => from.walk('a', (node) => (node === 'a' ? new Set('b') : undefined)),
  [
    { node: 'a', parent: undefined, depth: 0 },
    { node: 'b', parent: { node: 'a', parent: undefined, depth: 0 }, depth: 1 },
  ],
]);

describe.each(BOTH)('$name', ({ from, probe, callback }) => {
  test('an array is read live, as for…of reads it', async () => {
    const queue = [1];
    expect(
      await from(queue)
        .tap((n) => n < 3 && queue.push(n + 1))
        .toArray(),
    ).toEqual([1, 2, 3]);
    expect(
      await from(queue)
        .tap(() => queue.pop())
        .toArray(),
    ).toEqual([1, 2]);
  });

  test('an iterable is opened at once, and once only', async () => {
    const open = jest.fn(() => [1].values());
    const chain = from({ [Symbol.iterator]: open });
    expect(open).toHaveBeenCalledTimes(1);
    expect([await chain.toArray(), await chain.toArray()]).toEqual([[1], []]);
    expect(open).toHaveBeenCalledTimes(1);
  });

  test('reusable calls its factory for each pass and not before', async () => {
    let passes = 0;
    const reusable = from.reusable(callback(() => [++passes]));
    expect(passes).toBe(0);
    expect(await from(reusable).chain(reusable).toArray()).toEqual([1, 2]);
  });

  describe.each(['pre', 'post', 'breadth'])('walk in %s order', (order) => {
    function walkProbes(onVisit = () => {}) {
      const levels = [probe([1, 1]), probe([2, 2])];
      const children = callback((depth, index) => (index === 2 && onVisit(), levels[depth]?.iterator));
      return { levels, visits: from.walk(0, children, { order }) };
    }

    test('closes the lists of children that are open at an early exit', async () => {
      const { levels, visits } = walkProbes();
      await visits.find(({ depth }) => depth === 2);
      expect(levels.map(({ closes }) => closes)).toEqual([order === 'breadth' ? 0 : 1, 1]);
    });

    test('closes them when children fails', async () => {
      const { levels, visits } = walkProbes(() => raise(CALLBACK_ERROR));
      expect(await errorOf(() => visits.count())).toBe(CALLBACK_ERROR);
      expect(levels.map(({ closes }) => closes)).toEqual(order === 'breadth' ? [0, 0] : [1, 1]);
    });
  });
});

test.each([
  [[0], []],
  [[-2], [0, -1]],
  [
    [3, 1],
    [3, 2],
  ],
  [
    [0, 5, 2],
    [0, 2, 4],
  ],
  [[0, 5, -1], []],
  [[0, 1.05, 0.1], Array.from({ length: 11 }, (_, n) => n * 0.1)],
])('range(...%j)', (args, expected) => {
  expect(iter.range(...(args as [number])).toArray()).toEqual(expected);
});

test('range and repeat may be endless', () => {
  expect(iter.range(-Infinity).zip(iter.repeat('a')).toArray(2)).toEqual([
    [0, 'a'],
    [-1, 'a'],
  ]);
});

test('from, the constructors and toAsyncIterator start chains too', async () => {
  const syncChains = [HIterator.from([1]), new HIterator([1])];
  const asyncChains = [HAsyncIterator.from([1]), new HAsyncIterator([1]), HIterator.toAsyncIterator([1])];
  for (const chain of syncChains) expect([chain.constructor, chain.toArray()]).toEqual([HIterator, [1]]);
  for (const chain of asyncChains) expect([chain.constructor, await chain.toArray()]).toEqual([HAsyncIterator, [1]]);
});

test('the constructors refuse to start from nothing', () => {
  expect(() => new HIterator()).toThrow(/^HIterator: .*got undefined/);
  expect(() => new HAsyncIterator()).toThrow(/^HAsyncIterator: .*got undefined/);
});

test.each([
  ['an async generator', (async function* () {})()],
  ['an async chain', aiter([])],
  ['a promise', Promise.resolve([])],
  ['a web stream', new ReadableStream()],
  ['a bare async iterator', ASYNC.probe([]).iterator],
])('iter points to aiter when given %s', (_, source) => {
  expect(() => iter(source).next()).toThrow(/^iter: .*aiter/);
});

describe('aiter', () => {
  test("prefers an object's async iterator", async () => {
    const both = { [Symbol.iterator]: () => [1].values(), [Symbol.asyncIterator]: () => ASYNC.probe([2]).iterator };
    expect(await aiter(both).toArray()).toEqual([2]);
  });

  test('awaits the promises that a sync source yields, and closes it if one rejects', async () => {
    const source = SYNC.probe([Promise.resolve(1), { then: (_, reject) => reject(SOURCE_ERROR) }, 3]);
    expect(await pullAll(aiter(source.iterator))).toEqual({ items: [1], error: SOURCE_ERROR });
    expect(source.closes).toBe(1);
  });

  test('reads a promise of a source', async () => {
    expect(await aiter(Promise.resolve([1, 2])).toArray()).toEqual([1, 2]);
  });

  test("keeps a promise's rejection for the first pull", async () => {
    const chain = aiter(Promise.reject(SOURCE_ERROR));
    await promiseJobs();
    await expect(chain.next()).rejects.toBe(SOURCE_ERROR);
  });

  test('refuses a promise of something else', async () => {
    await expect(aiter(Promise.resolve(42) as any).next()).rejects.toThrow(/^aiter: .*got 42/);
  });

  test('walk closes the children of a callback that closed the chain', async () => {
    const children = ASYNC.probe([1]);
    const visits: any = aiter.walk(0, () => (void visits.return(), children.iterator));
    await pull(visits);
    await promiseJobs();
    expect(children).toMatchObject({ reads: 0, closes: 1 });
  });

  test('successors fetches a page only when it is pulled', async () => {
    const getPage = jest.fn(async (n: number) => n);
    expect(
      await pull(
        aiter.successors(getPage(1), (n) => getPage(n + 1)),
        2,
      ),
    ).toEqual([1, 2]);
    expect(getPage).toHaveBeenCalledTimes(2);
  });
});

describe.each([
  { name: 'wrap', wrapper: wrap as any, Class: HIterator },
  { name: 'awrap', wrapper: awrap as any, Class: HAsyncIterator },
])('$name', ({ name, wrapper, Class }) => {
  test('keeps this, the arguments, the name and the length', async () => {
    const owner = {
      list: wrapper(function* list(this: unknown, a, b) {
        yield* [this, a, b];
      }),
    };
    const chain = owner.list(1, 2);
    expect(chain).toBeInstanceOf(Class);
    expect([await chain.toArray(), owner.list.name, owner.list.length]).toEqual([[owner, 1, 2], 'list', 2]);
  });

  test('refuses what is no function, and a function that returns no source', () => {
    expect(() => wrapper([])).toThrow(new RegExp(`^${name}: expected a function`));
    expect(wrapper(() => 42)).toThrow(new RegExp(`^${name}: .*got 42`));
  });
});
