// Checks what a user's callbacks return.
import { iter, tuple } from 'hiterator';
import { isDate } from '../collections/kinds';
import { isObject, isThenable, noop, type Callback } from '../core/base/values';

/** Throws if the value is a likely mistake. */
export type Check = (value: unknown) => void;

/** Shows each result of `callback` to `check`. On an async chain, that is the result of its promise. */
export function watch(callback: unknown, isAsync: boolean, check: Check): unknown {
  if (typeof callback !== 'function') return callback;
  const checked = (result: unknown): unknown => (check(result), result);
  const watched: Callback = (...args) => {
    const result = callback(...args);
    const isPromise = isAsync && isThenable(result) && !(Symbol.asyncIterator in result);
    return isPromise ? Promise.resolve(result).then(checked) : checked(result);
  };
  // The method may refuse a callback by these.
  return Object.defineProperties(watched, {
    length: { value: callback.length },
    [Symbol.toStringTag]: { value: Reflect.get(callback, Symbol.toStringTag) },
  });
}

export function noPromise(method: string): Check {
  return (result) => {
    if (!isThenable(result)) return;
    // This error says more than that promise's would, if it went unhandled.
    if (result instanceof Promise) result.catch(noop);
    throw new TypeError(`${method}: the callback returned a promise, which a sync chain does not await. Use aiter`);
  };
}

export function noPlainArray(method: string): Check {
  return function check(key) {
    if (!Array.isArray(key)) return;
    // Only a tuple is the same key as another with its parts.
    if (iter([key]).isSubsetOf([tuple(...key)])) return key.forEach(check);
    throw new TypeError(`${method}: the key is a plain array, which matches only itself. Use tuple(...)`);
  };
}

export function noString(method: string): Check {
  return (source) => {
    if (typeof source !== 'string') return;
    throw new TypeError(`${method}: a string is read letter by letter. Pass [text] for one item, or iter(text)`);
  };
}

/** Watches one column of keys. A part of an array key is compared only with those that follow the same parts. */
export function noNullAmongNumbers(method: string): Check {
  const kindsAfter = iter<string>([]).toIndexedItems((): unknown => undefined);
  const check = (key: unknown, before: unknown[]): void => {
    if (Array.isArray(key)) return key.forEach((part, at) => check(part, [...before, tuple(...key.slice(0, at))]));
    const isNumber = typeof key === 'number' || typeof key === 'bigint' || (isObject(key) && isDate(key));
    if (!isNumber && key !== null) return;
    const [place, kind] = [tuple(...before), isNumber ? 'number' : 'null'];
    if ((kindsAfter.get(place) ?? kind) !== kind) {
      throw new TypeError(
        `${method}: null would count as 0 among numbers or dates. Sort with nulls: 'first' or 'last'`,
      );
    }
    kindsAfter.set(place, kind);
  };
  return (key) => check(key, []);
}
