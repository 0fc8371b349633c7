// At these sizes, recursion overflows the stack and quadratic work does not end.
import { ASYNC, BOTH } from '../support/flavours';
import { DONE, errorOf, item, pull, raise } from '../support/outcomes';
import { CALLBACK_ERROR, expectReleased } from '../support/probe';

const MANY = 100_000;
/** Enough to overflow the stack, for the cases where only depth is in question. */
const DEEP = 20_000;

function repeatedly<T>(start: T, step: (value: T, n: number) => T, times = MANY): T {
  let value = start;
  for (let n = 0; n < times; n++) value = step(value, n);
  return value;
}

describe.each(BOTH)('$name', ({ from, probe, callback }) => {
  const increment = callback((n) => n + 1);
  const always = callback(() => true);

  describe('a chain of 100,000 stages', () => {
    test('of map, pulled and drained', async () => {
      const chain = repeatedly(from([0, 1]), (input) => input.map(increment));
      expect([await chain.next(), await chain.toArray()]).toStrictEqual([item(MANY), [MANY + 1]]);
    });

    const KINDS: Record<string, ((input: any) => any)[]> = {
      'that select': [(it) => it.filter(always), (it) => it.drop(0), (it) => it.takeWhile(always), (it) => it.dedup()],
      'that all stop at once': [(it) => it.take(2)],
      'that expand': [(it) => it.flatMap((n) => [n])],
      'that flush': [(it) => it.chunks(3), (it) => it.flat(), (it) => it.reverse(), (it) => it.sort()],
    };

    test.each(Object.keys(KINDS))('%s', async (kind) => {
      const steps = KINDS[kind];
      const source = probe([1, 2]);
      const chain = repeatedly(from(source.iterator), (input, n) => steps[n % steps.length](input));
      expect(await pull(chain)).toStrictEqual([1, 2]);
      expectReleased(source);
    });

    test('closes its source when the last one fails', async () => {
      const source = probe([1, 2]);
      const chain = repeatedly(from(source.iterator), (input) => input.drop(0));
      expect(await errorOf(() => chain.forEach(() => raise(CALLBACK_ERROR)))).toBe(CALLBACK_ERROR);
      expectReleased(source);
    });
  });

  describe('100,000 chain calls', () => {
    test('nested to the left', async () => {
      const chain = repeatedly(from([]).map(String), (left, n) => left.chain([n]));
      expect(await chain.filter((n, index) => n === index).count()).toBe(MANY);
    });

    test('nested to the right', async () => {
      const chain = repeatedly(from([]), (right, n) => from([n]).chain(right));
      expect(await chain.filter((n, index) => n + index === MANY - 1).count()).toBe(MANY);
    });
  });

  test('deeply nested chain calls may each have stages in front', async () => {
    const chain = repeatedly(from([]), (right) => from([0]).map(increment).chain(right), DEEP);
    expect(await chain.sum()).toBe(DEEP);
  });

  test('deeply nested chain calls close the innermost source, unreached', async () => {
    const source = probe([1]);
    const chain = repeatedly(from(source.iterator), (right, n) => from([n]).chain(right), DEEP);
    expect([await chain.first(), await chain.next()]).toStrictEqual([DEEP - 1, DONE]);
    expect(source).toMatchObject({ reads: 0, closes: 1 });
  });

  test.each(['pre', 'post', 'breadth'])('walk goes 20,000 levels down in %s order', async (order) => {
    const visits = from.walk(0, (n) => (n < DEEP ? [n + 1] : null), { order });
    expect(await visits.filter(({ node, depth }) => node === depth).count()).toBe(DEEP + 1);
  });

  test('flat goes 20,000 levels down, and closes from there', async () => {
    const source = probe([1, 2]);
    const nested = repeatedly<unknown>(source.iterator, (inner) => [inner], DEEP);
    expect(await from(nested).flat(Infinity).first()).toBe(1);
    expect(source.closes).toBe(1);
  });

  test('a long run of dropped items or empty lists does not deepen the stack', async () => {
    const chain = from(Array(DEEP).fill([])).filter(always).flat().chain(['end']);
    expect(await chain.next()).toStrictEqual(item('end'));
  });

  test('set operations are hashed', async () => {
    const numbers = (start: number) => Array.from({ length: MANY }, (_, n) => start + n);
    const [left, right] = [numbers(0), numbers(MANY / 2)];
    const methods = ['intersection', 'difference', 'symmetricDifference', 'union'];
    const counts = await Promise.all(methods.map((method) => from(left)[method](right).count()));
    expect(counts).toStrictEqual([MANY / 2, MANY / 2, MANY, MANY * 1.5]);
    expect(await from(left).isSubsetOf([...left].reverse())).toBe(true);
    expect(await from(left).isDisjointFrom(numbers(MANY))).toBe(true);
  });

  test('the first few sorted items cost a few comparisons per item', async () => {
    let comparisons = 0;
    const shuffled = Array.from({ length: MANY }, (_, n) => (n * 7919) % MANY);
    const sorted = from(shuffled).sort((a, b) => (comparisons++, a - b));
    expect(await sorted.take(3).toArray()).toStrictEqual([0, 1, 2]);
    expect(comparisons).toBeLessThan(3 * MANY);
  });

  test('mergeSorted compares a logarithmic number of times per item', async () => {
    let comparisons = 0;
    const others = Array.from({ length: 1024 }, (_, n) => [n, n + 1024, n + 2048]);
    const merged = from([]).mergeSorted(others, (a, b) => (comparisons++, a - b));
    expect(await merged.filter((n, index) => n === index).count()).toBe(3072);
    expect(comparisons).toBeLessThan(3072 * 2 * 11);
  });
});

test('20,000 overlapping next() calls are answered in order', async () => {
  const { from, probe } = ASYNC;
  const chain = from(probe(Array.from({ length: DEEP }, (_, n) => n)).iterator).drop(0);
  const results = await Promise.all(Array.from({ length: DEEP }, () => chain.next()));
  expect(results.findIndex(({ value }, index) => value !== index)).toBe(-1);
});
