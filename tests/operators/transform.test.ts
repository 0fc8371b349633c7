import { aiter, iter } from '../../src';
import { examples } from '../support/examples';
import { ASYNC, BOTH } from '../support/flavours';
import { errorOf, raise } from '../support/outcomes';
import { expectReleased, SOURCE_ERROR } from '../support/probe';

examples('map', [
  'counts its own items',
  (from) =>
    from('abc')
      .drop(1)
      .map((s, at) => s + at),
  ['b0', 'c1'],
]);

examples('filterMap', [
  'keeps falsy results',
  (from) => from([0, null, '', undefined, false]).filterMap((v) => v),
  [0, '', false],
]);

examples('mapSettled', [
  'goes on after an error, even an undefined one',
  (from) => from([0, 1]).mapSettled((n) => n || raise(undefined)),
  [
    { status: 'rejected', reason: undefined },
    { status: 'fulfilled', value: 1 },
  ],
]);

examples(
  'flatMap',
  ['flattens one level', (from) => from([1]).flatMap((n) => [n, [n]]), [1, [1]]],
  [
    'takes sets, iterators and chains',
    (from) => from([new Set([1]), [2].values(), iter([3]), from([4])]).flatMap((v) => v),
    [1, 2, 3, 4],
  ],
  [
    'passes strings and plain values whole',
    (from) => from(['ab', 1, null, { next: 1 }]).flatMap((v) => v),
    ['ab', 1, null, { next: 1 }],
  ],
);

examples(
  'flat',
  ['does nothing at depth 0', (from) => from([[1]]).flat(0), [[1]]],
  ['stops at its depth', (from) => from([1, [2, [3, [4]]]]).flat(2), [1, 2, 3, [4]]],
  ['keeps strings whole at any depth', (from) => from([['ab', [Object('cd')]]]).flat(Infinity), ['ab', Object('cd')]],
  ['looks inside a Map', (from) => from([new Map([[1, 2]])]).flat(2), [1, 2]],
);

examples(
  'scan',
  ['leaves out the initial value', (from) => from([1, 2, 3]).scan((a, b) => a * b, 10), [10, 20, 60]],
  ['starts from undefined if told to', (from) => from('a').scan((a, b) => `${a} ${b}`, undefined), ['undefined a']],
);

examples('tap', ['ignores what the callback returns', (from) => from([1, 2]).tap(() => 0), [1, 2]]);
examples('asIndexedPairs', [
  'puts the index first',
  (from) => from('ab').asIndexedPairs(),
  [
    [0, 'a'],
    [1, 'b'],
  ],
]);
examples('withPosition', [
  'marks a lone item both ways',
  (from) => from('a').withPosition(),
  [{ value: 'a', isFirst: true, isLast: true }],
]);
examples('intersperse', ['keeps an array separator whole', (from) => from([1, 2]).intersperse([]), [1, [], 2]]);

describe.each(BOTH)('inner iterators, $name', ({ from, probe }) => {
  test('are closed from the inside out', async () => {
    const closed: string[] = [];
    const endless = (name: string, value: unknown) => ({
      next: () => ({ value }),
      return: () => (closed.push(name), {}),
    });
    await from(endless('outer', endless('middle', endless('inner', 1))))
      .flat(2)
      .first();
    expect(closed).toEqual(['inner', 'middle', 'outer']);
  });

  test.each([1, 2])('close the outer source when they fail, at depth %d', async (depth) => {
    const inner = probe([1], { failsAt: 1 });
    const outer = probe([inner.iterator, []]);
    expect(await errorOf(() => from(outer.iterator).flat(depth).toArray())).toBe(SOURCE_ERROR);
    expect([inner.closes, outer.closes]).toEqual([0, 1]);
  });
});

test('a sync chain leaves promises alone', () => {
  const promise = Promise.resolve(false);
  expect(
    iter([1])
      .map(() => promise)
      .first(),
  ).toBe(promise);
  expect(
    iter([1])
      .filter(() => promise)
      .toArray(),
  ).toEqual([1]);
});

test('a sync flatMap points to aiter when given an async iterable', () => {
  expect(() =>
    iter([1])
      .flatMap(async function* () {})
      .toArray(),
  ).toThrow(/^flatMap: .*aiter/);
});

test('an async chain awaits any thenable that a callback returns', async () => {
  expect(
    await aiter([1])
      .map((n) => ({ then: (resolve) => resolve(n + 1) }) as any)
      .toArray(),
  ).toEqual([2]);
});

test('an async flatMap closes an iterator that arrives after it was closed', async () => {
  const inner = ASYNC.probe([1]);
  let deliver!: (value: unknown) => void;
  const chain = aiter([1]).flatMap(() => new Promise((resolve) => (deliver = resolve)));
  await Promise.all([chain.next(), chain.return()]);
  deliver(inner.iterator);
  await new Promise(setImmediate);
  expectReleased(inner);
});
