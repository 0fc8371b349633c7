import { execFileSync } from 'node:child_process';
import { rollup } from 'rollup';
import { built, bundled, coreJs, createRealm, ROOT } from './support/realm';

const CORE_JS = coreJs();

// These are copied into a realm, where the names are its globals.
declare const Iterator: any;
declare const AsyncIterator: any;

function everyProperty(): unknown[] {
  return [Iterator, Iterator.prototype, AsyncIterator, AsyncIterator.prototype].flatMap((owner) => [
    owner,
    ...Reflect.ownKeys(owner).flatMap((key) => Object.values(Object.getOwnPropertyDescriptor(owner, key)!)),
  ]);
}

function freezeIteratorPrototype(): void {
  Object.freeze(Object.getPrototypeOf(Object.getPrototypeOf([].values())));
}

function runNode(inputType: 'module' | 'commonjs', script: string): unknown {
  const args = ['--disallow-code-generation-from-strings', `--input-type=${inputType}`, '--eval', script];
  return JSON.parse(execFileSync(process.execPath, args, { cwd: ROOT, encoding: 'utf8' }));
}

describe.each([
  ['hiterator/polyfill', ['function', 'function']],
  ['hiterator/polyfill/sync', ['function', 'undefined']],
  ['hiterator/polyfill/async', ['undefined', 'function']],
])('%s', (entry, expected) => {
  // An engine may have `chunks` already, so the scripts remove it first.
  const reset = 'delete Object.getPrototypeOf(Object.getPrototypeOf([].values())).chunks';
  const installed = '[typeof [].values().chunks, typeof (async function* () {})().map]';
  const report = `console.log(JSON.stringify([Object.keys(exported), ${installed}]))`;

  function installedBy(script: string): unknown {
    return createRealm(reset, script).run(() => [typeof ([].values() as any).chunks, typeof globalThis.AsyncIterator]);
  }

  test('installs its part and exports nothing, by import and by require', () => {
    expect(runNode('module', `${reset}; const exported = await import('${entry}'); ${report}`)).toEqual([[], expected]);
    expect(runNode('commonjs', `${reset}; const exported = require('${entry}'); ${report}`)).toEqual([[], expected]);
  });

  test("survives esbuild's tree shaking", () => {
    expect(installedBy(bundled(`import '${entry}'`, true))).toEqual(expected);
  });

  test("survives rollup's tree shaking", async () => {
    const { exports } = require('../../package.json');
    const build = await rollup({ input: `${ROOT}/${exports[entry.replace('hiterator', '.')].import.default}` });
    const { output } = await build.generate({ format: 'iife' });
    expect(installedBy(output[0].code)).toEqual(expected);
  });
});

test('loading again replaces nothing', () => {
  const realm = createRealm(built('sync'), built('async'));
  const before = realm.run(everyProperty);
  realm.load(built('index'));
  expect(realm.run(everyProperty).filter((part, index) => part !== before[index])).toEqual([]);
});

describe('an existing method', () => {
  /** Wraps one method, loads the polyfill again, and says whether the wrapper is still there. */
  function isKept(name: string, wrap: (right: any) => unknown): boolean {
    const realm = createRealm(built('sync'));
    const owner = realm.run((name) => (name in Iterator ? Iterator : Iterator.prototype), name);
    const wrapper = (owner[name] = realm.run(wrap, owner[name]));
    realm.load(built('sync'));
    return owner[name] === wrapper;
  }

  const CHECKED = 'map filter take drop flatMap reduce forEach some every find chunks windows includes join'.split(' ');

  test.each([...CHECKED, 'toArray', 'from', 'concat', 'zip', 'zipKeyed'])('is kept if right: %s', (name) => {
    const forwarding = (right: any) =>
      function (this: unknown, ...args: unknown[]) {
        return right.apply(this, args);
      };
    expect(isKept(name, forwarding)).toBe(true);
  });

  test.each(CHECKED)('is replaced if a bad argument leaves the source open: %s', (name) => {
    const neverClosing = (right: any) =>
      function (this: any, ...args: unknown[]) {
        return right.apply({ next: () => this.next() }, args);
      };
    expect(isKept(name, neverClosing)).toBe(false);
  });

  test('is replaced if it accepts an unsafe limit', () => {
    const clamping = (right: any) =>
      function (this: unknown, limit: number) {
        return right.call(this, Math.min(limit, Number.MAX_SAFE_INTEGER));
      };
    expect(isKept('take', clamping)).toBe(false);
  });

  test("lends its helpers' prototype to the methods that are added", () => {
    const realm = createRealm(built('sync'));
    realm.run(() => delete Iterator.prototype.chunks);
    realm.load(built('sync'));
    const [kept, added] = realm.run(() => [Iterator.from([]).map(String), Iterator.from([1, 2, 3]).chunks(2)]);
    expect(Object.getPrototypeOf(added)).toBe(Object.getPrototypeOf(kept));
    expect(kept.next.call(added).value).toEqual([1, 2]);
  });
});

describe('a frozen Iterator.prototype', () => {
  test.each(['index', 'sync', 'async'] as const)('makes %s throw one clear error and change nothing', (entry) => {
    const realm = createRealm('delete Object.getPrototypeOf(Object.getPrototypeOf([].values())).chunks');
    const observe = () => [typeof Iterator, typeof AsyncIterator, 'map' in (async function* () {})()];
    realm.run(freezeIteratorPrototype);
    const before = realm.run(observe);
    expect(() => realm.load(built(entry))).toThrow(/^hiterator\/polyfill cannot install .* is frozen/);
    expect(realm.run(observe)).toEqual(before);
  });

  test('is accepted when nothing is missing', () => {
    const realm = createRealm(built('index'));
    realm.run(freezeIteratorPrototype);
    realm.load(built('index'));
    expect(realm.run(() => Iterator.from('ab').join('-'))).toBe('a-b');
  });
});

describe('beside core-js', () => {
  test.each([
    ['before', [built('index'), CORE_JS]],
    ['after', [CORE_JS, built('index')]],
  ])('native async generators get the helpers when the polyfill loads %s it', async (_, scripts) => {
    const items = createRealm(...scripts).run(() => {
      const generator: any = (async function* () {
        yield* [1, 2];
      })();
      return generator.flatMap((n: number) => Iterator.from([n, -n]).toAsync()).toArray();
    });
    expect(await items).toEqual([1, -1, 2, -2]);
  });

  test("objects made by core-js's AsyncIterator stay instances", () => {
    const realm = createRealm(CORE_JS);
    const early = realm.run(() => AsyncIterator.from([]));
    realm.load(built('index'));
    expect(early).toBeInstanceOf(realm.run(() => AsyncIterator));
  });
});

test('every method is an ordinary function that is no constructor, as built-ins are', () => {
  const owners = createRealm(built('index')).run(() =>
    [Iterator, AsyncIterator].flatMap((Class) => {
      const wrapper = Class.from({ next() {} });
      return [Class, Class.prototype, Object.getPrototypeOf(wrapper), Object.getPrototypeOf(wrapper.take(1))];
    }),
  );
  const methods = owners
    .flatMap((owner) => Reflect.ownKeys(owner).flatMap((key) => (key === 'constructor' ? [] : [owner[key]])))
    .filter((value) => typeof value === 'function');
  const isOrdinary = (method) => Object.prototype.toString.call(method) === '[object Function]' && !method.prototype;
  expect(methods.length).toBeGreaterThan(40);
  expect(methods.filter((method) => !isOrdinary(method))).toEqual([]);
});
