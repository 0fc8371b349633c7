import { aiter, iter } from '../../src';
import { BOTH } from '../support/flavours';
import { DONE, item } from '../support/outcomes';

test('a generator that pulls the chain it feeds gets a TypeError', () => {
  const chain: any = iter({ next: () => chain.next() }).map(String);
  expect(() => chain.next()).toThrow(/already running/);
  expect(chain.next()).toEqual(DONE);
});

test('a callback that catches that TypeError leaves its chain unharmed', () => {
  const chain: any = iter([1, 2]).map((n) => {
    expect(() => chain.toArray()).toThrow(TypeError);
    return n;
  });
  expect(chain.toArray()).toEqual([1, 2]);
});

test("a next() made by an async chain's own callback is answered after the one in progress", async () => {
  let inner: unknown;
  const chain: any = aiter([1, 2, 3]).tap((n) => void (n === 1 && (inner = chain.next())));
  expect([await chain.next(), await inner, await chain.next()]).toEqual([item(1), item(2), item(3)]);
});

describe.each(BOTH)('$name', ({ from, probe, isAsync }) => {
  /** Continues with a result, at once if the chain is sync. */
  const then = (result: any, next: (value: any) => unknown) => (isAsync ? result.then(next) : next(result));

  test('a callback may pull the chain that its stage reads', async () => {
    const input = from(probe([1, 2, 3, 4, 5]).iterator).map(String);
    const pairs = input.map((first) => then(input.next(), ({ value }) => [first, value]));
    expect(await pairs.toArray()).toEqual([
      ['1', '2'],
      ['3', '4'],
      ['5', 'return value'],
    ]);
  });

  test("a consumer's callback may pull the chain, within the limit of a take", async () => {
    const chain = from([1, 2, 3, 4, 5, 6]).take(3);
    const seen: unknown[] = [];
    await chain.forEach((n) => then(chain.next(), ({ value }) => seen.push([n, value])));
    expect(seen).toEqual([
      [1, 2],
      [3, undefined],
    ]);
  });

  test("a consumer's callback may pull a chain that is expanding an item", async () => {
    const chain = from([1, 2]).flatMap((n) => [n, n * 10, n * 100]);
    const seen: unknown[] = [];
    await chain.forEach((n) => then(chain.next(), ({ value }) => seen.push([n, value])));
    expect(seen).toEqual([
      [1, 10],
      [100, 2],
      [20, 200],
    ]);
  });

  test('a callback may drain the rest of its input', async () => {
    const input = from([1, 2, 3]);
    expect(await input.map((first) => then(input.toArray(), (rest) => [first, rest])).toArray()).toEqual([[1, [2, 3]]]);
  });

  test('flatMap may return a part of its own input', async () => {
    const input = from([2, 'a', 'b', 1, 'c']);
    expect(await input.flatMap((length) => input.take(length)).toArray()).toEqual(['a', 'b', 'c']);
  });

  test('a callback may close its input, and what it holds is still flushed', async () => {
    const source = probe([1, 2, 3]);
    const input = from(source.iterator);
    expect(
      await input
        .tap((n) => n === 2 && input.return())
        .chunks(5)
        .toArray(),
    ).toEqual([[1, 2]]);
    expect(source).toMatchObject({ reads: 2, closes: 1 });
  });

  test("a source's return() may close the chain again", async () => {
    const close = jest.fn(() => (void chain.return(), DONE));
    const chain = from({ next: () => item(1), return: close }).map(String);
    await chain.return();
    expect(close).toHaveBeenCalledTimes(1);
  });
});
