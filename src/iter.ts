import type { Callback } from './core/base/values';
import { checkFunction } from './core/kit/checks';
import { expose, start, type HIterator, type Reusable } from './HIterator';
import { range } from './sources/range';
import { repeat } from './sources/repeat';
import { successors } from './sources/successors';
import { walk } from './sources/walk';
import { wrapFunction } from './sources/wrap';
import type { AnyReturn, ArgumentsOf, ItemOf, IteratorOrIterable, UseAiter, Visit, WalkOptions } from './types';

/** The type of `iter`: a function, and the sources that it makes. */
type Iter = {
  /**
   * Returns a chain over `source`. It opens the source at once, and reads nothing until the chain is read.
   * @param source Any iterable, including a string, or any object with a `next()` method. An array is read live, as
   * `for…of` reads it.
   * @throws `TypeError` for an async source or a promise: use `aiter`.
   * @throws `TypeError` for a plain object: use `Object.entries`. For an observable, such as an RxJS `Subject`, use
   * `aiter.channel`.
   * @example
   * iter([1, 2, 3]).filter((n) => n > 1).toArray(); // => [2, 3]
   * @category Create
   */
  <T, TReturn = AnyReturn, TNext = unknown>(
    source: Iterator<T, TReturn, TNext> | Iterable<T>,
  ): HIterator<T, TReturn, TNext>;
  // For chains, whose TReturn and TNext the first signature loses, and then for unions of sources.
  <T, TReturn, TNext>(source: HIterator<T, TReturn, TNext>): HIterator<T, TReturn, TNext>;
  <S extends IteratorOrIterable<unknown>>(source: S): HIterator<ItemOf<S>>;
  // With four signatures the compiler reports only the last, which names the remedy.
  <S extends IteratorOrIterable<unknown> | UseAiter>(source: S): HIterator<ItemOf<S>>;

  /**
   * Yields the numbers from `start` up to `stop`.
   * @param start The first number. With one argument, it is 0.
   * @param stop The end, which is not yielded. It may be infinite.
   * @param step The default is 1, or -1 if `stop` is less than `start`.
   * @throws `RangeError` if an argument is `NaN`, if `start` or `step` is infinite, or if `step` is 0.
   * @example
   * iter.range(3).toArray(); // => [0, 1, 2]
   * iter.range(10, 0, -5).toArray(); // => [10, 5]
   * @category Create
   */
  range(stop: number): HIterator<number>;
  range(start: number, stop: number, step?: number): HIterator<number>;

  /**
   * Yields the same item again and again.
   * @param times How many times to yield it. By default, the chain never ends.
   * @throws `RangeError` if `times` is negative or `NaN`.
   * @example
   * iter.repeat('a', 2).toArray(); // => ['a', 'a']
   * @category Create
   */
  repeat<T>(item: T, times?: number): HIterator<T>;

  /**
   * Yields `first`, then `next(first)`, and so on, until a value is `null` or `undefined`.
   * @example
   * iter.successors(1, (n) => (n < 8 ? n * 2 : null)).toArray(); // => [1, 2, 4, 8]
   * @category Create
   */
  successors<T>(first: T | null | undefined, next: (value: T, index: number) => T | null | undefined): HIterator<T>;

  /**
   * Visits every node of a tree, which may have any depth.
   *
   * Memory: the current node's ancestors and their children, or for `'breadth'` a whole level and its ancestors.
   * @param children Returns the children of a node, or nothing for a leaf. It is called only when those children are
   * needed.
   * @param options `order` is `'pre'` (the default), `'post'` or `'breadth'`.
   * @returns A chain with a `{ node, parent, depth }` for each node.
   * @example
   * iter.walk(1, (n) => (n < 3 ? [2 * n, 2 * n + 1] : [])).map((visit) => visit.node).toArray(); // => [1, 2, 4, 5, 3]
   * @category Create
   */
  walk<T>(
    root: T,
    children: (node: T, index: number) => IteratorOrIterable<T> | null | undefined,
    options?: WalkOptions,
  ): HIterator<Visit<T>>;

  /**
   * Returns an iterable that can be read many times, because it calls `factory` for each new pass.
   * @example
   * const evens = iter.reusable(() => iter.range(0, 6, 2));
   * [...evens, ...evens]; // => [0, 2, 4, 0, 2, 4]
   * @category Create
   */
  reusable<T>(factory: () => IteratorOrIterable<T>): Reusable<T>;
};

/** Call it to create a chain over an iterable or an iterator. Its methods, such as `iter.range`, create other sources. */
export const iter = function iter(source: unknown): unknown {
  return start(source, 'iter');
} as Iter;

iter.range = (from: number, stop?: number, step?: number) => expose('range', range(from, stop, step));
iter.repeat = (item, times) => expose('repeat', repeat(item, times));
iter.successors = (first, next) => expose('successors', successors(first, next, false));
iter.walk = (root, children, options) => expose('walk', walk(root, children, options, false));
iter.reusable = (factory) => {
  checkFunction(undefined, 'reusable', factory);
  return { [Symbol.iterator]: () => start(factory(), 'reusable') };
};

/**
 * Turns a generator function into a function that returns a chain.
 * @returns A function that calls `fn` with the same `this` and the same arguments.
 * @example
 * const letters = wrap(function* (word: string) {
 *   yield* word;
 * });
 * letters('hi').join('-'); // => 'h-i'
 * @category Create
 */
export function wrap<This, Args extends unknown[], T, TReturn, TNext>(
  fn: (this: This, ...args: Args) => Iterator<T, TReturn, TNext> | Iterable<T>,
): (this: This, ...args: Args) => HIterator<T, TReturn, TNext>;
// The type arguments of iterator-helper. The signature above has no defaults, so that three arguments select this one.
export function wrap<T, Fn, Result>(
  fn: (...args: never) => Result & IteratorOrIterable<T>,
): (...args: ArgumentsOf<Fn>) => HIterator<T>;
export function wrap(fn: Callback): Callback {
  return wrapFunction('wrap', fn, (source) => start(source, 'wrap'));
}
