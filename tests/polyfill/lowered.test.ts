// The built entries with their async generators compiled away, in realms that have no host global unless given one.
import { join } from 'node:path';
import { createContext, runInContext } from 'node:vm';
import { buildSync } from 'esbuild';

function lowered(contents) {
  const stdin = { contents, resolveDir: join(__dirname, '../..') };
  return buildSync({ stdin, bundle: true, target: 'es2017', write: false }).outputFiles[0].text;
}

const POLYFILL = lowered("import 'hiterator/polyfill'");
const LIBRARY = lowered("import * as library from 'hiterator'; Object.assign(globalThis, library)");

const ENGINE_PROTOTYPE = 'Object.getPrototypeOf(Object.getPrototypeOf(async function* () {}.prototype))';
const streamOver = (prototype) => `
  globalThis.streamPrototype = ${prototype};
  globalThis.ReadableStream = class {
    [Symbol.asyncIterator] = () => Object.create(Object.create(streamPrototype));
  };`;

const HOSTS = {
  'no web streams': '',
  "the engine's web streams": streamOver(ENGINE_PROTOTYPE),
  'polyfilled web streams': streamOver('{ [Symbol.asyncIterator]() { return this; } }'),
  'web streams that refuse to be made': 'globalThis.ReadableStream = function () { throw new Error("Not here"); }',
};

function realmAfter(...scripts) {
  const context = createContext();
  const evaluate = (code) => runInContext(code, context);
  scripts.forEach(evaluate);
  return evaluate;
}

describe.each(Object.entries(HOSTS))('with %s', (_, host) => {
  test('a chain is an object, and under the polyfill an AsyncIterator', () => {
    expect(realmAfter(host, LIBRARY)('aiter([]) instanceof Object')).toBe(true);
    expect(realmAfter(host, POLYFILL, LIBRARY)('aiter([]) instanceof AsyncIterator')).toBe(true);
  });

  test('the helpers work, and Object.prototype gains none', async () => {
    const KEYS = 'Reflect.ownKeys(Object.prototype).map(String).join()';
    const evaluate = realmAfter(host, POLYFILL, LIBRARY);
    const code = '(async () => { for await (const n of AsyncIterator.from([1]).map((n) => n * 2)) return n; })()';
    expect(await evaluate(code)).toBe(2);
    expect(evaluate(KEYS)).toBe(realmAfter()(KEYS));
  });

  test('a second load replaces nothing', () => {
    const evaluate = realmAfter(host, POLYFILL, 'const first = [AsyncIterator, AsyncIterator.prototype.map]', POLYFILL);
    expect(evaluate('first[0] === AsyncIterator && first[1] === AsyncIterator.prototype.map')).toBe(true);
  });
});

test("the engine's web streams lead to the engine's prototype", () => {
  const evaluate = realmAfter(HOSTS["the engine's web streams"], LIBRARY, POLYFILL);
  expect(evaluate(`AsyncIterator.prototype === ${ENGINE_PROTOTYPE}`)).toBe(true);
  expect(evaluate('aiter([]) instanceof AsyncIterator')).toBe(true);
});

test('the prototype of polyfilled web streams is neither patched nor inherited', () => {
  const evaluate = realmAfter(HOSTS['polyfilled web streams'], LIBRARY, POLYFILL);
  expect(evaluate("'map' in streamPrototype || streamPrototype.isPrototypeOf(aiter([]))")).toBe(false);
});

test('each class has a tag of its own, which an heir may assign over', () => {
  const evaluate = realmAfter(POLYFILL, LIBRARY);
  expect(evaluate('[iter([]), aiter([])].join()')).toBe('[object HIterator],[object HAsyncIterator]');
  expect(evaluate("'use strict'; String(Object.assign(iter([]), { [Symbol.toStringTag]: 'Own' }))")).toBe(
    '[object Own]',
  );
});
