import { named } from '../shared/intrinsics';
import { type Callback, isObject } from '../shared/protocol';

const { getPrototypeOf } = Object;

declare const ReadableStream: new () => AsyncIterable<unknown>;

/** Hermes lacks the symbol. Babel's async generators and `for await` then use this name. */
export const ASYNC_ITERATOR: typeof Symbol.asyncIterator = Symbol.asyncIterator ?? '@@asyncIterator';

/** The root of the iterator that `open` returns, unless it fails, or a compiler or a polyfill made that root. */
function enginePrototypeOf(open: () => object): object | undefined {
  try {
    let root = open();
    while (getPrototypeOf(root) !== Object.prototype) root = getPrototypeOf(root);
    return String(Reflect.get(root, ASYNC_ITERATOR)).includes('[native code]') ? root : undefined;
  } catch {
    return undefined;
  }
}

const previous: unknown = Reflect.get(globalThis, 'AsyncIterator');

/** The prototype of the `AsyncIterator` that was here before the polyfill. */
export const previousPrototype = isObject(previous) && isObject(previous.prototype) ? previous.prototype : undefined;

/** The engine's own, which native async generators inherit from. Where that cannot be reached, a stand-in. */
export const AsyncIteratorPrototype = (enginePrototypeOf(async function* () {}) ??
  // A compiler may have rewritten that generator, but cannot rewrite a web stream's iterator.
  enginePrototypeOf(() => new ReadableStream()[ASYNC_ITERATOR]()) ??
  previousPrototype ??
  {}) as Record<PropertyKey, unknown>;

/** What makes the engine's prototype iterable, for a stand-in. */
export const asyncIteration = {
  [ASYNC_ITERATOR](this: object): object {
    return this;
  },
};

/** Wraps each `async` method in place. A built-in is an ordinary function, and SES's `lockdown()` refuses any other. */
export function makeMethodsOrdinary(owner: object): object {
  for (const key of Reflect.ownKeys(owner)) {
    const method: Callback = Reflect.get(owner, key);
    const { ordinary } = {
      ordinary(this: unknown, ...args: unknown[]): unknown {
        return Reflect.apply(method, this, args);
      },
    };
    Object.defineProperty(ordinary, 'length', { value: method.length });
    Reflect.set(owner, key, named(method.name, ordinary));
  }
  return owner;
}
