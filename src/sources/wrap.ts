import type { Callback } from '../core/base/values';
import { checkFunction } from '../core/kit/checks';

/** Makes a function that passes the result of `fn` through `toChain`, and looks like `fn` in stack traces. */
export function wrapFunction(method: string, fn: Callback, toChain: (source: unknown) => unknown): Callback {
  checkFunction(undefined, method, fn);
  function wrapped(this: unknown, ...args: unknown[]): unknown {
    return toChain(fn.apply(this, args));
  }
  return Object.defineProperties(wrapped, { name: { value: fn.name }, length: { value: fn.length } });
}
