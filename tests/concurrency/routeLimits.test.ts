import { createWriteStream } from 'node:fs';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import fc from 'fast-check';
import { aiter, iter, tuple } from '../../src';
import { advance, settle, useFakeTime, watch } from '../support/fakeTime';
import { raise } from '../support/outcomes';
import { forAll } from '../support/property';
import { at, endless, idleAfter, sleep } from './support/sources';

useFakeTime();

const boom = new Error('boom');
const same = (value: any) => value;
const collect = (items) => items.toArray();

/** A `consume` that takes `closeMs` after its last item, and lists its calls. */
function sessions(closeMs = 0) {
  const calls: { key: any; start: number; items?: any[]; end?: number }[] = [];
  async function consume(items, key) {
    const call: (typeof calls)[number] = { key, start: performance.now() };
    calls.push(call);
    try {
      return (call.items = await items.toArray());
    } finally {
      if (closeMs > 0) await sleep(closeMs);
      call.end = performance.now();
    }
  }
  return { calls, consume };
}

describe('keys by content', () => {
  test.each([
    ['tuples', (n) => tuple('eu', n)],
    ['dates', (n) => new Date(n)],
    ['Buffers', (n) => Buffer.from([n])],
  ])('equal %s are one key, also in the Map', async (_, keyOf: (n: number) => unknown) => {
    const { calls, consume } = sessions();
    const results = await aiter([1, 2, 3, 4]).route((n) => keyOf(n % 2), consume);
    expect(calls.map(({ key }) => key)).toStrictEqual([keyOf(1), keyOf(0)]);
    expect([results.get(keyOf(0)), results.size]).toStrictEqual([[2, 4], 2]);
  });

  test('a reused Buffer counts for what it held, also when its key opens again', async () => {
    const buffer = Buffer.alloc(1);
    const { calls, consume } = sessions();
    const results = await aiter([1, 2, 1]).route((n) => buffer.fill(n), consume, { maxOpen: 1 });
    expect(calls.map(({ items }) => items)).toStrictEqual([[1], [2], [1]]);
    expect([...results.keys()].map((key) => key[0])).toStrictEqual([1, 2]);
  });

  test('plain arrays keep their identity', async () => {
    expect((await aiter([1, 1]).route((n) => [n], collect)).size).toBe(2);
  });
});

describe('maxOpen', () => {
  test('makes the calls that a model of the least recently used key makes', () =>
    forAll(fc.tuple(fc.array(fc.nat(5), { size: 'medium' }), fc.integer({ min: 1, max: 4 })), 60, async (input) => {
      const [keys, maxOpen] = input;
      const expected: [number, number[]][] = [];
      const open = new Map<number, number[]>();
      keys.forEach((key, index) => {
        if (!open.has(key)) {
          if (open.size === maxOpen) open.delete([...open.keys()][0]);
          expected.push([key, open.set(key, []).get(key)!]);
        }
        const items = open.get(key)!;
        items.push(index);
        open.delete(key);
        open.set(key, items);
      });

      const { calls, consume } = sessions(5);
      const routing = aiter(keys.keys()).route((index) => keys[index], consume, { maxOpen, capacity: 2 });
      const { value } = await settle(routing);
      expect(calls.map(({ key, items }) => [key, items])).toStrictEqual(expected);
      expect([...value]).toStrictEqual([...new Map(expected)]);
      for (const { start } of calls) {
        expect(calls.filter((call) => call.start <= start && start < call.end!).length).toBeLessThanOrEqual(maxOpen);
      }
    }));

  test('11 keys share a pool of 10', async () => {
    const [free, connections] = aiter.channel<number>();
    for (let id = 0; id < 10; id++) await free.push(id);
    async function consume(items) {
      const { value } = await connections.next();
      return items.count().finally(() => free.push(value!));
    }
    const { value } = await settle(aiter(iter.range(33)).route((n) => n % 11, consume, { maxOpen: 10, capacity: 1 }));
    expect(value.size).toBe(11);
  });

  test.each([
    ['closes its chain', (items) => items.first()],
    ['returns early', async (items) => (await items.next()).value],
  ])('a key whose consume %s is not opened again', async (_, leave) => {
    const consume = jest.fn((items) => sleep(5).then(() => leave(items)));
    await settle(aiter('ababab').route(same, consume, { maxOpen: 1 }));
    expect(consume).toHaveBeenCalledTimes(2);
  });

  test('a consume that fails as it is ended fails the route, and the waiting key is not opened', async () => {
    const source = endless();
    const consume = jest.fn((items) => items.count().then(() => raise(boom)));
    expect((await settle(aiter(source).route(same, consume, { maxOpen: 1 }))).reason).toBe(boom);
    expect([consume.mock.calls.length, source.closes]).toStrictEqual([1, 1]);
  });
});

describe('idleMs', () => {
  const one = () => 'key';

  test('ends a chain that long after its latest item, and the Map has the last result', async () => {
    const { calls, consume } = sessions();
    const { value } = await settle(aiter(at([0, 8, 16, 40], 45)).route(one, consume, { idleMs: 10 }));
    expect(calls).toStrictEqual([
      { key: 'key', start: 0, items: [0, 8, 16], end: 26 },
      { key: 'key', start: 40, items: [40], end: 45 },
    ]);
    expect([...value]).toStrictEqual([['key', [40]]]);
  });

  test('a key opens again only when its last consume has settled', async () => {
    const { calls, consume } = sessions(50);
    await settle(aiter(at([0, 20])).route(one, consume, { idleMs: 10 }));
    expect(calls[1]).toMatchObject({ start: 60, items: [20] });
  });

  test('a key is not idle while the source waits for its queue', async () => {
    const consume = jest.fn((items) => items.delay(50).toArray());
    const { value } = await settle(aiter([1, 2, 3, 4]).route(one, consume, { idleMs: 10, capacity: 1 }));
    expect([value.get('key'), consume.mock.calls.length]).toStrictEqual([[1, 2, 3, 4], 1]);
  });

  test('a key whose chain was closed holds up no other', async () => {
    const { calls, consume } = sessions();
    const leave = (items) => items.first().then(() => sleep(500));
    const routing = aiter(at([0, 20, 21])).route(
      (n) => n % 2,
      (items, key) => (key ? consume(items, key) : leave(items)),
      { idleMs: 10 },
    );
    await settle(routing);
    expect(calls).toMatchObject([{ start: 21 }]);
  });

  test.each([
    ['the end', () => aiter([1, 2]), collect, 'fulfilled'],
    ['a failure', () => aiter(idleAfter(1, 2)), (items, key) => (key === 2 ? raise(boom) : collect(items)), 'rejected'],
    ['a consume that returns', () => aiter(idleAfter(1)), () => {}, 'pending'],
  ])('no timer is left after %s', async (_, open, consume, status) => {
    const outcome = watch(open().route(same, consume, { idleMs: 1000 }));
    await advance();
    expect([outcome.status, jest.getTimerCount()]).toStrictEqual([status, 0]);
  });
});

test.each([
  [{ maxOpen: 0 }, RangeError],
  [{ maxOpen: '2' }, TypeError],
  [{ idleMs: -1 }, RangeError],
  [{ idleMs: null }, TypeError],
])('%j is refused, and the source closed', async (options: any, Type) => {
  const source = endless();
  const routing = aiter(source).route(same, collect, options);
  await expect(routing).rejects.toThrow(Type);
  await expect(routing).rejects.toThrow(`route: expected ${Object.keys(options)} to be`);
  expect(source).toMatchObject({ reads: 0, closes: 1 });
});

describe('a consume that returns a chain or a stream', () => {
  let folder: string;
  beforeAll(async () => void (folder = await mkdtemp(join(tmpdir(), 'route-'))));
  afterAll(() => rm(folder, { recursive: true }));

  test.each([
    ['a chain', (items) => items.map(String)],
    ['a promise of a chain', async (items) => items],
    ['a web stream', (items) => items.toReadableStream()],
    ['a readable stream', (items) => Readable.from(items)],
    [
      'a generator',
      async function* (items) {
        yield* items;
      },
    ],
  ])('is a TypeError for %s', async (_, consume) => {
    const source = endless();
    const { reason } = await settle(aiter(source).route((n: any) => n % 2, consume));
    expect(reason).toBeInstanceOf(TypeError);
    expect(reason.message).toMatch(/^route: expected consume to await/);
    expect(source.closes).toBe(1);
  });

  test('is a TypeError for pipe(file), and the files are closed', async () => {
    const closings: Promise<void>[] = [];
    function consume(items, key) {
      const file = createWriteStream(join(folder, key));
      closings.push(new Promise((resolve) => file.on('close', resolve)));
      return Readable.from(items).pipe(file);
    }
    await expect(aiter('abab').route(same, consume)).rejects.toThrow(/pipeline/);
    await Promise.all(closings);
  });

  test('is allowed once the items have been read', async () => {
    async function consume(items, key) {
      const file = createWriteStream(join(folder, key));
      await pipeline(items, file);
      return file;
    }
    const files = await aiter('xyx').route(same, consume);
    expect(await readFile(files.get('x')!.path, 'utf8')).toBe('xx');
    const chains = await aiter('xyx').route(same, async (items) => iter(await items.take(1).toArray()));
    expect(chains.get('y')!.toArray()).toStrictEqual(['y']);
  });
});
