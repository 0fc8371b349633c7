import { built, createRealm } from './support/realm';
import { PROTOTYPE_METHODS, STATIC_METHODS } from './support/scenarios';

const realm = createRealm(built('sync'));
const Iterator: any = realm.run(() => (globalThis as any).Iterator);
const { TypeError, RangeError } = realm.run(() => ({
  TypeError: globalThis.TypeError,
  RangeError: globalThis.RangeError,
}));

/** An iterator over `items` that notes each read and close in `log`. */
function logged(log: string[], name: string, items: unknown[]): any {
  const values = items.values();
  return Object.assign(Object.create(Iterator.prototype), {
    next: () => (log.push(`read ${name}`), values.next()),
    return: () => (log.push(`close ${name}`), {}),
  });
}

const of = (...items: unknown[]) => logged([], '', items);

describe('the constructor', () => {
  test('is that of built-in iterators and generators', () => {
    expect(realm.run(() => [].values())).toBeInstanceOf(Iterator);
    expect(realm.run(() => (function* () {})())).toBeInstanceOf(Iterator);
  });

  test('is abstract', () => {
    class Ones extends Iterator {
      next = () => ({ value: 1 });
    }
    expect(new Ones().take(2).toArray()).toEqual([1, 1]);
    expect(() => new Iterator()).toThrow(TypeError);
    expect(() => Iterator()).toThrow(TypeError);
  });

  test('falls back on its own prototype', () => {
    // A native constructor takes the prototype from the target's realm.
    const target = realm.run(() => Object.assign(function () {}, { prototype: null }));
    expect(Object.getPrototypeOf(Reflect.construct(Iterator, [], target))).toBe(Iterator.prototype);
  });
});

test.each(['constructor', Symbol.toStringTag])('%p can be assigned on heirs, but not on the prototype', (key) => {
  const heir = Object.create(Iterator.prototype);
  heir[key] = 'mine';
  expect(Object.getOwnPropertyDescriptor(heir, key)).toMatchObject({ value: 'mine', enumerable: true });
  expect(() => (Iterator.prototype[key] = 'mine')).toThrow(TypeError);
  expect(Object.getOwnPropertyDescriptor(Iterator.prototype, key)).toMatchObject({ enumerable: false });
});

test.each([...STATIC_METHODS, ...PROTOTYPE_METHODS])('%s looks built in', (name) => {
  const owner = STATIC_METHODS.includes(name) ? Iterator : Iterator.prototype;
  const { value, ...attributes } = Object.getOwnPropertyDescriptor(owner, name)!;
  expect(attributes).toEqual({ writable: true, enumerable: false, configurable: true });
  expect([value.name, value.length]).toEqual([name, name === 'concat' || name === 'toArray' ? 0 : 1]);
  expect(() => Reflect.construct(Object, [], value)).toThrow('not a constructor');
});

test.each([
  ...['map', 'filter', 'flatMap', 'reduce', 'forEach', 'some', 'every', 'find'].map((name) => [name, [1], TypeError]),
  ['take', [NaN], RangeError],
  ['take', [2 ** 53], RangeError],
  ['take', [1n], TypeError],
  ['drop', [-1], RangeError],
  ['chunks', ['2'], TypeError],
  ['chunks', [2 ** 32], RangeError],
  ['windows', [0], RangeError],
  ['windows', [1, 'some'], TypeError],
  ['includes', [0, 0.5], TypeError],
  ['includes', [0, -Infinity], RangeError],
  ['join', [Symbol()], TypeError],
] as [string, unknown[], any][])('%s closes its source on the bad arguments %p', (name, args, error) => {
  const log: string[] = [];
  expect(() => logged(log, 'a', [1])[name](...args)).toThrow(error);
  expect(log).toEqual(['close a']);
});

describe('helper objects', () => {
  test('share one prototype, which has no constructor and no throw', () => {
    const helpers = [of().map(String), of().take(1), of().chunks(1), Iterator.concat(), Iterator.zip([])];
    const prototypes = new Set(helpers.map(Object.getPrototypeOf));
    expect([...prototypes].map(Reflect.ownKeys)).toEqual([['next', 'return', Symbol.toStringTag]]);
    expect(String(helpers[0])).toBe('[object Iterator Helper]');
    expect(Reflect.ownKeys(helpers[0])).toEqual([]);
  });

  test('refuse other receivers', () => {
    expect(() => of().map(String).next.call(of())).toThrow(TypeError);
    expect(() => Iterator.from({}).return.call({})).toThrow(TypeError);
  });

  test('refuse to be re-entered, and are then done', () => {
    const helper: any = of(1, 2).map(() => helper.next());
    expect(() => helper.next()).toThrow(TypeError);
    expect(helper.next()).toEqual({ value: undefined, done: true });
  });

  test('are disposable, and close their source once', () => {
    const log: string[] = [];
    const helper = logged(log, 'a', [1]).map(String);
    const dispose = realm.run(() => Symbol.dispose);
    helper[dispose]();
    helper[dispose]();
    expect(log).toEqual(['close a']);
  });
});

test('take closes at the pull after its last item', () => {
  const log: string[] = [];
  const helper = logged(log, 'a', [1, 2]).take(1);
  helper.next();
  expect(log).toEqual(['read a']);
  helper.next();
  expect(log).toEqual(['read a', 'close a']);
});

test('flatMap closes the inner iterator first, and refuses strings', () => {
  const log: string[] = [];
  const helper = logged(log, 'outer', [1]).flatMap(() => logged(log, 'inner', [1]));
  helper.next();
  helper.return();
  expect(log.slice(2)).toEqual(['close inner', 'close outer']);
  expect(() => of('ab').flatMap(String).next()).toThrow(TypeError);
});

test('a short last chunk or window leaves the spent source alone', () => {
  const log: string[] = [];
  for (const helper of [logged(log, 'a', [1]).chunks(2), logged(log, 'b', [1]).windows(2, 'allow-partial')]) {
    expect(helper.next().value).toEqual([1]);
    helper.return();
  }
  expect(log).toEqual(['read a', 'read a', 'read b', 'read b']);
});

test('changing a window does not change the next', () => {
  const windows = of(1, 2, 3).windows(2);
  windows.next().value.fill(0);
  expect(windows.next().value).toEqual([2, 3]);
});

test('reduce tells an undefined initial value from none', () => {
  expect(of().reduce(String, undefined)).toBeUndefined();
  expect(() => of().reduce(String)).toThrow(TypeError);
});

test('includes uses SameValueZero, and join skips null and undefined', () => {
  expect([of(NaN).includes(NaN), of(-0).includes(0), of(1, 2).includes(1, 1)]).toEqual([true, true, false]);
  expect(of(null, 0, undefined).join('-')).toBe('-0-');
});

test('from takes strings, and returns real iterators as they are', () => {
  const real = of();
  expect(Iterator.from(real)).toBe(real);
  expect(Iterator.from('a😀').toArray()).toEqual(['a', '😀']);
  expect(() => Iterator.from(1)).toThrow(TypeError);
});

test('zip closes its sources in reverse, and the list that gave a bad one last', () => {
  const log: string[] = [];
  const list = logged(log, 'list', [logged(log, 'a', []), logged(log, 'b', []), 'text']);
  expect(() => Iterator.zip(list)).toThrow(TypeError);
  expect(log.slice(3)).toEqual(['close b', 'close a', 'close list']);
});

test('zip of nothing is empty in every mode', () => {
  for (const mode of ['shortest', 'longest', 'strict']) expect(Iterator.zip([], { mode }).toArray()).toEqual([]);
});

test('zipKeyed takes own enumerable keys of any name, and skips undefined', () => {
  const symbol = Symbol();
  const sources = { __proto__: { inherited: [0] }, ['__proto__']: [1], [symbol]: [2], skipped: undefined };
  const { value } = Iterator.zipKeyed(Object.defineProperty(sources, 'hidden', { value: [3] })).next();
  expect(Object.getPrototypeOf(value)).toBeNull();
  expect(Reflect.ownKeys(value).map((key) => [key, value[key]])).toEqual([
    ['__proto__', 1],
    [symbol, 2],
  ]);
});
