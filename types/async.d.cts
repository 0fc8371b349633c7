/// <reference lib="es2018.asyncgenerator" />
/// <reference lib="es2015.iterable" />
/* eslint-disable @typescript-eslint/no-unused-vars -- Merged declarations must have the same type parameters. */

export {};

type Awaitable<T> = T | PromiseLike<T>;

type AsyncSource<T> = AsyncIterable<T> | Iterable<Awaitable<T>> | globalThis.AsyncIterator<T> | globalThis.Iterator<T>;

type AsyncHelper<T> = AsyncIteratorObject<T, undefined, unknown>;

// Only a class can have an abstract `next`, and a global one would clash with the `AsyncIterator` interface.
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging
declare abstract class AbstractAsyncIterator<T, TReturn = undefined, TNext = unknown> {
  abstract next(value?: TNext): Promise<IteratorResult<T, TReturn>>;
}

// eslint-disable-next-line @typescript-eslint/no-empty-object-type
interface AbstractAsyncIterator<T, TReturn, TNext> extends AsyncIteratorObject<T, TReturn, TNext> {}

type AbstractConstructor = typeof AbstractAsyncIterator;

declare global {
  interface AsyncIteratorObject<T, TReturn, TNext> {
    /** Yields what `mapper` gives for each item, awaited. */
    map<U>(mapper: (value: T, index: number) => U): AsyncHelper<Awaited<U>>;

    /** Yields the items that pass. */
    filter<S extends T>(predicate: (value: T, index: number) => value is S): AsyncHelper<S>;
    filter(predicate: (value: T, index: number) => unknown): AsyncHelper<T>;

    /** Yields the first `limit` items, and closes the source at the pull after them. */
    take(limit: number): AsyncHelper<T>;

    /** Yields the items after the first `count`. */
    drop(count: number): AsyncHelper<T>;

    /** Yields the items of each iterable or iterator that `mapper` gives. A string is an error. */
    flatMap<U>(mapper: (value: T, index: number) => Awaitable<AsyncSource<U> & object>): AsyncHelper<U>;

    /** Folds the items, starting from `initial` or else from the first item. */
    reduce(reducer: (accumulator: T, value: T, index: number) => Awaitable<T>): Promise<T>;
    reduce(reducer: (accumulator: T, value: T, index: number) => Awaitable<T>, initial: T): Promise<T>;
    reduce<U>(reducer: (accumulator: U, value: T, index: number) => Awaitable<U>, initial: U): Promise<U>;

    /** Collects the items. */
    toArray(): Promise<T[]>;

    /** Calls `visit` for each item, and awaits it before reading the next. */
    forEach(visit: (value: T, index: number) => unknown): Promise<void>;

    /** Whether an item passes. Stops at the first that does. */
    some(predicate: (value: T, index: number) => unknown): Promise<boolean>;

    /** Whether all items pass. Stops at the first that does not. */
    every(predicate: (value: T, index: number) => unknown): Promise<boolean>;

    /** The first item that passes. */
    find<S extends T>(predicate: (value: T, index: number) => value is S): Promise<S | undefined>;
    find(predicate: (value: T, index: number) => unknown): Promise<T | undefined>;
  }

  interface IteratorObject<T, TReturn, TNext> {
    /** An async iterator over the same items, each awaited. */
    toAsync(): AsyncHelper<Awaited<T>>;
  }

  interface AsyncIteratorConstructor extends AbstractConstructor {
    /** Gives the helpers to any iterable or iterator, sync or async. */
    from<T>(source: AsyncSource<T>): AsyncHelper<T>;
  }

  var AsyncIterator: AsyncIteratorConstructor;
}
