import { built, createRealm } from './support/realm';
import { ASYNC_METHODS } from './support/scenarios';

const realm = createRealm(built('async'));
const AsyncIterator: any = realm.run(() => (globalThis as any).AsyncIterator);
const { TypeError, RangeError } = realm.run(() => ({
  TypeError: globalThis.TypeError,
  RangeError: globalThis.RangeError,
}));

const generate: (...items: unknown[]) => any = realm.compile(async function* (...items: unknown[]) {
  yield* items;
});

const DONE = { value: undefined, done: true };
const item = (value: unknown) => ({ value, done: false });
const nextTurn = () => new Promise((resolve) => setImmediate(resolve));

/** An endless count whose closing takes a turn of the event loop. */
function counting(log: string[], name = 'source'): any {
  let count = 0;
  return AsyncIterator.from({
    next: async () => item(count++),
    return: () => nextTurn().then(() => (log.push(`closed ${name}`), DONE)),
  });
}

test('native async generators get the helpers', async () => {
  expect(generate()).toBeInstanceOf(AsyncIterator);
  const chain = generate(1, 2, 3, 4, 5)
    .drop(1)
    .filter(async (n: number) => n !== 3)
    .map(async (n: number, index: number) => n * 10 + index)
    .flatMap(async (n: number) => [n, Promise.resolve(-n)])
    .take(3);
  expect(await chain.toArray()).toEqual([20, -20, 41]);
});

test('the constructor is abstract', async () => {
  class Ones extends AsyncIterator {
    next = async () => item(1);
  }
  expect(await new Ones().take(2).toArray()).toEqual([1, 1]);
  expect(() => new AsyncIterator()).toThrow(TypeError);
});

test.each(ASYNC_METHODS)('%s looks built in', (name) => {
  const { value, ...attributes } = Object.getOwnPropertyDescriptor(AsyncIterator.prototype, name)!;
  expect(attributes).toEqual({ writable: true, enumerable: false, configurable: true });
  expect([value.name, value.length]).toEqual([name, name === 'toArray' ? 0 : 1]);
});

describe('overlapping calls', () => {
  test('are answered in order, though earlier callbacks are slower', async () => {
    const slowAtFirst = async (n: number) => (n < 2 && (await nextTurn()), n !== 1);
    const helper = generate(0, 1, 2, 3).filter(slowAtFirst);
    const results: unknown[] = [];
    await Promise.all([1, 2, 3, 4].map(() => helper.next().then((result: unknown) => results.push(result))));
    expect(results).toEqual([item(0), item(2), item(3), DONE]);
  });

  test('include return, which waits for the reads before it', async () => {
    const log: string[] = [];
    const helper = counting(log).map(String);
    const results = await Promise.all([helper.next(), helper.return(), helper.next(), helper.return()]);
    expect(results).toEqual([item('0'), DONE, DONE, DONE]);
    expect(log).toEqual(['closed source']);
  });

  test('wait for a return made before the first read', async () => {
    const log: string[] = [];
    const helper = counting(log).take(5);
    helper.return();
    expect(await helper.next()).toEqual(DONE);
    expect(log).toEqual(['closed source']);
  });
});

describe('a bad argument', () => {
  test.each(['map', 'filter', 'flatMap', 'take', 'drop'])('makes %s throw and close', async (name) => {
    const log: string[] = [];
    expect(() => counting(log)[name](-1)).toThrow(name === 'take' || name === 'drop' ? RangeError : TypeError);
    await nextTurn();
    expect(log).toEqual(['closed source']);
  });

  test.each(['reduce', 'forEach', 'some', 'every', 'find'])('makes %s close and reject', async (name) => {
    const log: string[] = [];
    await expect(counting(log)[name](-1)).rejects.toThrow(TypeError);
    expect(log).toEqual(['closed source']);
  });

  test('is the error reported, even if closing fails', async () => {
    const source = AsyncIterator.from({ return: () => Promise.reject(new Error('closing')) });
    expect(() => source.map()).toThrow('map: the callback must be a function');
    await expect(source.some()).rejects.toThrow('some: the callback must be a function');
  });
});

test.each(['map', 'filter', 'flatMap', 'reduce', 'forEach', 'some', 'every', 'find'])(
  'a rejection from the callback of %s comes after closing',
  async (name) => {
    const log: string[] = [];
    const result = counting(log)[name](() => Promise.reject(new Error('callback')));
    await expect(result.next?.() ?? result).rejects.toThrow('callback');
    expect(log).toEqual(['closed source']);
  },
);

test('flatMap closes the inner iterator first', async () => {
  const log: string[] = [];
  await counting(log, 'outer')
    .flatMap(() => counting(log, 'inner'))
    .take(1)
    .toArray();
  expect(log).toEqual(['closed inner', 'closed outer']);
});

test('helpers and wrappers reject other receivers, and do not throw', async () => {
  for (const iterator of [generate().take(1), AsyncIterator.from([])]) {
    await expect(iterator.next.call({})).rejects.toThrow(TypeError);
    await expect(iterator.return.call(undefined)).rejects.toThrow(TypeError);
  }
});

test('from takes strings and sync iterables, and returns real async iterators as they are', async () => {
  const real = generate();
  expect(AsyncIterator.from(real)).toBe(real);
  expect(await AsyncIterator.from('ab').toArray()).toEqual(['a', 'b']);
  expect(await AsyncIterator.from([Promise.resolve(1), 2]).toArray()).toEqual([1, 2]);
  expect(() => AsyncIterator.from(1)).toThrow(TypeError);
});

test('toAsync awaits items, and closes the source when one rejects', async () => {
  const log: string[] = [];
  const source: any = realm.run(function* (log) {
    try {
      yield Promise.resolve(1);
      yield Promise.reject(new Error('item'));
    } finally {
      log.push('closed');
    }
  }, log);
  const items = source.toAsync();
  expect(await items.next()).toEqual(item(1));
  await expect(items.next()).rejects.toThrow('item');
  expect(log).toEqual(['closed']);
});

test('async disposal closes and waits', async () => {
  const log: string[] = [];
  await counting(log).map(String)[realm.run(() => Symbol.asyncDispose)]();
  expect(log).toEqual(['closed source']);
});
