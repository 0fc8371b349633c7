import { inspect } from 'node:util';
import { aiter, iter } from 'hiterator';
import { sortOnDisk } from '../../src/disk';
import { errorOf } from '../support/outcomes';
import { useDisk } from './support';

const disk = useDisk();

class Point {
  constructor(readonly x: number) {}
}

describe.each([
  ['in memory', 1e8],
  ['on disk', 1],
])('%s', (_, memory) => {
  const sort = (items, options = {}) =>
    aiter(items)
      .pipe(sortOnDisk({ memory, directory: disk.directory, ...options }))
      .toArray();
  const unmoved = (items) => sort(items, { key: () => 0 });

  test.each([
    ['primitives', [undefined, null, true, -0, NaN, 2n ** 100n, '', '\ud800', 'a\0😀']],
    ['built-in objects', [new Date(1), new Date(NaN), /a/gi, new Map([[{ a: 1 }, new Set([1n])]]), Object('ab')]],
    ['bytes', [Buffer.from('ab'), Uint8Array.of(1, 2, 3).subarray(1), Float64Array.of(0.5), new ArrayBuffer(2)]],
    ['records', [{ a: undefined, constructor: 1, b: [{ c: [] }] }, JSON.parse('{ "__proto__": 1 }'), new Array(2)]],
  ])('%s come back intact', async (_, items) => {
    // The clones belong to another realm than Jest's, so their prototypes are compared by name.
    expect(inspect(await unmoved(items), { depth: 9 })).toBe(inspect(items, { depth: 9 }));
  });

  test('so do an error, a cycle and a record with no prototype', async () => {
    const cycle: any = {};
    cycle.self = cycle;
    const [error, copy, record] = await unmoved([
      new RangeError('a'),
      cycle,
      Object.assign(Object.create(null), { a: 1 }),
    ]);
    expect([String(error), copy.self === copy, record.a]).toEqual(['RangeError: a', true, 1]);
  });

  test('each typed array owns its buffer, even one that several items held', async () => {
    const shared = Buffer.from('shared');
    const rows = Array.from({ length: 50 }, (_, n) => ({
      own: Float32Array.of(n),
      deep: new Map([[1, [shared]]]),
      error: new Error('', { cause: Uint8Array.of(n) }),
    }));
    const views = (await unmoved(rows)).flatMap(({ own, deep, error }) => [own, deep.get(1)[0], error.cause]);
    expect(new Set(views.map(({ buffer }) => buffer)).size).toBe(150);
    expect(views.filter(({ buffer, byteLength }) => buffer.byteLength !== byteLength)).toEqual([]);
    structuredClone(0, { transfer: views.slice(0, 3).map(({ buffer }) => buffer) });
    expect(views.slice(3, 6).map(String)).toEqual(['1', 'shared', '1']);
  });

  test('so does one that a codec is given', async () => {
    const codec = { encode: (text) => Buffer.from(text), decode: (bytes) => Buffer.from(bytes.buffer).toString() };
    expect(await sort(['b', 'a'], { codec })).toEqual(['a', 'b']);
  });

  test('a part that is shared many times over is walked once', async () => {
    const [copy] = await unmoved([iter.range(60).reduce((part: unknown) => [part, part], [])]);
    expect(copy[0]).toBe(copy[1]);
  });

  test.each([
    ['an instance of Point', new Point(1)],
    ['an instance of Point', { rows: [new Map([[1, new Set([new Point(1)])]])] }],
    ['an instance of Point', new Error('', { cause: new Point(1) })],
    ['an instance of List', new (class List extends Array {})()],
    ['an instance of Map', new (class Map {})()],
    ['an instance of URL', new URL('file:///')],
    ['an instance of WeakMap', new WeakMap()],
    ['an instance of an unnamed class', Object.create({ inherited: 1 })],
    ['an instance of Error with the property code', Object.assign(new Error(), { code: 1 })],
    ['a function', { a: [{ run() {} }] }],
    ['a symbol', [Symbol()]],
    ['a property whose key is a symbol', { [Symbol()]: 1 }],
    ['a value that cannot be cloned', new Proxy({}, {})],
  ])('%s is refused', async (what, item) => {
    const error = await errorOf(() => unmoved([1, item]));
    expect(String(error)).toMatch(new RegExp(`^TypeError: sortOnDisk: .*codec.*, got ${what}$`));
  });

  test.each([
    ['a key', { key: (point) => point instanceof Point && point.x }],
    ['a comparator', { compare: (a, b) => (a instanceof Point && b instanceof Point ? a.x - b.x : 0) }],
  ])('a codec brings instances back, and %s sees them', async (_, options) => {
    const codec = { encode: ({ x }) => x, decode: (x) => new Point(x) };
    const points = (...xs) => xs.map(codec.decode);
    expect(await sort(points(2, 3, 1), { codec, ...options })).toStrictEqual(points(1, 2, 3));
  });

  test('what a codec gives is checked too', async () => {
    const codec = { encode: (x) => new Point(x), decode: ({ x }) => x };
    await expect(sort([1], { codec })).rejects.toThrow(/codec.*got an instance of Point/);
  });

  test('a comparator may not give promises', async () => {
    await expect(sort([2, 1], { compare: async () => 0 })).rejects.toThrow('the comparator to return a number');
  });
});

test.each([
  [null, /^TypeError: sortOnDisk: expected an options object, got null/],
  [(row) => row.id, /^TypeError: sortOnDisk: expected an options object, got \[Function/],
  [{ key: 'id' }, /^TypeError: sortOnDisk: expected key .*, got 'id'/],
  [{ compare: null }, /^TypeError: sortOnDisk: expected compare .*, got null/],
  [{ descending: 1 }, /^TypeError: sortOnDisk: expected descending .*, got 1/],
  [{ memory: '32M' }, /^TypeError: sortOnDisk: expected memory .*, got '32M'/],
  [{ memory: 0 }, /^RangeError: sortOnDisk: expected memory .*, got 0/],
  [{ memory: NaN }, /^RangeError: sortOnDisk: expected memory .*, got NaN/],
  [{ directory: '' }, /^TypeError: sortOnDisk: expected directory .*, got ''/],
  [{ codec: JSON }, /^TypeError: sortOnDisk: expected codec /],
  [{ compare: Math.abs }, /^TypeError: sortOnDisk: expected compare to take two items .*sortBy/],
  [{ descending: [true, 1] }, /^TypeError: sortOnDisk: expected descending /],
  [{ nulls: 'middle' }, /^TypeError: sortOnDisk: expected nulls .*, got 'middle'/],
])('the options %p are refused at the call', async (options, message) => {
  expect(String(await errorOf(() => sortOnDisk(options as any)))).toMatch(message);
});

test('a sync chain is told to use aiter', () => {
  expect(() => iter([1]).pipe(sortOnDisk() as any)).toThrow('aiter');
});
