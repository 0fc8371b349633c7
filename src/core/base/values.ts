/** Any user function. The classes carry the real types; inside the pipeline every item is `unknown`. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Callback = (...args: any[]) => unknown;

export function noop(): void {}

export function isObject(value: unknown): value is Record<PropertyKey, unknown> {
  return typeof value === 'object' ? value !== null : typeof value === 'function';
}

export function hasMethod(value: unknown, name: PropertyKey): boolean {
  return isObject(value) && typeof value[name] === 'function';
}

export function hasMethods(value: unknown, names: PropertyKey[]): boolean {
  return names.every((name) => hasMethod(value, name));
}

/** A second parameter that has a default, is a rest or is read from `arguments` does not count towards `length`. */
export function takesOneParameter(fn: Callback): boolean {
  if (fn.length !== 1) return false;
  const text = String(fn);
  if (/^[\w$\s]*=>/.test(text)) return true;
  return !/\barguments\[/.test(text) && !hasSecondParameter(text.slice(text.indexOf('(') + 1));
}

/** `text` is source text that starts just inside a parameter list. */
export function hasSecondParameter(text: string): boolean {
  // Removing the innermost brackets again and again leaves the parameter list with only its own commas.
  for (let before; before !== text;) text = (before = text).replace(/[([{][^()[\]{}]*[)\]}]/g, '_');
  return /^[^)]*,\s*[^\s)]/.test(text);
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return isObject(value) && typeof value.then === 'function';
}

/** Like `Promise.resolve`, but skips the call for a native promise. That saves 5% of an async item's time. */
export function toPromise(value: unknown): Promise<unknown> {
  return (value as object | undefined)?.constructor === Promise ? (value as Promise<unknown>) : Promise.resolve(value);
}

/** Adds a property as a class adds a method: it is not enumerable. */
export function defineHidden(object: object, key: PropertyKey, value: unknown): void {
  Object.defineProperty(object, key, { value, writable: true, configurable: true });
}

export function isPresent(value: unknown): boolean {
  return value !== null && value !== undefined;
}

/** The equality that `Map` and `Set` use. */
export function sameValueZero(a: unknown, b: unknown): boolean {
  return a === b || (a !== a && b !== b);
}

/** A stored error, which may be `undefined`. Calling the function throws it. */
export type Failure = (() => never) & { thrown: unknown };

export function thrower(thrown: unknown): Failure {
  function rethrow(): never {
    throw thrown;
  }
  rethrow.thrown = thrown;
  return rethrow;
}

/** Runs `task` in a microtask. Unlike `queueMicrotask`, this still works under fake timers. */
export function soon(task: () => void): void {
  void Promise.resolve().then(task);
}

/** Hermes lacks the symbol. Babel's async generators and `for await` then use this name. */
export const ASYNC_ITERATOR: typeof Symbol.asyncIterator = Symbol.asyncIterator ?? '@@asyncIterator';

// Where the engine lacks these symbols, compilers of `using` fall back on the registered ones.
export const DISPOSE: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for('Symbol.dispose');
export const ASYNC_DISPOSE: typeof Symbol.asyncDispose = Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose');
