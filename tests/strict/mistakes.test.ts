import { inspect } from 'node:util';
import { aiter, HChain, iter, tuple } from '../../src';
import { ASYNC, BOTH, SYNC } from '../support/flavours';
import { errorOf } from '../support/outcomes';
import { expand, share, sortOnDisk, timeWindows } from './support';

const itself = (value) => value;
const isBig = (n) => n > 1;
const later = (value) => Promise.resolve(value);

/** Each program gets a chain over 1, 2 and 3. The right one is the nearest that makes no mistake. */
type Program = (chain: any) => unknown;
type Row = [title: string, wrong: Program, error: RegExp, right: Program, result: unknown];

async function loop(chain) {
  const items: unknown[] = [];
  if (Symbol.iterator in chain) for (const item of chain) items.push(item);
  else for await (const item of chain) items.push(item);
  return items;
}

// prettier-ignore
const FOR_BOTH: Row[] = [
  ['a second consumer', async (c) => (await c.every(isBig)) || c.every(isBig), /^every: .*tee, cache or iter\.reusable/,
    (c) => Promise.all(c.tee().map((copy) => copy.every(isBig))), [false, false]],
  ['a consumer on a chain that is done', async (c) => (await loop(c), c.count()), /^count: .*done.*tee/,
    async (c) => (await c.next(), c.count()), 2],
  ['an adapter on one', async (c) => (await c.map(String).first(), c.take(1)), /^take: .*done/,
    async (c) => (await c.byRef().first(), c.take(1).toArray()), [2]],
  ['a loop on one', async (c) => (await c.sum(), loop(c)), /^for.*done/,
    async (c) => [await c.sum(), await c.toArray(1), await c.next(), await loop(c.byRef())], [6, [], { done: true, value: undefined }, []]],
  ['a chain whose source another has closed', async (c) => { const rest = c.map(String); await c.first(); return rest.last(); }, /^last: .*done/,
    async (c) => { const rest = c.map(String); await c.toArray(1); return rest.last(); }, '3'],
  ['an unknown option', (c) => c.sortBy(itself, { desc: true }), /^sortBy: .*option desc\b.*descending/,
    (c) => c.sortBy(itself, { descending: true, other: undefined }).toArray(), [3, 2, 1]],
  ['a plain array as a key', (c) => c.countBy((n) => [n % 2]), /^countBy: .*tuple/,
    async (c) => (await c.countBy((n) => tuple(n % 2))).size, 2],
  ['one inside a tuple', (c) => c.unique((n) => tuple([n % 2])).count(), /^unique: .*tuple/,
    (c) => c.sortBy((n) => [n % 2]).toArray(), [2, 1, 3]],
  ['one from the key option', (c) => c.difference([1], { key: (n) => [n] }).count(), /^difference: .*tuple/,
    (c) => c.difference([1], { key: (n) => tuple(n) }).count(), 2],
  ['null among numbers', (c) => c.minBy((n) => (n > 1 ? n : null)), /^minBy: .*nulls/,
    (c) => c.minBy((n) => (n > 1 ? n : null), { nulls: 'last' }), 2],
  ['among dates, in a part', (c) => c.sortBy((n) => [0, n > 1 ? new Date(n) : null]).toArray(), /^sortBy: .*nulls/,
    (c) => c.sortBy((n) => [-n, n > 1 ? new Date(n) : null]).toArray(), [3, 2, 1]],
  ['among the items of sort, though one is taken', (c) => c.chain([null]).sort().first(), /^sort: .*nulls/,
    (c) => c.chain([null]).sort((a, b) => b - a).first(), 3],
  ['on the other side of a join', (c) => c.joinSorted([null], itself).count(), /^joinSorted: .*nulls/,
    (c) => c.joinSorted([null], itself, undefined, { nulls: 'last' }).count(), 4],
  ['or of a merge', (c) => c.mergeSorted([[null]]).count(), /^mergeSorted: .*nulls/,
    (c) => c.mergeSorted([[undefined]]).count(), 4],
  ['a string for chain', (c) => c.chain('ab'), /^chain: .*\[text\].*iter\(text\)/,
    (c) => c.chain(['ab'], iter('c')).join(''), '123abc'],
  ['a string from catch', (c) => c.map(JSON.parse.bind(0, '{')).catch(() => 'ab').toArray(), /^catch: .*\[text\]/,
    (c) => c.map(JSON.parse.bind(0, '{')).catch(() => ['ab']).toArray(), ['ab']],
  ['JSON.stringify', (c) => JSON.stringify({ c }), /^JSON\.stringify: .*toArray/,
    async (c) => JSON.stringify(await c.toArray()), '[1,2,3]'],
];

// prettier-ignore
const FOR_SYNC: Row[] = [
  ['a promise from a predicate', (c) => c.filter(later).count(), /^filter: .*aiter/,
    (c) => c.toAsyncIterator().filter(later).count(), 3],
  ['from a key function', (c) => c.groupBy(later), /^groupBy: .*aiter/, (c) => Promise.all(c.map(later)), [1, 2, 3]],
  ['from tap', (c) => c.tap(async () => {}).count(), /^tap: .*aiter/, (c) => c.tap(itself).count(), 3],
  ['from forEach', (c) => c.forEach(async () => {}), /^forEach: .*aiter/, (c) => c.forEach(itself), undefined],
  ['the options of an async chain', (c) => c.map(later, { concurrency: 2 }), /^map: .*aiter/, (c) => c.map(itself).sum(), 6],
  ['a mistake in a subclass', (c) => HChain.from(c).unique((n) => [n]).count(), /^unique: .*tuple/,
    (c) => HChain.from(c).unique().take(2) instanceof HChain, true],
];

const WINDOWS = { time: itself, size: 10, initial: () => 0, reduce: (count) => count + 1 };

// prettier-ignore
const FOR_ASYNC: Row[] = [
  ['retries for retry', (c) => c.map(later, { retries: 3 }), /^map: .*retries.* retry$/, (c) => c.map(later, { retry: 3 }).sum(), 6],
  ['an unknown part of retry', (c) => c.forEach(later, { retry: { times: 1, delays: 1 } }), /^forEach: .*retry\.delay$/,
    (c) => c.forEach(later, { retry: { times: 1, delay: 1 } }), undefined],
  ['a promised array from serialBy', (c) => c.forEach(later, { serialBy: async (n) => [n] }), /^forEach: .*tuple/,
    (c) => c.forEach(later, { serialBy: async (n) => tuple(n) }), undefined],
  ['an unknown option of sortOnDisk', (c) => c.pipe(() => sortOnDisk({ decending: true })), /^sortOnDisk: .* descending$/,
    (c) => c.pipe(sortOnDisk({ descending: true, memory: 1 })).toArray(), [3, 2, 1]],
  ['null among numbers on disk', (c) => c.chain([null]).pipe(sortOnDisk()).toArray(), /^sortOnDisk: .*nulls/,
    (c) => c.chain([null]).pipe(sortOnDisk({ nulls: 'last', key: itself, memory: 1 })).toArray(), [1, 2, 3, null]],
  ['an unknown option of share', (c) => c.pipe(() => share(() => [], { replays: 1 })), /^share: .* replay$/,
    (c) => aiter(share(() => c, { replay: 1 })).sum(), 6],
  ['an array as a key of expand', (c) => c.pipe(expand(itself, () => [], { key: (n) => [n] })).count(), /^expand: .*tuple/,
    (c) => c.pipe(expand(itself, () => [1], { key: (n) => tuple(n) })).count(), 3],
  ['or of timeWindows', (c) => c.pipe(timeWindows({ ...WINDOWS, key: (n) => [n] })).count(), /^timeWindows: .*tuple/,
    (c) => c.pipe(timeWindows({ ...WINDOWS, key: () => tuple(1) })).count(), 1],
];

describe.each(BOTH)('$name', ({ from, probe, isAsync }) => {
  describe.each([...FOR_BOTH, ...(isAsync ? FOR_ASYNC : FOR_SYNC)])('%s', (_, wrong, error, right, result) => {
    test('is refused, and the chain is closed', async () => {
      const source = probe([1, 2, 3]);
      const { name, message } = await errorOf(() => wrong(from(source.iterator)));
      expect([name, message]).toEqual(['TypeError', expect.stringMatching(error)]);
      await new Promise(setImmediate);
      expect(source.closes).toBe(source.reads > 3 ? 0 : 1);
    });

    test('has a right program near it', async () => {
      expect(await right(from(probe([1, 2, 3]).iterator))).toEqual(result);
    });
  });

  test('a refusal closes the other sources too', async () => {
    const other = probe([1]);
    await errorOf(() => from([1]).union(other.iterator, { key: itself, keys: 1 }));
    await new Promise(setImmediate);
    expect(other.closes).toBe(1);
  });

  test('a second consumer is refused even over an array, which stays open', async () => {
    const chain = from([1, 2]);
    await chain.first();
    expect(String(await errorOf(() => chain.first()))).toMatch(/^TypeError: first: /);
  });
});

test('a chain shows the same steps as without it', () => {
  expect(inspect(iter([1]).sort().mergeSorted([]))).toBe('HIterator <unread> Array > sort > mergeSorted');
});

test('options may be getters of a class', async () => {
  class Options {
    #concurrency = 2;
    ordered = false;
    serialBy = itself;
    get concurrency() {
      return this.#concurrency;
    }
  }
  await expect(aiter([1]).some(itself, new Options())).resolves.toBe(true);
});

test('an async consumer rejects, and the functions on iter and aiter check their options', async () => {
  await expect(ASYNC.from([]).forEach(itself, { concurency: 2 })).rejects.toThrow(/ concurrency$/);
  await expect(aiter.attempt(itself, { timeOut: 1 } as any)).rejects.toThrow(/ timeout$/);
  expect(() => aiter.channel({ capacty: 1 } as any)).toThrow(/^channel: .* capacity$/);
  expect(() => SYNC.from.walk(1, () => [], { oder: 'post' })).toThrow(/^walk: .* order$/);
});
