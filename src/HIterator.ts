import { DISPOSE, type Callback } from './core/base/values';
import { origin, Stage } from './core/chain/stage';
import { inheritFromIterator } from './core/drivers/intrinsics';
import { drain, finish, finishAndThrow, next } from './core/drivers/syncDriver';
import { HAsyncIterator } from './HAsyncIterator';
import * as op from './allOperators';
import { open, STAGE } from './sources/open';
import { missingNext, subclassStage, watchReturn } from './sources/subclass';
import { INSPECT, MethodCall, show, TRAIL, trailOf, type Trail } from './trail';
import type {
  AnyReturn,
  Chunk,
  Copies,
  ErrorHandler,
  Flat,
  ItemOf,
  IteratorOrIterable,
  Joined,
  KeyOrderOptions,
  LinesOptions,
  MatchOptions,
  Polyfilled,
  Positioned,
  Settled,
  SortByOptions,
  SortOptions,
  SyncCallback,
  TakeWhileOptions,
  Truthy,
  UseAiter,
  WeightOptions,
  WindowOf,
} from './types';

/** A custom operator, for `pipe`: a function from a chain of `T` to any source of `R`. */
export type Operator<T, R> = (items: HIterator<T>) => IteratorOrIterable<R>;

/** A chain that can return its next result without consuming it. */
export interface Peekable<T, TReturn = AnyReturn, TNext = unknown> extends HIterator<T, TReturn, TNext> {
  /** Returns the result that `next()` will return, without consuming it. */
  peek(): IteratorResult<T, TReturn>;
}

/** An iterable that starts a new chain for each pass. */
export interface Reusable<T> {
  [Symbol.iterator](): HIterator<T>;
}

/**
 * A lazy chain of items that can be read once. Call `iter` to create one.
 *
 * To write a source of your own, extend this class, call `super()` and define `next()`. Also define `return()` if the
 * source holds a resource. To add methods to a chain over an existing source, extend `HChain`.
 * @example
 * class Countdown extends HIterator<number> {
 *   left = 3;
 *   next(): IteratorResult<number> {
 *     return this.left > 0 ? { value: this.left--, done: false } : { value: undefined, done: true };
 *   }
 * }
 * new Countdown().join(' '); // => '3 2 1'
 */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging -- The prototype has what the interface adds.
export class HIterator<out T = unknown, TReturn = AnyReturn, TNext = unknown> implements Iterator<T, TReturn, TNext> {
  /** Absent from a subclass that makes its own items. */
  readonly #stage: Stage | undefined;
  #trail: Trail | undefined;

  /**
   * Creates a chain over `source`, as `iter` does.
   * @param source A subclass that defines `next()` passes none.
   * @example
   * new HIterator([1, 2]).toArray(); // => [1, 2]
   * @category Create
   */
  constructor(source?: Iterator<T, TReturn, TNext> | Iterable<T>) {
    if (source instanceof Stage) {
      this.#stage = source;
    } else {
      if (source !== undefined || new.target === HIterator) {
        this.#stage = open(source, 'HIterator', false);
        this.#trail = trailOf(source);
      }
      watchReturn(this, base);
    }
  }

  /**
   * Returns a chain over `source`, as `iter` does.
   * @example
   * HIterator.from('ab').toArray(); // => ['a', 'b']
   * @category Create
   */
  static from<T, TReturn = AnyReturn, TNext = unknown>(
    source: Iterator<T, TReturn, TNext> | Iterable<T>,
  ): HIterator<T, TReturn, TNext>;
  static from<T, TReturn, TNext>(source: HIterator<T, TReturn, TNext>): HIterator<T, TReturn, TNext>;
  static from<S extends IteratorOrIterable<unknown>>(source: S): HIterator<ItemOf<S>>;
  static from<S extends IteratorOrIterable<unknown> | UseAiter>(source: S): HIterator<ItemOf<S>>;
  static from(source: unknown): unknown {
    return start(source, 'HIterator.from');
  }

  /**
   * Returns an async chain over a sync source, as `iter(source).toAsyncIterator()` does.
   * @example
   * await HIterator.toAsyncIterator([1, 2]).toArray(); // => [1, 2]
   * @category Create
   */
  static toAsyncIterator<T, TReturn = AnyReturn, TNext = unknown>(
    source: Iterator<T, TReturn, TNext> | Iterable<T>,
  ): HAsyncIterator<Awaited<T>, TReturn, TNext> {
    return new HAsyncIterator(start<Awaited<T>, TReturn, TNext>(source, 'toAsyncIterator'));
  }

  /**
   * The stage that methods build on.
   * @internal
   */
  [STAGE](isForClosing = false): Stage {
    const stage = this.#stage;
    if (stage !== undefined && this.next === base.next && this.return === base.return) return stage;
    return subclassStage(this, base, false, stage !== undefined, isForClosing);
  }

  /**
   * A subclass that makes its own items is its own source.
   * @internal
   */
  get [TRAIL](): Trail {
    return this.#trail ?? Object.getPrototypeOf(this);
  }

  /** @internal */
  set [TRAIL](trail: Trail) {
    this.#trail = trail;
  }

  /** @internal */
  [INSPECT](): string | this {
    // A subclass that makes its own items keeps its state in its fields, which are then shown as usual.
    return #stage in this && this.#stage ? show(this, this[TRAIL], this[STAGE](true)) : this;
  }

  // Iterator protocol

  /**
   * Reads one item.
   * @param value Passed to the source's `next`, so a generator receives it as the result of its `yield`.
   * @returns `{ value, done: false }` for an item. At the end, `done` is `true`, and `value` is the return value of a
   * generator source.
   * @example
   * iter([1]).next(); // => { value: 1, done: false }
   * @category Iterator protocol
   */
  next(value?: TNext): IteratorResult<T, TReturn> {
    if (this.#stage === undefined) throw missingNext(this);
    return next(this.#stage, value, false);
  }

  /**
   * Closes the chain and its sources. An array has nothing to close, so a chain over an array with no adapter can still
   * be read afterwards.
   * @param value Becomes the `value` of the result. If the chain has no adapter, it is passed to the source's `return`,
   * whose result is returned.
   * @example
   * const items = iter([1, 2]).map(String);
   * items.return();
   * items.next(); // => { value: undefined, done: true }
   * @category Iterator protocol
   */
  return(value?: TReturn): IteratorResult<T, TReturn> {
    return finish(this.#stage, value);
  }

  /**
   * Calls the source's `throw` method, if the source has one and the chain has no adapter. Otherwise it closes the
   * chain and throws `error`.
   * @param error The value to throw.
   * @returns The result of the source's `throw`.
   * @example
   * function* patient() {
   *   try {
   *     yield 'working';
   *   } catch {
   *     yield 'recovered';
   *   }
   * }
   * const items = iter(patient());
   * items.next();
   * items.throw(new Error()); // => { value: 'recovered', done: false }
   * @category Iterator protocol
   */
  throw(error?: unknown): IteratorResult<T, TReturn> {
    const stage = this.#stage;
    return stage && origin(stage)?.acceptsThrow ? next(stage, error, true) : finishAndThrow(this[STAGE](true), error);
  }

  /**
   * Returns the chain itself, for `for…of` and spreading. Leaving a loop early closes the chain.
   * @example
   * [...iter([1, 2]).map(String)]; // => ['1', '2']
   * @category Iterator protocol
   */
  [Symbol.iterator](): this {
    watchReturn(this, base);
    return this;
  }

  /**
   * Closes the chain at the end of a `using` block.
   * @example
   * const items = iter([1, 2]).map(String);
   * {
   *   using scoped = items;
   *   scoped.next();
   * }
   * items.next(); // => { value: undefined, done: true }
   * @category Iterator protocol
   */
  [DISPOSE](): void {
    finish(this[STAGE](true), undefined);
  }

  // Transform

  /**
   * Calls `fn` on each item, and yields the results.
   * @example
   * iter([1, 2, 3]).map((n) => n * 2).toArray(); // => [2, 4, 6]
   * @category Transform
   */
  map<R>(fn: (value: T, index: number) => R): HIterator<R, TReturn, TNext>;
  // An `IteratorObject`'s `map`, `filter`, `take` and `drop` lose the return value. A signature that leaves it open lets
  // any chain pass for one. This one serves a union of chains too, and the next keeps `bind` and `call` as precise.
  map<R, S, V extends ItemOf<S>>(this: S, fn: (value: NoInfer<V>, index: number) => R): HIterator<R>;
  map<R>(fn: (value: T, index: number) => R): HIterator<R, TReturn, TNext>;
  map(fn: Callback): unknown {
    return after(this, 'map', op.map(this[STAGE](), fn));
  }

  /**
   * Calls `fn` on each item, and yields the results that are not `null` or `undefined`.
   * @example
   * iter(['a1', 'b', 'c0']).filterMap((text) => text[1]).toArray(); // => ['1', '0']
   * @category Transform
   */
  filterMap<R>(fn: (value: T, index: number) => R): HIterator<NonNullable<R>, TReturn, TNext> {
    return after(this, 'filterMap', op.filterMap(this[STAGE](), fn));
  }

  /**
   * Calls `fn` on each item, and yields the outcome of each call, so that an item that fails does not end the chain.
   * @returns A chain of `{ status: 'fulfilled', value }` and `{ status: 'rejected', reason }`, as in
   * `Promise.allSettled`.
   * @example
   * iter(['1', '{']).mapSettled((text) => JSON.parse(text)).map((result) => result.status).toArray();
   * // => ['fulfilled', 'rejected']
   * @category Transform
   */
  mapSettled<R>(fn: (value: T, index: number) => R): HIterator<Settled<R>, TReturn, TNext> {
    return after(this, 'mapSettled', op.mapSettled(this[STAGE](), fn));
  }

  /**
   * Calls `fn` on each item, and yields the items of each result that is an iterable or an iterator. Strings and other
   * results are yielded whole.
   * @example
   * iter([1, 2]).flatMap((n) => [n, n * 10]).toArray(); // => [1, 10, 2, 20]
   * @category Transform
   */
  flatMap<R>(fn: (value: T, index: number) => R): HIterator<Flat<R>>;
  flatMap<R>(fn: (value: T, index: number) => R | IteratorOrIterable<R>): HIterator<R>;
  flatMap(fn: Callback): unknown {
    return after(this, 'flatMap', op.flatMap(this[STAGE](), fn));
  }

  /**
   * Flattens the items that are iterables or iterators. Strings and other items are yielded whole.
   * @param depth How many levels to flatten. The default is 1.
   * @throws `RangeError` if `depth` is negative or `NaN`.
   * @example
   * iter([[1, [2]], 'ab']).flat().toArray(); // => [1, [2], 'ab']
   * @category Transform
   */
  flat<Depth extends number = 1>(depth?: Depth): HIterator<Flat<T, Depth>> {
    return after(this, 'flat', op.flat(this[STAGE](), depth));
  }

  /**
   * Calls `reducer` on each item as `reduce` does, and yields the accumulator after each call.
   * @param initial The first accumulator, which is not yielded. Without it, the first item is the first accumulator,
   * and is yielded.
   * @example
   * iter([1, 2, 3]).scan((total, n) => total + n, 0).toArray(); // => [1, 3, 6]
   * @category Transform
   */
  // `none` lets a subclass override this with a `scan` that requires `initial`.
  scan(reducer: (accumulator: T, value: T, index: number) => T, ...none: never[]): HIterator<T, TReturn, TNext>;
  scan<R>(reducer: (accumulator: R, value: T, index: number) => R, initial: R): HIterator<R, TReturn, TNext>;
  // For a union of chains, which has only the overloads that do not mention T.
  scan<R, S>(this: S, reducer: (accumulator: R, value: ItemOf<S>, index: number) => R, initial: R): HIterator<R>;
  scan(reducer: Callback, ...initial: unknown[]): unknown {
    return after(this, 'scan', op.scan(this[STAGE](), reducer, initial));
  }

  /**
   * Calls `fn` on each item, and yields the item unchanged.
   * @param fn Its result is ignored. If it returns a promise, use `aiter`, which awaits it.
   * @example
   * const seen: number[] = [];
   * iter([1, 2, 3]).tap((n) => seen.push(n)).first(); // => 1
   * seen; // => [1]
   * @category Transform
   */
  tap(fn: SyncCallback<T>): HIterator<T, TReturn, TNext> {
    return after(this, 'tap', op.tap(this[STAGE](), fn));
  }

  /**
   * Yields `[index, value]` for each item.
   * @example
   * iter('ab').asIndexedPairs().toArray(); // => [[0, 'a'], [1, 'b']]
   * @category Transform
   */
  asIndexedPairs(): HIterator<[number, T], TReturn, TNext> {
    return after(this, 'asIndexedPairs', op.asIndexedPairs(this[STAGE]()));
  }

  /**
   * Yields `{ value, isFirst, isLast }` for each item. It reads one item ahead to find out which is the last.
   *
   * Memory: one item.
   * @example
   * iter('ab').withPosition().last(); // => { value: 'b', isFirst: false, isLast: true }
   * @category Transform
   */
  withPosition(): HIterator<Positioned<T>> {
    return after(this, 'withPosition', op.withPosition(this[STAGE]()));
  }

  /**
   * Yields the items with `separator` between each two of them.
   * @example
   * iter([1, 2, 3]).intersperse(0).toArray(); // => [1, 0, 2, 0, 3]
   * @category Transform
   */
  intersperse<S>(separator: S): HIterator<T | S> {
    return after(this, 'intersperse', op.intersperse(this[STAGE](), separator));
  }

  /**
   * Reads chunks of text or bytes, which may be cut anywhere, and yields their lines without the line endings. A line
   * ends at LF, CRLF or CR. A byte-order mark selects the encoding, which is otherwise UTF-8 by default.
   *
   * Memory: one chunk and the current line.
   * @param options `encoding`, `invalid`, `maxLineLength` and `separator`.
   * @throws `TypeError` that names the line, if its bytes are invalid in the encoding. The lines before it are yielded
   * first.
   * @throws `RangeError` that names the line, if it is longer than `maxLineLength`. The lines before it are yielded
   * first.
   * @example
   * iter(['one\r\ntw', 'o\n']).lines().toArray(); // => ['one', 'two']
   * @category Transform
   */
  lines(this: Iterable<Chunk>, options?: LinesOptions): HIterator<string> {
    return after(this as HIterator, 'lines', op.lines((this as HIterator)[STAGE](), options));
  }

  // Select

  /**
   * Yields the items that pass `predicate`.
   * @param predicate An item passes if the result is truthy. A type guard or `Boolean` narrows the item type.
   * @throws `TypeError` if `predicate` is an `async` function: use `aiter`.
   * @example
   * iter([1, 2, 3, 4]).filter((n) => n % 2 === 0).toArray(); // => [2, 4]
   * @category Select
   */
  filter<S extends T>(predicate: (value: T, index: number) => value is S): HIterator<S, TReturn, TNext>;
  filter<U>(this: { toArray(): U[] }, predicate: BooleanConstructor): HIterator<Truthy<U>, TReturn, TNext>;
  filter(predicate: SyncCallback<T>): HIterator<T, TReturn, TNext>;
  filter(predicate: SyncCallback<T>): HIterator<T>;
  filter(predicate: Callback): unknown {
    return after(this, 'filter', op.filter(this[STAGE](), predicate));
  }

  /**
   * Yields the first `limit` items, and reads no more. It closes the source when it is asked for the item after those.
   * @throws `RangeError` if `limit` is negative or `NaN`.
   * @example
   * iter.range(Infinity).take(3).toArray(); // => [0, 1, 2]
   * @category Select
   */
  take(limit: number): HIterator<T, TReturn | undefined, TNext>;
  take(limit: number): HIterator<T>;
  take(limit: number): unknown {
    return after(this, 'take', op.take(this[STAGE](), limit));
  }

  /**
   * Skips the first `limit` items, and yields the rest.
   * @throws `RangeError` if `limit` is negative or `NaN`.
   * @example
   * iter([1, 2, 3]).drop(1).toArray(); // => [2, 3]
   * @category Select
   */
  drop(limit: number): HIterator<T, TReturn, TNext>;
  drop(limit: number): HIterator<T>;
  drop(limit: number): unknown {
    return after(this, 'drop', op.drop(this[STAGE](), limit));
  }

  /**
   * Yields items until one fails `predicate`, and then closes the source.
   * @param options With `inclusive: true`, the item that failed is yielded too.
   * @throws `TypeError` if `predicate` is an `async` function: use `aiter`.
   * @example
   * iter([1, 2, 5, 1]).takeWhile((n) => n < 3).toArray(); // => [1, 2]
   * iter([1, 2, 5, 1]).takeWhile((n) => n < 3, { inclusive: true }).toArray(); // => [1, 2, 5]
   * @category Select
   */
  takeWhile<S extends T>(predicate: (value: T, index: number) => value is S): HIterator<S, TReturn | undefined, TNext>;
  takeWhile(predicate: SyncCallback<T>, options?: TakeWhileOptions): HIterator<T, TReturn | undefined, TNext>;
  takeWhile(predicate: Callback, options?: TakeWhileOptions): unknown {
    return after(this, 'takeWhile', op.takeWhile(this[STAGE](), predicate, options));
  }

  /**
   * Skips items until one fails `predicate`, and then yields that item and all the rest.
   * @throws `TypeError` if `predicate` is an `async` function: use `aiter`.
   * @example
   * iter([1, 2, 5, 1]).dropWhile((n) => n < 3).toArray(); // => [5, 1]
   * @category Select
   */
  dropWhile(predicate: SyncCallback<T>): HIterator<T, TReturn, TNext> {
    return after(this, 'dropWhile', op.dropWhile(this[STAGE](), predicate));
  }

  /**
   * Reads the source to its end, and then yields the last `n` items.
   *
   * Memory: `n` items.
   * @throws `RangeError` if `n` is negative or `NaN`.
   * @example
   * iter([1, 2, 3]).takeLast(2).toArray(); // => [2, 3]
   * @category Select
   */
  takeLast(n: number): HIterator<T> {
    return after(this, 'takeLast', op.takeLast(this[STAGE](), n));
  }

  /**
   * Yields all the items except the last `n`.
   *
   * Memory: `n` items.
   * @throws `RangeError` if `n` is negative or `NaN`.
   * @example
   * iter([1, 2, 3]).dropLast(2).toArray(); // => [1]
   * @category Select
   */
  dropLast(n: number): HIterator<T> {
    return after(this, 'dropLast', op.dropLast(this[STAGE](), n));
  }

  /**
   * Yields the items from `start` up to `end`, as `Array.prototype.slice` does. A negative bound counts from the end.
   *
   * Memory: n items for a bound of -n.
   * @param start The index of the first item to yield. The default is 0.
   * @param end The index to stop before. By default, it yields all the remaining items.
   * @throws `RangeError` if a bound is `NaN`.
   * @example
   * iter('abcde').slice(1, -1).toArray(); // => ['b', 'c', 'd']
   * @category Select
   */
  slice(start?: number, end?: number): HIterator<T> {
    return after(this, 'slice', op.slice(this[STAGE](), start, end));
  }

  /**
   * Yields the first item, and then every `n`th item after it.
   * @throws `RangeError` if `n` is not an integer of 1 or more.
   * @example
   * iter.range(7).stepBy(3).toArray(); // => [0, 3, 6]
   * @category Select
   */
  stepBy(n: number): HIterator<T, TReturn, TNext> {
    return after(this, 'stepBy', op.stepBy(this[STAGE](), n));
  }

  /**
   * Yields items until one is `null` or `undefined`, and then closes the source.
   * @example
   * iter([1, 2, null, 3]).fuse().toArray(); // => [1, 2]
   * @category Select
   */
  fuse(): HIterator<NonNullable<T>, TReturn | undefined, TNext> {
    return after(this, 'fuse', op.fuse(this[STAGE]()));
  }

  /**
   * Yields each item whose key has not been seen before.
   *
   * Memory: every distinct key.
   * @param key Returns an item's key. Dates, `Temporal` values, bytes and tuples are compared by content, and other
   * keys as in a `Map`. For a key of several parts, return a `tuple`. Without `key`, each item is its own key, but
   * bytes are then compared by identity.
   * @throws `TypeError` if `key` is an `async` function: use `aiter`.
   * @example
   * iter([1, 2, 1, 3, 2]).unique().toArray(); // => [1, 2, 3]
   * iter(['ab', 'abc', 'b']).unique((word) => tuple(word[0], word[1])).toArray(); // => ['ab', 'b']
   * @category Select
   */
  unique(key?: (value: T) => unknown): HIterator<T, TReturn, TNext> {
    return after(this, 'unique', op.unique(this[STAGE](), key));
  }

  /**
   * Yields each item whose key differs from the key of the item before it.
   * @param key Returns an item's key. Dates, `Temporal` values, bytes and tuples are compared by content, and other
   * keys as in a `Map`. For a key of several parts, return a `tuple`. Without `key`, each item is its own key, but
   * bytes are then compared by identity.
   * @throws `TypeError` if `key` is an `async` function: use `aiter`.
   * @example
   * iter([1, 1, 2, 2, 1]).dedup().toArray(); // => [1, 2, 1]
   * @category Select
   */
  dedup(key?: (value: T) => unknown): HIterator<T, TReturn, TNext> {
    return after(this, 'dedup', op.dedup(this[STAGE](), key));
  }

  /**
   * Yields an item, and then drops the items that arrive less than `ms` milliseconds after it.
   * @param getTime Returns an item's time, as a `Date` or in milliseconds. By default, the clock is read when the item
   * arrives.
   * @throws `RangeError` if `ms` is negative or `NaN`, or if `getTime` returns a time that is not finite.
   * @throws `TypeError` if `getTime` is an `async` function: use `aiter`.
   * @example
   * const clicks = [
   *   { id: 'a', ms: 0 }, // yielded, and starts a quiet period until 100 ms
   *   { id: 'b', ms: 40 }, // dropped
   *   { id: 'c', ms: 100 }, // yielded, and starts a quiet period until 200 ms
   *   { id: 'd', ms: 150 }, // dropped
   * ];
   * iter(clicks).throttle(100, (click) => click.ms).map((click) => click.id).toArray(); // => ['a', 'c']
   * @category Select
   */
  throttle(ms: number, getTime?: (value: T) => number | Date): HIterator<T, TReturn, TNext> {
    return after(this, 'throttle', op.throttle(this[STAGE](), ms, getTime));
  }

  // Group and order

  /**
   * Yields the items in arrays of `size`. The last array may be shorter.
   *
   * Memory: `size` items.
   * @param options `maxWeight` and `weight` also limit the total weight of each array. With them, `size` may be
   * `Infinity`.
   * @throws `RangeError` if `size` is less than 1.
   * @example
   * iter([1, 2, 3]).chunks(2).toArray(); // => [[1, 2], [3]]
   * iter(['ab', 'c', 'de']).chunks(Infinity, { maxWeight: 3, weight: (text) => text.length }).toArray(); // => [['ab', 'c'], ['de']]
   * @category Group and order
   */
  chunks(size: number, options?: WeightOptions<T>): HIterator<T[]> {
    return after(this, 'chunks', op.chunks(this[STAGE](), size, options));
  }

  /**
   * Yields a sliding window: a new array for each run of `size` consecutive items.
   *
   * Memory: `size` items.
   * @param size If it is a literal of up to 6, TypeScript knows that each position of a full window has an item.
   * @param undersized What to yield if the source has fewer than `size` items: nothing (`'only-full'`, the default), or
   * one short window (`'allow-partial'`).
   * @throws `RangeError` if `size` is less than 1.
   * @example
   * iter([1, 2, 3]).windows(2).toArray(); // => [[1, 2], [2, 3]]
   * @category Group and order
   */
  windows<N extends number>(size: N, undersized?: 'only-full'): HIterator<WindowOf<T, N>>;
  windows(size: number, undersized?: 'only-full' | 'allow-partial'): HIterator<T[]>;
  windows(size: number, undersized?: string): unknown {
    return after(this, 'windows', op.windows(this[STAGE](), size, undersized));
  }

  /**
   * Yields an array for each run of consecutive items that have the same key.
   *
   * Memory: the current run.
   * @param key Returns an item's key. Dates, `Temporal` values, bytes and tuples are compared by content, and other
   * keys as in a `Map`. For a key of several parts, return a `tuple`.
   * @throws `TypeError` if `key` is an `async` function: use `aiter`.
   * @example
   * iter([1, 3, 2, 5]).chunkBy((n) => n % 2).toArray(); // => [[1, 3], [2], [5]]
   * @category Group and order
   */
  chunkBy(key: (value: T) => unknown): HIterator<T[]> {
    return after(this, 'chunkBy', op.chunkBy(this[STAGE](), key));
  }

  /**
   * Reads all the items, and yields them in order. The sort is stable. Reading only the first k of n items costs
   * O(n + k log n).
   *
   * The default order is that of `<`, so numbers sort as numbers. Arrays and `Uint8Array`s are compared part by part.
   * `Temporal` values and decimals, which have a `cmp` or `comparedTo` method, use their own order. Numbers sort before
   * words. `null` counts as 0 among numbers, and sorts after strings. `undefined`, `NaN` and invalid dates sort last.
   *
   * Memory: every item, or twice `limit`.
   * @param compare Replaces the default order, as in `Array.prototype.sort`.
   * @param options `limit` yields only that many of the first items. `nulls` puts `null`, `undefined`, `NaN` and
   * invalid dates `'first'` or `'last'`.
   * @throws `TypeError` if the items have no consistent order, as when numbers are mixed with words and `null`: convert
   * them, or set `nulls`.
   * @throws `TypeError` if `compare` declares only one parameter, or if the items are plain objects and there is no
   * `compare`: use `sortBy`.
   * @throws `TypeError` if `compare` is an `async` function: use `aiter`.
   * @example
   * iter([10, 9, 1]).sort().toArray(); // => [1, 9, 10]
   * iter([10, 9, 1]).sort((a, b) => b - a, { limit: 2 }).toArray(); // => [10, 9]
   * iter([2, null, -1]).sort(undefined, { nulls: 'last' }).toArray(); // => [-1, 2, null]
   * @category Group and order
   */
  sort(compare?: (a: T, b: T) => number, options?: SortOptions): HIterator<T> {
    return after(this, 'sort', op.sort(this[STAGE](), compare, options));
  }

  /**
   * Reads all the items, and yields them in the order of their keys. The sort is stable, and uses the default order of
   * `sort`. Unless `nulls` is set, `undefined`, `NaN` and invalid dates sort last, even with `descending`.
   *
   * Memory: every item and its key, or twice `limit` of them.
   * @param key Returns an item's key, and is called once for each item. To sort by several fields in turn, return an
   * array of them.
   * @param options `descending` is a boolean, or an array with a boolean for each part of the key. `nulls` puts missing
   * keys `'first'` or `'last'`. `compare` replaces the default order of the keys. `limit` yields only that many of the
   * first items.
   * @throws `TypeError` if the keys have no consistent order, as when numbers are mixed with words and `null`: convert
   * them, or set `nulls`. Keys that are plain objects need `compare`.
   * @throws `TypeError` if `key` is an `async` function: use `aiter`.
   * @example
   * const words = ['b', 'cc', 'a'];
   * iter(words).sortBy((word) => word.length).toArray(); // => ['b', 'a', 'cc']
   * iter(words).sortBy((word) => [word.length, word], { descending: [true, false] }).toArray();
   * // => ['cc', 'a', 'b']
   * @category Group and order
   */
  sortBy<K = unknown>(key: (value: T) => K, options?: SortByOptions<K>): HIterator<T> {
    return after(this, 'sortBy', op.sortBy(this[STAGE](), key, options));
  }

  /**
   * Reads all the items, and yields them from the last to the first.
   *
   * Memory: every item.
   * @example
   * iter([1, 2, 3]).reverse().toArray(); // => [3, 2, 1]
   * @category Group and order
   */
  reverse(): HIterator<T> {
    return after(this, 'reverse', op.reverse(this[STAGE]()));
  }

  /**
   * Yields the items, and then repeats them without end. If there are no items, it ends at once.
   *
   * Memory: every item.
   * @example
   * iter([1, 2]).cycle().take(5).toArray(); // => [1, 2, 1, 2, 1]
   * @category Group and order
   */
  cycle(): HIterator<T> {
    return after(this, 'cycle', op.cycle(this[STAGE]()));
  }

  /**
   * Yields a new array for each way to choose `k` of the items, in the order of Python's itertools. Items are told
   * apart by position, so equal items are not merged.
   *
   * Memory: every item.
   * @throws `RangeError` if `k` is not an integer of 0 or more.
   * @example
   * iter('abc').combinations(2).toArray(); // => [['a', 'b'], ['a', 'c'], ['b', 'c']]
   * @category Group and order
   */
  combinations<K extends number>(k: K): HIterator<Copies<T, K>> {
    return after(this, 'combinations', op.combinations(this[STAGE](), k));
  }

  /**
   * Yields a new array for each way to arrange `k` of the items, in the order of Python's itertools. Items are told
   * apart by position, so equal items are not merged.
   *
   * Memory: every item.
   * @param k How many items each array has. By default, it has all of them.
   * @throws `RangeError` if `k` is not an integer of 0 or more.
   * @example
   * iter('abc').permutations(2).map((pair) => pair.join('')).toArray(); // => ['ab', 'ac', 'ba', 'bc', 'ca', 'cb']
   * @category Group and order
   */
  permutations<K extends number>(k: K): HIterator<Copies<T, K>>;
  permutations(k?: number): HIterator<T[]>;
  permutations(k?: number): unknown {
    return after(this, 'permutations', op.permutations(this[STAGE](), k));
  }

  // Combine

  /**
   * Yields the items of this chain, and then the items of each of `others` in turn.
   * @example
   * iter([1]).chain([2, 3], new Set([4])).toArray(); // => [1, 2, 3, 4]
   * @category Combine
   */
  chain<Others extends IteratorOrIterable<unknown>[]>(...others: Others): HIterator<T | ItemOf<Others[number]>>;
  chain<O>(...others: IteratorOrIterable<O>[]): HIterator<T | O>;
  chain(...others: unknown[]): unknown {
    return after(this, 'chain', op.chain(this[STAGE](), others));
  }

  /**
   * Yields one item from each source in turn, until all the sources have ended.
   * @example
   * iter([1, 2, 3]).interleave('a').toArray(); // => [1, 'a', 2, 3]
   * @category Combine
   */
  interleave<Others extends IteratorOrIterable<unknown>[]>(...others: Others): HIterator<T | ItemOf<Others[number]>> {
    return after(this, 'interleave', op.interleave(this[STAGE](), others));
  }

  /**
   * Yields arrays that have one item from each source. When any source ends, it closes the others and ends.
   * @returns A chain of tuples, in which each position has the item type of its source.
   * @example
   * iter([1, 2, 3]).zip('ab').toArray(); // => [[1, 'a'], [2, 'b']]
   * @category Combine
   */
  zip<Others extends IteratorOrIterable<unknown>[]>(
    ...others: Others
  ): HIterator<[T, ...{ [K in keyof Others]: ItemOf<Others[K]> }]>;
  zip<O>(...others: IteratorOrIterable<O>[]): HIterator<[T, ...O[]]>;
  zip(...others: unknown[]): unknown {
    return after(this, 'zip', op.zip(this[STAGE](), others));
  }

  /**
   * Yields arrays that have one item from each source, until all the sources have ended.
   * @returns A chain of tuples, with `undefined` in the position of each source that has ended.
   * @example
   * iter([1, 2]).zipLongest('a').toArray(); // => [[1, 'a'], [2, undefined]]
   * @category Combine
   */
  zipLongest<Others extends IteratorOrIterable<unknown>[]>(
    ...others: Others
  ): HIterator<[T | undefined, ...{ [K in keyof Others]: ItemOf<Others[K]> | undefined }]> {
    return after(this, 'zipLongest', op.zipLongest(this[STAGE](), others));
  }

  /**
   * Yields an array for each way to take one item from every source, as nested loops would, with this chain as the
   * outermost loop. It ends at once if any source is empty.
   *
   * Memory: the items read from `others`.
   * @returns A chain of tuples, in which each position has the item type of its source.
   * @example
   * iter([1, 2]).product('ab').toArray(); // => [[1, 'a'], [1, 'b'], [2, 'a'], [2, 'b']]
   * @category Combine
   */
  product<Others extends IteratorOrIterable<unknown>[]>(
    ...others: Others
  ): HIterator<[T, ...{ [K in keyof Others]: ItemOf<Others[K]> }]> {
    return after(this, 'product', op.product(this[STAGE](), others));
  }

  /**
   * Merges this chain with other sources, and yields all their items in order. Of equal items, it yields those of the
   * earlier source first.
   *
   * Memory: one item per source.
   * @param others An array of sources. Each of them, and this chain, must already be sorted.
   * @param compare The order of the sources. The default is the default order of `sort`.
   * @throws `TypeError` if the items have no consistent order, as when numbers are mixed with words and `null`, or if
   * they are plain objects: convert them, or pass `compare`.
   * @throws `TypeError` if `compare` declares only one parameter.
   * @throws `TypeError` if `compare` is an `async` function: use `aiter`.
   * @example
   * iter([1, 4]).mergeSorted([[2, 5], [3]]).toArray(); // => [1, 2, 3, 4, 5]
   * @category Combine
   */
  mergeSorted<O = T>(
    others: readonly IteratorOrIterable<O>[],
    compare?: (a: T | O, b: T | O) => number,
  ): HIterator<T | O> {
    return after(this, 'mergeSorted', op.mergeSorted(this[STAGE](), others, compare));
  }

  /**
   * Joins this chain with another source by key. Both must already be sorted by that key, in the default order of
   * `sort` unless `options` change it.
   *
   * Memory: the items of one key, and the next item of each side.
   * @param key Returns the key of an item of this chain.
   * @param otherKey Returns the key of an item of `other`. The default is `key`.
   * @param options `nulls` and `compare` say how the sources are sorted, as in `sortBy`.
   * @returns A chain with one `{ key, left, right }` for each key of either source. `left` has this chain's items with
   * that key, and `right` has those of `other`. One of the two may be empty.
   * @throws `RangeError` that names the side and the index, if a key is out of order. Once a numeral such as `'9'` has
   * been compared with a number, the numerals must be in numeric order too.
   * @throws `TypeError` if two keys cannot be compared with each other, such as `1` and `'a'`, or `0` and `null`:
   * convert them, or set `nulls`.
   * @throws `TypeError` if `key` or `otherKey` is an `async` function: use `aiter`.
   * @example
   * iter(['ant', 'bee']).joinSorted(['bat', 'bug'], (word) => word[0]).toArray();
   * // => [{ key: 'a', left: ['ant'], right: [] }, { key: 'b', left: ['bee'], right: ['bat', 'bug'] }]
   * @category Combine
   */
  joinSorted<O, K>(
    other: IteratorOrIterable<O>,
    key: (value: T | O) => K,
    otherKey?: undefined,
    options?: KeyOrderOptions<K>,
  ): HIterator<Joined<K, T, O>>;
  joinSorted<O, K>(
    other: IteratorOrIterable<O>,
    key: (value: T) => K,
    otherKey: (value: O) => K,
    options?: KeyOrderOptions<K>,
  ): HIterator<Joined<K, T, O>>;
  joinSorted(other: unknown, key: Callback, otherKey?: Callback, options?: object): unknown {
    return after(this, 'joinSorted', op.joinSorted(this[STAGE](), other, key, otherKey, options));
  }

  /**
   * Yields the items that are also in `other`, in order and with their duplicates. It reads all of `other` when it is
   * asked for its first item. By default, dates, `Temporal` values and tuples are compared by content, and other items
   * by `Object.is`, in O(n + m).
   *
   * Memory: the items of `other`, or only their keys.
   * @param isSame Returns whether an item of this chain is the same as an item of `other`, which takes O(n × m) calls.
   * Or pass `{ key }` to compare the items' keys in O(n + m). For a key of several parts, return a `tuple`.
   * @throws `TypeError` if `isSame` declares only one parameter: use `{ key }`.
   * @throws `TypeError` if `isSame` or `key` is an `async` function: use `aiter`.
   * @example
   * iter([1, 2, 2, 3]).intersection([2, 3, 4]).toArray(); // => [2, 2, 3]
   * iter([{ id: 1 }, { id: 2 }]).intersection([{ id: 2 }], { key: (row) => row.id }).toArray(); // => [{ id: 2 }]
   * @category Combine
   */
  intersection<O>(
    other: IteratorOrIterable<O>,
    isSame?: ((value: T, other: O) => unknown) | MatchOptions<T | O>,
  ): HIterator<T, TReturn, TNext> {
    return after(this, 'intersection', op.intersection(this[STAGE](), other, isSame));
  }

  /**
   * Yields the items that are not in `other`, in order and with their duplicates. It reads all of `other` when it is
   * asked for its first item. Items are compared as in `intersection`.
   *
   * Memory: the items of `other`, or only their keys.
   * @param isSame Returns whether an item of this chain is the same as an item of `other`, which takes O(n × m) calls.
   * Or pass `{ key }` to compare the items' keys in O(n + m). For a key of several parts, return a `tuple`.
   * @throws `TypeError` if `isSame` declares only one parameter: use `{ key }`.
   * @throws `TypeError` if `isSame` or `key` is an `async` function: use `aiter`.
   * @example
   * iter([1, 1, 2, 3]).difference([2, 3, 4]).toArray(); // => [1, 1]
   * @category Combine
   */
  difference<O>(
    other: IteratorOrIterable<O>,
    isSame?: ((value: T, other: O) => unknown) | MatchOptions<T | O>,
  ): HIterator<T, TReturn, TNext> {
    return after(this, 'difference', op.difference(this[STAGE](), other, isSame));
  }

  /**
   * Yields the items that are not in `other`, and then the items of `other` that are not in this chain. Items are
   * compared as in `intersection`.
   *
   * Memory: the items of `other`, and the items here that matched one, or only the keys of those.
   * @param isSame Returns whether an item of this chain is the same as an item of `other`, which takes O(n × m) calls.
   * Or pass `{ key }` to compare the items' keys in O(n + m). For a key of several parts, return a `tuple`.
   * @throws `TypeError` if `isSame` declares only one parameter: use `{ key }`.
   * @throws `TypeError` if `isSame` or `key` is an `async` function: use `aiter`.
   * @example
   * iter([1, 2, 3]).symmetricDifference([2, 3, 4]).toArray(); // => [1, 4]
   * @category Combine
   */
  symmetricDifference<O>(
    other: IteratorOrIterable<O>,
    isSame?: ((value: T, other: O) => unknown) | MatchOptions<T | O>,
  ): HIterator<T | O> {
    return after(this, 'symmetricDifference', op.symmetricDifference(this[STAGE](), other, isSame));
  }

  /**
   * Yields all the items of this chain, and then the items of `other` that are not in this chain. Both are read lazily.
   * Items are compared as in `intersection`.
   *
   * Memory: the items of this chain, or only their keys.
   * @param isSame Returns whether an item of this chain is the same as an item of `other`, which takes O(n × m) calls.
   * Or pass `{ key }` to compare the items' keys in O(n + m). For a key of several parts, return a `tuple`.
   * @throws `TypeError` if `isSame` declares only one parameter: use `{ key }`.
   * @throws `TypeError` if `isSame` or `key` is an `async` function: use `aiter`.
   * @example
   * iter([1, 2]).union([2, 3]).toArray(); // => [1, 2, 3]
   * @category Combine
   */
  union<O>(
    other: IteratorOrIterable<O>,
    isSame?: ((value: T, other: O) => unknown) | MatchOptions<T | O>,
  ): HIterator<T | O> {
    return after(this, 'union', op.union(this[STAGE](), other, isSame));
  }

  // Control

  /**
   * If an earlier step throws, calls `handler` with the error and continues with the items that it returns. Put `catch`
   * before steps such as `chunks` and `sort`, which drop the items that they hold when an error reaches them.
   * @param handler Returns the source to continue with, or nothing to end the chain. It may throw to fail the chain.
   * @example
   * iter(['1', '{', '2']).map((text) => JSON.parse(text)).catch(() => [0]).toArray(); // => [1, 0]
   * @category Control
   */
  catch<R = never>(handler: ErrorHandler<IteratorOrIterable<R> | null | void>): HIterator<T | R> {
    return after(this, 'catch', op.catchError(this[STAGE](), handler));
  }

  /**
   * Calls `fn` once, when the chain up to this step ends, fails or is closed, and after its sources have been closed.
   *
   * Put `finally` after the last step that uses what `fn` closes. A later step may still have items to process when
   * `fn` is called.
   * @throws The error of `fn`, unless the chain is already failing with another error.
   * @example
   * const log: string[] = [];
   * iter([1, 2]).finally(() => log.push('closed')).first(); // => 1
   * log; // => ['closed']
   * @category Control
   */
  finally(fn: () => unknown): HIterator<T, TReturn, TNext> {
    return after(this, 'finally', op.finallyCall(this[STAGE](), fn));
  }

  /**
   * Applies custom operators, from left to right. Closing the result closes the chain that each operator received.
   * @param fns Each operator takes a chain and returns any source, so a generator function can be one. TypeScript
   * follows the item type through up to eight operators.
   * @returns A chain over the result of the last operator.
   * @example
   * function* twice<T>(items: Iterable<T>) {
   *   for (const item of items) yield* [item, item];
   * }
   * iter([1, 2]).pipe(twice, (items) => items.drop(1)).toArray(); // => [1, 2, 2]
   * @category Control
   */
  pipe<R1>(f1: Operator<T, R1>): HIterator<R1>;
  pipe<R1, R2>(f1: Operator<T, R1>, f2: Operator<R1, R2>): HIterator<R2>;
  pipe<R1, R2, R3>(f1: Operator<T, R1>, f2: Operator<R1, R2>, f3: Operator<R2, R3>): HIterator<R3>;
  pipe<R1, R2, R3, R4>(
    f1: Operator<T, R1>,
    f2: Operator<R1, R2>,
    f3: Operator<R2, R3>,
    f4: Operator<R3, R4>,
  ): HIterator<R4>;
  pipe<R1, R2, R3, R4, R5>(
    f1: Operator<T, R1>,
    f2: Operator<R1, R2>,
    f3: Operator<R2, R3>,
    f4: Operator<R3, R4>,
    f5: Operator<R4, R5>,
  ): HIterator<R5>;
  pipe<R1, R2, R3, R4, R5, R6>(
    f1: Operator<T, R1>,
    f2: Operator<R1, R2>,
    f3: Operator<R2, R3>,
    f4: Operator<R3, R4>,
    f5: Operator<R4, R5>,
    f6: Operator<R5, R6>,
  ): HIterator<R6>;
  pipe<R1, R2, R3, R4, R5, R6, R7>(
    f1: Operator<T, R1>,
    f2: Operator<R1, R2>,
    f3: Operator<R2, R3>,
    f4: Operator<R3, R4>,
    f5: Operator<R4, R5>,
    f6: Operator<R5, R6>,
    f7: Operator<R6, R7>,
  ): HIterator<R7>;
  pipe<R1, R2, R3, R4, R5, R6, R7, R8>(
    f1: Operator<T, R1>,
    f2: Operator<R1, R2>,
    f3: Operator<R2, R3>,
    f4: Operator<R3, R4>,
    f5: Operator<R4, R5>,
    f6: Operator<R5, R6>,
    f7: Operator<R6, R7>,
    f8: Operator<R7, R8>,
  ): HIterator<R8>;
  pipe(...fns: Operator<T, T>[]): HIterator<T>;
  pipe(...fns: Callback[]): unknown {
    return after(
      this,
      'pipe',
      op.pipe(this[STAGE](), fns, (stage) => after(this, 'pipe', stage)),
    );
  }

  /**
   * Returns a view of this chain, so that you can read a part of it and keep the rest. Closing a chain that is built on
   * the view leaves both the view and this chain open. Calling `return()` on the view itself ends only the view.
   * @example
   * const rows = iter(['name', 'Ada', 'Alan']).map((row) => row.toUpperCase());
   * rows.byRef().first(); // => 'NAME'
   * rows.toArray(); // => ['ADA', 'ALAN']
   * @category Control
   */
  byRef(): HIterator<T, TReturn, TNext> {
    return after(this, 'byRef', op.byRef(this[STAGE]()));
  }

  /**
   * Returns a chain of the same items that also has a `peek()` method. `peek()` returns the next result without
   * consuming it.
   *
   * Memory: one item.
   * @example
   * const items = iter([1, 2]).peekable();
   * items.peek(); // => { value: 1, done: false }
   * items.toArray(); // => [1, 2]
   * @category Control
   */
  peekable(): Peekable<T, TReturn, TNext> {
    const stage = op.peekable(this[STAGE]());
    return Object.assign(after<T, TReturn, TNext>(this, 'peekable', stage), { peek: () => op.peek<T, TReturn>(stage) });
  }

  /**
   * Splits the chain into copies that can be read independently. The source is closed when the last copy is closed. If
   * the source throws, every copy throws that error.
   *
   * Memory: the items between the slowest open copy and the fastest.
   * @param n How many copies to make. The default is 2.
   * @returns An array of `n` chains.
   * @throws `RangeError` if `n` is not an integer of 1 or more.
   * @example
   * const [a, b] = iter([1, 2, 3]).tee();
   * a.sum(); // => 6
   * b.max(); // => 3
   * @category Control
   */
  tee<N extends number = 2>(n?: N): Copies<HIterator<T>, N> {
    return op.tee(this[STAGE](), n).map((copy) => after(this, 'tee', copy)) as Copies<HIterator<T>, N>;
  }

  /**
   * Returns an iterable that can be read many times. Each pass replays the items that have been read so far, and reads
   * this chain only when it needs more. No pass closes this chain, so close it yourself if no pass may reach its end.
   *
   * Memory: every item read.
   * @example
   * const squares = iter([1, 2, 3]).map((n) => n * n).cache();
   * iter(squares).first(); // => 1
   * iter(squares).toArray(); // => [1, 4, 9]
   * @category Control
   */
  cache(): Reusable<T> {
    const startPass = op.cache(this[STAGE]());
    return { [Symbol.iterator]: () => after(this, 'cache', startPass()) };
  }

  /**
   * Returns an async chain of the same items. It awaits the items that are promises.
   * @example
   * await iter([1, 2]).toAsyncIterator().map(async (n) => n * 2).toArray(); // => [2, 4]
   * @category Control
   */
  toAsyncIterator(): HAsyncIterator<Awaited<T>, TReturn, TNext> {
    return HIterator.toAsyncIterator(this);
  }

  // Collect

  /**
   * Returns the items in an array.
   *
   * Memory: the result.
   * @param max Reads at most this many items, and leaves the chain open for the rest. By default, it reads all of them.
   * @throws `RangeError` if `max` is negative or `NaN`.
   * @example
   * iter(new Set([1, 2, 3])).toArray(2); // => [1, 2]
   * @category Collect
   */
  toArray(max?: number): T[] {
    return drain(op.toArray(this[STAGE](), max));
  }

  /**
   * Returns the items in a `Set`.
   *
   * Memory: the result.
   * @example
   * iter([1, 2, 1]).toSet(); // => new Set([1, 2])
   * @category Collect
   */
  toSet(): Set<T> {
    return drain(op.toSet(this[STAGE]()));
  }

  /**
   * Returns a `Map` of the items, which must be `[key, value]` pairs. If a key repeats, its last value is kept.
   * TypeScript needs the pairs to be typed as tuples, so add `as const` to an array literal.
   *
   * Memory: the result.
   * @throws `TypeError` if an item is not an array or another object.
   * @example
   * iter(['a', 'bb']).map((word) => [word, word.length] as const).toMap(); // => new Map([['a', 1], ['bb', 2]])
   * @category Collect
   */
  toMap<K, V>(this: Iterable<readonly [K, V]>): Map<K, V> {
    return drain(op.toMap((this as HIterator)[STAGE]()));
  }

  /**
   * Returns a plain object of the items, which must be `[key, value]` pairs. If a key repeats, its last value is kept.
   *
   * Memory: the result.
   * @throws `TypeError` if an item is not an array or another object.
   * @example
   * iter('ab').zip([1, 2]).toObject(); // => { a: 1, b: 2 }
   * @category Collect
   */
  toObject<K extends PropertyKey, V>(this: Iterable<readonly [K, V]>): Record<K, V> {
    return drain(op.toObject((this as HIterator)[STAGE]()));
  }

  /**
   * Indexes the items by key. If a key repeats, its last item is kept.
   *
   * Memory: the result.
   * @param key Returns an item's key. Dates, `Temporal` values, bytes and tuples are compared by content, and other
   * keys as in a `Map`. For a key of several parts, return a `tuple`.
   * @returns A `Map` of each key to its item. Its keys are in order of first appearance, and its `get`, `has`, `set`
   * and `delete` compare keys by content too.
   * @throws `TypeError` if `key` is an `async` function: use `aiter`.
   * @example
   * iter(['ant', 'bee', 'ape']).toIndexedItems((word) => word[0]); // => new Map([['a', 'ape'], ['b', 'bee']])
   * @category Collect
   */
  toIndexedItems<K>(key: (value: T) => K): Map<K, T> {
    return drain(op.toIndexedItems(this[STAGE](), key));
  }

  /**
   * Groups the items by key, in a plain object.
   *
   * Memory: the result.
   * @param key Returns an item's key, which is used as a property name.
   * @returns An object with an array of items for each key. A key that no item has is absent, even if the type lists
   * it.
   * @throws `TypeError` if a key is an object that has no text of its own, such as a plain object: use `groupToMap`.
   * @throws `TypeError` if `key` is an `async` function: use `aiter`.
   * @example
   * iter([1, 2, 3]).groupBy((n) => (n % 2 ? 'odd' : 'even')); // => { odd: [1, 3], even: [2] }
   * @category Collect
   */
  groupBy<K extends PropertyKey>(key: (value: T) => K): Record<K, T[]> {
    return drain(op.groupBy(this[STAGE](), key));
  }

  /**
   * Groups the items by key, in a `Map`.
   *
   * Memory: the result.
   * @param key Returns an item's key. Dates, `Temporal` values, bytes and tuples are compared by content, and other
   * keys as in a `Map`. For a key of several parts, return a `tuple`.
   * @returns A `Map` of each key to an array of its items. Its keys are in order of first appearance, and its `get`,
   * `has`, `set` and `delete` compare keys by content too.
   * @throws `TypeError` if `key` is an `async` function: use `aiter`.
   * @example
   * iter([1, 2, 3]).groupToMap((n) => n > 1); // => new Map([[false, [1]], [true, [2, 3]]])
   * @category Collect
   */
  groupToMap<K>(key: (value: T) => K): Map<K, T[]> {
    return drain(op.groupToMap(this[STAGE](), key));
  }

  /**
   * Counts the items of each key.
   *
   * Memory: the result.
   * @param key Returns an item's key. Dates, `Temporal` values, bytes and tuples are compared by content, and other
   * keys as in a `Map`. For a key of several parts, return a `tuple`.
   * @returns A `Map` of each key to its count. Its keys are in order of first appearance, and its `get`, `has`, `set`
   * and `delete` compare keys by content too.
   * @throws `TypeError` if `key` is an `async` function: use `aiter`.
   * @example
   * iter('aba').countBy((letter) => letter); // => new Map([['a', 2], ['b', 1]])
   * @category Collect
   */
  countBy<K>(key: (value: T) => K): Map<K, number> {
    return drain(op.countBy(this[STAGE](), key));
  }

  /**
   * Reduces the items of each key to one value.
   *
   * Memory: one accumulator per key.
   * @param key Returns an item's key. Dates, `Temporal` values, bytes and tuples are compared by content, and other
   * keys as in a `Map`. For a key of several parts, return a `tuple`.
   * @param reducer Returns the key's next accumulator. Its `index` counts all the items, not only those of the key.
   * @param initial Returns the first accumulator of a key. If it uses its parameter, TypeScript needs a type annotation
   * on that parameter.
   * @returns A `Map` of each key to its last accumulator. Its keys are in order of first appearance, and its `get`,
   * `has`, `set` and `delete` compare keys by content too.
   * @throws `TypeError` if `key` is an `async` function: use `aiter`.
   * @example
   * iter([1, 2, 3]).reduceBy((n) => n % 2, (total, n) => total + n, () => 0); // => new Map([[1, 4], [0, 2]])
   * @category Collect
   */
  reduceBy<K, R>(
    key: (value: T) => K,
    reducer: (accumulator: R, value: T, index: number) => R,
    initial: (key: K) => R,
  ): Map<K, R> {
    return drain(op.reduceBy(this[STAGE](), key, reducer, initial));
  }

  /**
   * Splits the items into those that pass `predicate` and those that fail it.
   *
   * Memory: the result.
   * @returns `[passed, failed]`. If `predicate` is a type guard, it narrows the types of both arrays.
   * @throws `TypeError` if `predicate` is an `async` function: use `aiter`.
   * @example
   * iter([1, 2, 3]).partition((n) => n % 2 === 0); // => [[2], [1, 3]]
   * @category Collect
   */
  partition<S extends T>(predicate: (value: T, index: number) => value is S): [S[], Exclude<T, S>[]];
  partition(predicate: SyncCallback<T>): [T[], T[]];
  partition(predicate: Callback): unknown {
    return drain(op.partition(this[STAGE](), predicate));
  }

  /**
   * Splits items that are pairs into two arrays.
   *
   * Memory: the result.
   * @returns `[firsts, seconds]`: the first part of every pair, and the second part of every pair.
   * @throws `TypeError` if an item is not an array or another object.
   * @example
   * iter('ab').asIndexedPairs().unzip(); // => [[0, 1], ['a', 'b']]
   * @category Collect
   */
  unzip<A, B>(this: Iterable<readonly [A, B]>): [A[], B[]] {
    return drain(op.unzip((this as HIterator)[STAGE]()));
  }

  /**
   * Returns the items joined into one string. `null` and `undefined` become empty strings.
   *
   * Memory: the result.
   * @param separator The text between two items. The default is a comma.
   * @example
   * iter([1, 2, 3]).join(' + '); // => '1 + 2 + 3'
   * @category Collect
   */
  join(separator?: string): string {
    return drain(op.join(this[STAGE](), separator));
  }

  // Summarise

  /**
   * Calls `reducer` on each item with the result of the call before, and returns the last result.
   * @param initial The first accumulator. Without it, the first item is the first accumulator.
   * @throws `TypeError` if there are no items and there is no `initial`.
   * @example
   * iter([1, 2, 3]).reduce((product, n) => product * n, 1); // => 6
   * @category Summarise
   */
  reduce(reducer: (accumulator: T, value: T, index: number) => T): T;
  reduce(reducer: (accumulator: T, value: T, index: number) => T, initial: T): T;
  reduce<R>(reducer: (accumulator: R, value: T, index: number) => R, initial: R): R;
  reduce<R = T>(reducer: (accumulator: T | R, value: T, index: number) => R): T | R;
  reduce(reducer: Callback, ...initial: unknown[]): unknown {
    return drain(op.reduce(this[STAGE](), reducer, initial));
  }

  /**
   * Calls `fn` on each item, and returns the results combined into one value.
   * @param monoid `empty()` returns the value to start from, and `concat(a, b)` combines two values.
   * @example
   * iter(['a', 'bb']).foldMap((text) => text.length, { empty: () => 0, concat: (a, b) => a + b }); // => 3
   * @category Summarise
   */
  foldMap<R>(fn: (value: T, index: number) => R, monoid: { empty(): R; concat(a: R, b: R): R }): R {
    return drain(op.foldMap(this[STAGE](), fn, monoid));
  }

  /**
   * Calls `fn` on each item.
   * @param fn Its result is ignored. If it returns a promise, use `aiter`, which awaits it.
   * @example
   * const seen: number[] = [];
   * iter([1, 2]).forEach((n) => seen.push(n));
   * seen; // => [1, 2]
   * @category Summarise
   */
  forEach(fn: SyncCallback<T>): void {
    return drain(op.forEach(this[STAGE](), fn));
  }

  /**
   * Returns the number of items.
   * @param predicate Counts only the items that pass it.
   * @throws `TypeError` if `predicate` is an `async` function: use `aiter`.
   * @example
   * iter('abc').count(); // => 3
   * iter([1, 2, 3]).count((n) => n > 1); // => 2
   * @category Summarise
   */
  count(predicate?: SyncCallback<T>): number {
    return drain(op.count(this[STAGE](), predicate));
  }

  /**
   * Adds up the items, which must be all numbers or all `BigInt`s.
   * @param fn Returns the value to add for an item. By default, the item itself is added.
   * @returns The total, which for `BigInt`s is an exact `BigInt`. If there are no items, it is the number 0.
   * @throws `TypeError` if a value is neither a number nor a `BigInt`, or if the two are mixed.
   * @throws `TypeError` if `fn` is an `async` function: use `aiter`.
   * @example
   * iter([1, 2, 3]).sum(); // => 6
   * iter(['a', 'bb']).sum((text) => text.length); // => 3
   * iter([2n ** 53n, 1n]).sum(); // => 9007199254740993n
   * @category Summarise
   */
  sum(this: Iterable<number>): number;
  // `B` adds nothing to the result, but lets a subclass override this with a `sum` that returns a number.
  sum<B extends bigint>(this: Iterable<B>): B | bigint | 0;
  sum(fn: (value: T, index: number) => number): number;
  sum<B extends bigint>(fn: (value: T, index: number) => B): B | bigint | 0;
  // The last signature is the one that `ReturnType` and `bind` see.
  sum(this: Iterable<number>): number;
  sum(fn?: Callback): unknown {
    return drain(op.sum(this[STAGE](), fn));
  }

  /**
   * Computes the arithmetic mean of the items.
   * @param fn Returns the number to use for an item. By default, the item itself is used.
   * @returns The mean, or `undefined` if there are no items.
   * @throws `TypeError` if a value is not a number.
   * @throws `TypeError` if `fn` is an `async` function: use `aiter`.
   * @example
   * iter([1, 2, 6]).average(); // => 3
   * iter(['a', 'bb']).average((text) => text.length); // => 1.5
   * @category Summarise
   */
  average(this: Iterable<number>): number | undefined;
  average(fn: (value: T, index: number) => number): number | undefined;
  average(fn?: Callback): unknown {
    return drain(op.average(this[STAGE](), fn));
  }

  /**
   * Converts the items to numbers, and finds the largest. It skips `null` and `undefined`.
   * @returns The largest number, or `-Infinity` if there is none.
   * @throws `RangeError` if an item converts to `NaN`, or is a `BigInt` that a number cannot hold exactly: use `maxBy`.
   * @throws `TypeError` if it is passed a function: use `maxBy`.
   * @example
   * iter([1, 3, 2]).max(); // => 3
   * iter([-2, null, -1]).max(); // => -1
   * @category Summarise
   */
  max(): number;
  max(mistake?: unknown): unknown {
    return drain(op.max(this[STAGE](), mistake));
  }

  /**
   * Converts the items to numbers, and finds the smallest. It skips `null` and `undefined`.
   * @returns The smallest number, or `Infinity` if there is none.
   * @throws `RangeError` if an item converts to `NaN`, or is a `BigInt` that a number cannot hold exactly: use `minBy`.
   * @throws `TypeError` if it is passed a function: use `minBy`.
   * @example
   * iter([2, 1, 3]).min(); // => 1
   * iter([2, null, 1]).min(); // => 1
   * @category Summarise
   */
  min(): number;
  min(mistake?: unknown): unknown {
    return drain(op.min(this[STAGE](), mistake));
  }

  /**
   * Finds the item with the largest key, in the default order of `sort`. By default, a key that is `undefined`, `NaN`
   * or an invalid date loses to any other, and `null` counts as 0 among numbers.
   * @param options With `nulls: 'last'` all missing keys lose, including `null`, and with `'first'` they win. `compare`
   * replaces the default order of the keys.
   * @returns The first item that has the largest key, or `undefined` if there are no items.
   * @throws `TypeError` if the keys have no consistent order, as when numbers are mixed with words and `null`: convert
   * them, or set `nulls`. Keys that are plain objects need `compare`.
   * @throws `TypeError` if `key` is an `async` function: use `aiter`.
   * @example
   * iter(['a', 'bb', 'cc']).maxBy((text) => text.length); // => 'bb'
   * @category Summarise
   */
  maxBy<K = unknown>(key: (value: T) => K, options?: KeyOrderOptions<K>): T | undefined {
    return drain(op.maxBy(this[STAGE](), key, options));
  }

  /**
   * Finds the item with the smallest key, in the default order of `sort`. By default, a key that is `undefined`, `NaN`
   * or an invalid date loses to any other, and `null` counts as 0 among numbers.
   * @param options With `nulls: 'last'` all missing keys lose, including `null`, and with `'first'` they win. `compare`
   * replaces the default order of the keys.
   * @returns The first item that has the smallest key, or `undefined` if there are no items.
   * @throws `TypeError` if the keys have no consistent order, as when numbers are mixed with words and `null`: convert
   * them, or set `nulls`. Keys that are plain objects need `compare`.
   * @throws `TypeError` if `key` is an `async` function: use `aiter`.
   * @example
   * iter(['bb', 'a', 'c']).minBy((text) => text.length); // => 'a'
   * iter([5, null, 3]).minBy((price) => price, { nulls: 'last' }); // => 3
   * @category Summarise
   */
  minBy<K = unknown>(key: (value: T) => K, options?: KeyOrderOptions<K>): T | undefined {
    return drain(op.minBy(this[STAGE](), key, options));
  }

  // Search

  /**
   * Finds the first item that passes `predicate`, and then closes the chain.
   * @returns The item, or `undefined` if none passes.
   * @throws `TypeError` if `predicate` is an `async` function: use `aiter`.
   * @example
   * iter([1, 2, 3]).find((n) => n > 1); // => 2
   * @category Search
   */
  find<S extends T>(predicate: (value: T, index: number) => value is S): S | undefined;
  find(predicate: SyncCallback<T>): T | undefined;
  find(predicate: Callback): unknown {
    return drain(op.find(this[STAGE](), predicate));
  }

  /**
   * Reads the whole chain, and finds the last item that passes `predicate`.
   * @returns The item, or `undefined` if none passes.
   * @throws `TypeError` if `predicate` is an `async` function: use `aiter`.
   * @example
   * iter([1, 2, 3]).findLast((n) => n < 3); // => 2
   * @category Search
   */
  findLast<S extends T>(predicate: (value: T, index: number) => value is S): S | undefined;
  findLast(predicate: SyncCallback<T>): T | undefined;
  findLast(predicate: Callback): unknown {
    return drain(op.findLast(this[STAGE](), predicate));
  }

  /**
   * Finds the first item that passes `predicate`, and then closes the chain.
   * @returns The index of the item, or -1 if none passes.
   * @throws `TypeError` if `predicate` is an `async` function: use `aiter`.
   * @example
   * iter([1, 2, 3]).findIndex((n) => n > 1); // => 1
   * @category Search
   */
  findIndex(predicate: SyncCallback<T>): number {
    return drain(op.findIndex(this[STAGE](), predicate));
  }

  /**
   * Returns whether any item passes `predicate`. It closes the chain at the first item that passes.
   * @throws `TypeError` if `predicate` is an `async` function: use `aiter`.
   * @example
   * iter([1, 2, 3]).some((n) => n > 2); // => true
   * @category Search
   */
  some(predicate: SyncCallback<T>): boolean {
    return drain(op.some(this[STAGE](), predicate));
  }

  /**
   * Returns whether all the items pass `predicate`, which is `true` if there are none. It closes the chain at the first
   * item that fails.
   * @throws `TypeError` if `predicate` is an `async` function: use `aiter`.
   * @example
   * iter([1, 2, 3]).every((n) => n > 2); // => false
   * @category Search
   */
  every(predicate: SyncCallback<T>): boolean {
    return drain(op.every(this[STAGE](), predicate));
  }

  /**
   * Returns whether any item is `sought`, compared as in a `Set`. It closes the chain at the first match.
   * @param skipped How many items to ignore at the start. The default is 0.
   * @throws `RangeError` if `skipped` is negative.
   * @example
   * iter([1, NaN]).includes(NaN); // => true
   * @category Search
   */
  includes(sought: T, skipped?: number): boolean {
    return drain(op.includes(this[STAGE](), sought, skipped));
  }

  /**
   * Reads one item, and then closes the chain.
   * @returns The first item, or `undefined` if there are no items.
   * @throws `TypeError` if it is passed a function: use `find`.
   * @example
   * iter([1, 2, 3]).first(); // => 1
   * @category Search
   */
  first(): T | undefined;
  first(mistake?: unknown): unknown {
    return drain(op.first(this[STAGE](), mistake));
  }

  /**
   * Reads the whole chain, and keeps only its last item.
   * @returns The last item, or `undefined` if there are no items.
   * @throws `TypeError` if it is passed a function: use `findLast`.
   * @example
   * iter([1, 2, 3]).last(); // => 3
   * @category Search
   */
  last(): T | undefined;
  last(mistake?: unknown): unknown {
    return drain(op.last(this[STAGE](), mistake));
  }

  /**
   * Reads up to the item at index `n`, counted from 0, and then closes the chain.
   * @returns The item, or `undefined` if the chain ends before it.
   * @throws `RangeError` if `n` is negative or `NaN`.
   * @example
   * iter('abc').nth(1); // => 'b'
   * @category Search
   */
  nth(n: number): T | undefined {
    return drain(op.nth(this[STAGE](), n));
  }

  /**
   * Returns whether the chain has no items. If it has any, `isEmpty` reads the first and closes the chain.
   * @throws `TypeError` if it is passed a function: use `some`.
   * @example
   * iter([]).isEmpty(); // => true
   * @category Search
   */
  isEmpty(): boolean;
  isEmpty(mistake?: unknown): unknown {
    return drain(op.isEmpty(this[STAGE](), mistake));
  }

  // Compare

  /**
   * Returns whether `other` has the same items in the same order. It stops at the first difference.
   * @param isSame Returns whether an item of this chain is the same as an item of `other`. The default is `Object.is`.
   * @throws `TypeError` if `isSame` declares only one parameter: map both sides to their keys instead.
   * @throws `TypeError` if `isSame` is an `async` function: use `aiter`.
   * @example
   * iter([1, 2]).equals(new Set([1, 2])); // => true
   * @category Compare
   */
  equals<O>(other: IteratorOrIterable<O>, isSame?: (value: T, other: O) => unknown): boolean {
    return drain(op.equals(this[STAGE](), other, isSame));
  }

  /**
   * Returns whether every item of this chain is in `other`. It stops as soon as the answer is known. Items are compared
   * as in `intersection`.
   *
   * Memory: the items read from `other`.
   * @example
   * iter([2, 1]).isSubsetOf([1, 2, 3]); // => true
   * @category Compare
   */
  isSubsetOf(other: IteratorOrIterable<unknown>): boolean {
    return drain(op.isSubsetOf(this[STAGE](), other));
  }

  /**
   * Returns whether every item of `other` is in this chain. It stops as soon as the answer is known. Items are compared
   * as in `intersection`.
   *
   * Memory: the items read from this chain.
   * @example
   * iter.range(Infinity).isSupersetOf([5, 2]); // => true
   * @category Compare
   */
  isSupersetOf(other: IteratorOrIterable<unknown>): boolean {
    return drain(op.isSupersetOf(this[STAGE](), other));
  }

  /**
   * Returns whether this chain and `other` have no item in common. It reads the two in turns, and stops as soon as the
   * answer is known. Items are compared as in `intersection`.
   *
   * Memory: twice the items of the shorter side.
   * @example
   * iter([1, 2]).isDisjointFrom([3, 4]); // => true
   * @category Compare
   */
  isDisjointFrom(other: IteratorOrIterable<unknown>): boolean {
    return drain(op.isDisjointFrom(this[STAGE](), other));
  }
}

// Declared in an interface, the tag can be redefined by a subclass as a field or as a getter.
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- Merged declarations must have the same parameters.
export interface HIterator<T, TReturn, TNext> extends Polyfilled<T> {
  readonly [Symbol.toStringTag]: string;
}

const base = HIterator.prototype;
inheritFromIterator(base);

/** Wraps a stage in a public chain. The constructor accepts a stage, though its signature does not say so. */
export function expose<T, TReturn, TNext>(trail: Trail, stage: Stage): HIterator<T, TReturn, TNext> {
  const chain = new HIterator<T, TReturn, TNext>(stage as never);
  chain[TRAIL] = trail;
  return chain;
}

/** The chain of a source that was passed to `method`. */
export function start<T, TReturn, TNext>(source: unknown, method: string): HIterator<T, TReturn, TNext> {
  const stage = open(source, method, false);
  return expose(trailOf(source), stage);
}

/** The chain that `method` has made of `input`. */
function after<T, TReturn, TNext>(
  input: { [TRAIL]: Trail },
  method: string,
  stage: Stage,
): HIterator<T, TReturn, TNext> {
  return expose(new MethodCall(method, input[TRAIL]), stage);
}
