// Makes the two classes real iterators, by putting them under the engine's own prototypes.
import { ASYNC_ITERATOR, defineHidden } from '../base/values';

const { getPrototypeOf } = Object;

export function inheritFromIterator(prototype: object): void {
  adopt(prototype, getPrototypeOf(getPrototypeOf([].values())), 'HIterator');
}

export function inheritFromAsyncIterator(prototype: object): void {
  const parent =
    enginePrototypeOf(async function* () {}) ??
    // A compiler may have rewritten that generator, but cannot rewrite a web stream's iterator.
    enginePrototypeOf(() => (new ReadableStream() as unknown as AsyncIterable<unknown>)[Symbol.asyncIterator]()) ??
    (globalThis as { AsyncIterator?: { prototype: object } }).AsyncIterator?.prototype;
  adopt(prototype, parent ?? Object.prototype, 'HAsyncIterator');

  if (!Symbol.asyncIterator) defineHidden(prototype, ASYNC_ITERATOR, itself);
}

function itself(this: object): object {
  return this;
}

/** The root prototype of the iterator that `open` returns, unless `open` throws or that prototype is not native. */
function enginePrototypeOf(open: () => object): object | undefined {
  try {
    let root = open();
    while (getPrototypeOf(root) !== Object.prototype) root = getPrototypeOf(root);
    return String(Reflect.get(root, Symbol.asyncIterator)).includes('[native code]') ? root : undefined;
  } catch {
    return undefined;
  }
}

function adopt(prototype: object, parent: object, tag: string): void {
  Object.setPrototypeOf(prototype, parent);
  // Vue wraps an object with no tag in a proxy, through which private fields cannot be read.
  defineHidden(prototype, Symbol.toStringTag, tag);
}
