import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createContext, runInContext } from 'node:vm';
import { buildSync } from 'esbuild';

export const ROOT = join(__dirname, '../../..');

/** A built entry as a script. */
export function built(entry: 'index' | 'sync' | 'async'): string {
  return `(function () {${readFileSync(join(ROOT, `dist/polyfill/${entry}.cjs`), 'utf8')}\n})()`;
}

/** What a bundler makes of a module with these contents. */
export function bundled(contents: string, minify = false): string {
  return buildSync({ stdin: { contents, resolveDir: ROOT }, bundle: true, minify, write: false }).outputFiles[0].text;
}

/** core-js as programs load it, which keeps the native methods that pass its own feature tests. */
export const coreJs = (): string =>
  bundled(`import 'core-js/actual/iterator'; import 'core-js/actual/async-iterator';`);

/** Run before core-js, this leaves it no native method to keep, and so none of the engine's faults. */
export const DROP_NATIVE_HELPERS = `
  for (const owner of globalThis.Iterator ? [Iterator, Iterator.prototype] : []) {
    for (const name of Object.getOwnPropertyNames(owner)) {
      if (name !== 'constructor' && typeof owner[name] === 'function') delete owner[name];
    }
  }`;

export interface Realm {
  load(script: string): void;
  /** Copies `fn` into the realm. It can see its arguments and the realm's globals, but no closure. */
  compile<F>(fn: F): F;
  /** Calls such a copy. */
  run<A extends unknown[], R>(fn: (...args: A) => R, ...args: A): R;
}

/** Fresh globals that have run `scripts`, with code generation forbidden as under a Content Security Policy. */
export function createRealm(...scripts: string[]): Realm {
  const context = createContext({}, { codeGeneration: { strings: false } });
  const realm: Realm = {
    load: (script) => void runInContext(script, context),
    compile: (fn) => runInContext(`'use strict'; (${fn})`, context),
    run: (fn, ...args) => realm.compile(fn)(...args),
  };
  // Node 20 and 22 add these to the main realm only.
  realm.run(() => {
    for (const name of ['dispose', 'asyncDispose']) (Symbol as any)[name] ??= Symbol.for(`nodejs.${name}`);
  });
  scripts.forEach(realm.load);
  return realm;
}
