// Values that look like one kind of source and are another.
import { aiter, iter } from '../../src';
import { errorOf, raise } from '../support/outcomes';

/** Awaited, it gives its first page. Iterated, it gives every item. */
const list = (): any =>
  Object.assign(Promise.resolve({ page: 1 }), {
    async *[Symbol.asyncIterator]() {
      yield* [1, 2, 3];
    },
  });

test.each<[string, () => any]>([
  ['aiter', () => aiter(list())],
  ['defer', () => aiter.defer(list)],
  ['chain', () => aiter([]).chain(list())],
  ['flatMap', () => aiter([0]).flatMap(list)],
  ['flatMap with options', () => aiter([0]).flatMap(list, { retry: 1, timeout: 999, limiter: { wait() {} } })],
  ['switchMap', () => aiter([0]).switchMap(list)],
  ['catch', () => aiter([0]).map(raise).catch(list)],
  [
    'walk',
    () =>
      aiter
        .walk(0, (n) => (n === 0 ? list() : null))
        .drop(1)
        .map(({ node }) => node),
  ],
])('%s reads a promise that is an async iterable too as the iterable', async (_, chain) => {
  expect(await chain().toArray()).toEqual([1, 2, 3]);
});

describe.each<[string, any, (result: object) => unknown]>([
  ['iter', iter, (result) => result],
  ['aiter', aiter, async (result) => result],
])('%s over a bare next()', (name, from, give) => {
  test('refuses rows in place of results', async () => {
    const error = await errorOf(() =>
      from({ next: () => give({ id: 1 }) })
        .map(String)
        .toArray(),
    );
    expect([error.name, error.message]).toEqual([
      'TypeError',
      `${name}: expected next() to return { done, value }, got a plain object`,
    ]);
  });

  test.each([{}, { value: undefined, extra: 1 }, { done: undefined, extra: 1 }])(
    'takes %j for an item',
    async (result) => {
      expect(await from({ next: () => give(result) }).toArray(2)).toEqual([undefined, undefined]);
    },
  );

  test("an iterable's results are read as a loop reads them", async () => {
    const iterable = {
      [Symbol[name === 'iter' ? 'iterator' : 'asyncIterator']]: () => ({ next: () => give({ id: 1 }) }),
    };
    expect(await from(iterable).toArray(1)).toEqual([undefined]);
  });
});
