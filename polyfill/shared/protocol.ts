// The specification's abstract operations on iterators, under their own names.

export type Callback = (...args: unknown[]) => unknown;

/** An Iterator Record: `next` is read once, and need not be callable until it is called. */
export interface Source {
  readonly iterator: object;
  readonly next: unknown;
}

/** Stands for "no more items" where any other value is an item. */
export const DONE = Symbol();

const { apply } = Reflect;

export function isObject(value: unknown): value is Record<PropertyKey, unknown> {
  return typeof value === 'object' ? value !== null : typeof value === 'function';
}

export function requireObject(value: unknown, what: string): Record<PropertyKey, unknown> {
  if (isObject(value)) return value;
  throw new TypeError(`${what} must be an object`);
}

export function requireFunction(value: unknown, what: string): Callback {
  if (typeof value === 'function') return value as Callback;
  throw new TypeError(`${what} must be a function`);
}

/** Unlike `method.call(receiver)`, reads nothing from `method`. */
export function call(method: Callback, receiver: unknown): unknown {
  return apply(method, receiver, []);
}

export function getMethod(value: unknown, key: string | symbol): Callback | undefined {
  const method = (value as Record<PropertyKey, unknown>)[key];
  return method === undefined || method === null ? undefined : requireFunction(method, String(key));
}

export function getIteratorDirect(value: unknown): Source {
  const iterator = requireObject(value, 'An iterator');
  return { iterator, next: iterator.next };
}

export function requireIteratorMethod(iterable: unknown, what: string): Callback {
  const method = getMethod(requireObject(iterable, what), Symbol.iterator);
  if (method) return method;
  throw new TypeError(`${what} must be iterable`);
}

export function getIterator(iterable: unknown, what: string): Source {
  return getIteratorDirect(call(requireIteratorMethod(iterable, what), iterable));
}

/** Opens an iterable or a bare iterator. Callers decide beforehand whether a string is allowed. */
export function getIteratorFlattenable(value: unknown): Source {
  const method = getMethod(value, Symbol.iterator);
  return getIteratorDirect(method ? call(method, value) : value);
}

export function callNext(source: Source): unknown {
  return call(requireFunction(source.next, "An iterator's next"), source.iterator);
}

/** Calls `return`, or answers for an iterator that has none. */
export function callReturn(iterator: object): unknown {
  const method = getMethod(iterator, 'return');
  return method ? call(method, iterator) : { value: undefined, done: true };
}

export function requireResult(result: unknown): { done?: unknown; value?: unknown } {
  return requireObject(result, 'An iterator result');
}

/** Advances without reading the value, and says whether there was one. */
export function step(source: Source): boolean {
  return !requireResult(callNext(source)).done;
}

/** The next item, or `DONE`. */
export function stepValue(source: Source): unknown {
  const result = requireResult(callNext(source));
  return result.done ? DONE : result.value;
}

export function close(iterator: object): void {
  requireResult(callReturn(iterator));
}

export function closeAndThrow(iterator: object, error: unknown): never {
  try {
    callReturn(iterator);
  } catch {
    // The first error wins.
  }
  throw error;
}

type Sources = readonly (Source | undefined)[];

/** Closes from last to first, skipping gaps, and returns the errors. One failure does not stop the rest. */
function closeEach(sources: Sources): unknown[] {
  const errors: unknown[] = [];
  for (let index = sources.length - 1; index >= 0; index--) {
    const source = sources[index];
    try {
      if (source) close(source.iterator);
    } catch (error) {
      errors.push(error);
    }
  }
  return errors;
}

export function closeAll(sources: Sources): void {
  const errors = closeEach(sources);
  if (errors.length > 0) throw errors[0];
}

export function closeAllAndThrow(sources: Sources, error: unknown): never {
  closeEach(sources);
  throw error;
}
