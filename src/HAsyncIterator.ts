import { ASYNC_DISPOSE, ASYNC_ITERATOR, noop, type Callback } from './core/base/values';
import { origin, Stage } from './core/chain/stage';
import { AsyncDriver, drainAsync } from './core/drivers/asyncDriver';
import { inheritFromAsyncIterator } from './core/drivers/intrinsics';
import type { HIterator } from './HIterator';
import * as op from './allOperators';
import { open, STAGE } from './sources/open';
import { missingNext, subclassStage, watchReturn } from './sources/subclass';
import { INSPECT, MethodCall, show, TRAIL, trailOf, type Trail } from './trail';
import type {
  AnyReturn,
  Arrived,
  AsyncFlat,
  AsyncItemOf,
  AsyncSource,
  Awaitable,
  CallbackOptions,
  Chunk,
  Copies,
  ErrorHandler,
  FetchBody,
  HostReadableStream,
  Inferred,
  Joined,
  KeyOrderOptions,
  LinesOptions,
  MapOptions,
  MatchOptions,
  Positioned,
  PrefetchOptions,
  ProgressReport,
  RouteOptions,
  Settled,
  Signal,
  SignalCallback,
  SignalGuard,
  SortByOptions,
  SortOptions,
  SwitchOptions,
  TakeWhileOptions,
  TeeOptions,
  Transform,
  Truthy,
  WebStream,
  WeightOptions,
  WindowOf,
} from './types';

/** A custom operator, for the async `pipe`: a function from a chain of `T` to any source of `R`. */
export type AsyncOperator<T, R> = (items: HAsyncIterator<T>) => AsyncSource<R>;

/** An async chain that can return its next result without consuming it. */
export interface AsyncPeekable<T, TReturn = AnyReturn, TNext = unknown> extends HAsyncIterator<T, TReturn, TNext> {
  /** Returns the result that `next()` will return, without consuming it. */
  peek(): Promise<IteratorResult<T, TReturn>>;
}

/** An async iterable that starts a new chain for each pass. */
export interface AsyncReusable<T> {
  [Symbol.asyncIterator](): HAsyncIterator<T>;
}

/**
 * A lazy chain of items that arrive over time, and that can be read once. Call `aiter` to create one. Every callback
 * except a comparator may return a promise. A method that returns a promise rejects it instead of throwing.
 *
 * To write a source of your own, extend this class, call `super()` and define `next()`. Also define `return()` if the
 * source holds a resource. To add methods to a chain over an existing source, extend `HAsyncChain`.
 * @example
 * class Countdown extends HAsyncIterator<number> {
 *   left = 3;
 *   async next(): Promise<IteratorResult<number>> {
 *     return this.left > 0 ? { value: this.left--, done: false } : { value: undefined, done: true };
 *   }
 * }
 * await new Countdown().join(' '); // => '3 2 1'
 */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging -- The prototype has what the interface adds.
export class HAsyncIterator<out T = unknown, TReturn = AnyReturn, TNext = unknown> implements AsyncIterator<
  T,
  TReturn,
  TNext
> {
  /** Absent from a subclass that makes its own items. */
  readonly #stage: Stage | undefined;
  #trail: Trail | undefined;
  #driver: AsyncDriver<T, TReturn> | undefined;

  /**
   * Creates a chain over `source`, as `aiter` does.
   * @param source A subclass that defines `next()` passes none.
   * @example
   * await new HAsyncIterator([1, 2]).toArray(); // => [1, 2]
   * @category Create
   */
  constructor(source?: AsyncIterator<T, TReturn, TNext> | AsyncSource<T>) {
    if (source instanceof Stage) {
      this.#stage = source;
    } else {
      if (source !== undefined || new.target === HAsyncIterator) {
        this.#stage = open(source, 'HAsyncIterator', true);
        this.#trail = trailOf(source);
      }
      watchReturn(this, base);
    }
  }

  /**
   * Returns a chain over `source`, as `aiter` does.
   * @example
   * await HAsyncIterator.from('ab').toArray(); // => ['a', 'b']
   * @category Create
   */
  static from<T, TReturn = AnyReturn, TNext = unknown>(
    source: AsyncIterator<T, TReturn, TNext> | AsyncIterable<T> | WebStream<T>,
  ): HAsyncIterator<T, TReturn, TNext>;
  static from<T, TReturn = AnyReturn, TNext = unknown>(
    source: Iterator<T, TReturn, TNext> | Iterable<T>,
  ): HAsyncIterator<Awaited<T>, TReturn, TNext>;
  static from<T, TReturn, TNext>(source: HAsyncIterator<T, TReturn, TNext>): HAsyncIterator<T, TReturn, TNext>;
  static from<T, TReturn, TNext>(source: HIterator<T, TReturn, TNext>): HAsyncIterator<Awaited<T>, TReturn, TNext>;
  static from<T>(source: AsyncSource<T>): HAsyncIterator<T>;
  static from<T>(source: Awaitable<FetchBody<T>>): HAsyncIterator<T>;
  static from<S extends AsyncSource<unknown>>(source: S): HAsyncIterator<AsyncItemOf<S>>;
  static from(source: unknown): unknown {
    return start(source, 'HAsyncIterator.from');
  }

  /**
   * The stage that methods build on.
   * @internal
   */
  [STAGE](isForClosing = false): Stage {
    const stage = this.#stage;
    if (stage !== undefined && this.next === base.next && this.return === base.return) return stage;
    return subclassStage(this, base, true, stage !== undefined, isForClosing);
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

  #drive(): AsyncDriver<T, TReturn> {
    return (this.#driver ??= new AsyncDriver(this.#stage!));
  }

  /** Closes a subclass through its own `return()`, unless a method has done so already. */
  #close(): Promise<unknown> {
    const stage = this[STAGE](true);
    return (stage === this.#stage ? this.#drive() : new AsyncDriver(stage)).finish(undefined);
  }

  // Iterator protocol

  /**
   * Reads one item. Calls that overlap are resolved in order.
   * @param value Passed to the source's `next`, so a generator receives it as the result of its `yield`.
   * @returns `{ value, done: false }` for an item. At the end, `done` is `true`, and `value` is the return value of a
   * generator source.
   * @example
   * await aiter([1]).next(); // => { value: 1, done: false }
   * @category Iterator protocol
   */
  next(value?: TNext): Promise<IteratorResult<T, TReturn>> {
    return this.#stage ? this.#drive().next(value, false) : Promise.reject(missingNext(this));
  }

  /**
   * Closes the chain and its sources. An array has nothing to close, so a chain over an array with no adapter can still
   * be read afterwards.
   *
   * It waits for each source to close, except for a source that has a read in flight: see `awaitClose`. If a `next()`
   * is pending, that call resolves as done at once, and `return()` waits for nothing, even with `awaitClose`.
   * @param value Becomes the `value` of the result. If the chain has no adapter, it is passed to the source's `return`,
   * whose result is returned.
   * @example
   * const items = aiter([1, 2]).delay(1000);
   * const pending = items.next();
   * await items.return();
   * await pending; // => { value: undefined, done: true }
   * @category Iterator protocol
   */
  return(value?: Awaitable<TReturn>): Promise<IteratorResult<T, TReturn>> {
    return this.#stage
      ? this.#drive().finish(value)
      : Promise.resolve(value as TReturn).then((returned) => ({ value: returned, done: true }));
  }

  /**
   * Calls the source's `throw` method, if the source has one and the chain has no adapter. Otherwise it closes the
   * chain and throws `error`.
   * @param error The value to throw.
   * @returns The result of the source's `throw`.
   * @example
   * await aiter([1]).map(String).throw('stop').catch((error) => error); // => 'stop'
   * @category Iterator protocol
   */
  async throw(error?: unknown): Promise<IteratorResult<T, TReturn>> {
    if (this.#stage && origin(this.#stage)?.acceptsThrow) return this.#drive().next(error, true);
    await this.#close().catch(noop);
    throw error;
  }

  /**
   * Returns the chain itself, for `for await`. Leaving a loop early closes the chain.
   * @example
   * const seen: number[] = [];
   * for await (const n of aiter([1, 2])) seen.push(n);
   * seen; // => [1, 2]
   * @category Iterator protocol
   */
  [Symbol.asyncIterator](): this {
    watchReturn(this, base);
    return this;
  }

  /**
   * Closes the chain at the end of an `await using` block.
   * @example
   * const items = aiter([1, 2]).map(String);
   * {
   *   await using scoped = items;
   *   await scoped.next();
   * }
   * await items.next(); // => { value: undefined, done: true }
   * @category Iterator protocol
   */
  async [ASYNC_DISPOSE](): Promise<void> {
    await this.#close();
  }

  // Transform

  /**
   * Calls `fn` on each item, and yields the results.
   *
   * Memory: with options, `concurrency + buffer` items.
   * @param options `CallbackOptions`, such as `concurrency`, `retry` and `signal`, and also `recover` and `onDiscard`.
   * With options, the callback receives an `AbortSignal` as its third argument.
   * @example
   * await aiter([1, 2, 3]).map(async (n) => n * 2, { concurrency: 2 }).toArray(); // => [2, 4, 6]
   * await aiter(['1', 'x']).map((text) => BigInt(text), { recover: () => null }).toArray(); // => [1n, null]
   * @category Transform
   */
  map<R>(fn: (value: T, index: number) => Awaitable<R>): HAsyncIterator<R, TReturn, TNext>;
  map<R, Recovered = never>(
    fn: (value: T, index: number, signal: Signal) => Awaitable<R>,
    options: MapOptions<T, R, Recovered>,
  ): HAsyncIterator<R | Inferred<Recovered>>;
  map<R, Recovered = never>(
    fn: (value: T, index: number) => R | PromiseLike<NoInfer<R>>,
    options?: MapOptions<T, Awaited<R>, Recovered>,
  ): HAsyncIterator<Awaited<R> | Inferred<Recovered>>;
  map(fn: Callback, options?: object): unknown {
    return after(this, 'map', op.mapWith(this[STAGE](), fn, options));
  }

  /**
   * Calls `fn` on each item, and yields the results that are not `null` or `undefined`.
   *
   * Memory: with options, `concurrency + buffer` items.
   * @param options `CallbackOptions`, such as `concurrency`, `retry` and `signal`. With options, the callback receives
   * an `AbortSignal` as its third argument.
   * @example
   * await aiter(['a1', 'b', 'c0']).filterMap((text) => text[1]).toArray(); // => ['1', '0']
   * @category Transform
   */
  filterMap<R>(fn: (value: T, index: number) => Awaitable<R>): HAsyncIterator<NonNullable<R>, TReturn, TNext>;
  filterMap<R>(fn: SignalCallback<T, Awaitable<R>>, options: CallbackOptions<T>): HAsyncIterator<NonNullable<R>>;
  filterMap<R>(
    fn: (value: T, index: number) => Awaitable<R>,
    options?: CallbackOptions<T>,
  ): HAsyncIterator<NonNullable<R>>;
  filterMap(fn: Callback, options?: object): unknown {
    return after(this, 'filterMap', op.filterMapWith(this[STAGE](), fn, options));
  }

  /**
   * Calls `fn` on each item, and yields the outcome of each call, so that an item that fails does not end the chain.
   *
   * Memory: with options, `concurrency + buffer` items.
   * @param options `CallbackOptions`, such as `concurrency`, `retry` and `signal`, but not `onError`. With options, the
   * callback receives an `AbortSignal` as its third argument.
   * @returns A chain of `{ status: 'fulfilled', value }` and `{ status: 'rejected', reason }`, as in
   * `Promise.allSettled`.
   * @example
   * const results = aiter(['1', '{']).mapSettled(async (text) => JSON.parse(text), { concurrency: 2 });
   * await results.map((result) => result.status).toArray(); // => ['fulfilled', 'rejected']
   * @category Transform
   */
  mapSettled<R>(fn: (value: T, index: number) => Awaitable<R>): HAsyncIterator<Settled<R>, TReturn, TNext>;
  mapSettled<R>(
    fn: (value: T, index: number, signal: Signal) => Awaitable<R>,
    options: Omit<CallbackOptions<T>, 'onError'>,
  ): HAsyncIterator<Settled<R>>;
  mapSettled<R>(
    fn: (value: T, index: number) => Awaitable<R>,
    options: Omit<CallbackOptions<T>, 'onError'> | undefined,
  ): HAsyncIterator<Settled<R>>;
  mapSettled(fn: Callback, options?: object): unknown {
    return after(this, 'mapSettled', op.mapSettledWith(this[STAGE](), fn, options));
  }

  /**
   * Calls `fn` on each item, and yields the items of each result that is an iterable or an iterator. Strings and other
   * results are yielded whole. It also flattens async iterables and streams.
   *
   * Memory: with options, `buffer` items of each open source, which by default makes `concurrency` squared.
   * @param options `CallbackOptions`, such as `concurrency`, `retry` and `signal`. `concurrency` is how many results
   * are read at once. `retry` and `timeout` cover the call of `fn`, but not the reading of its result. With options,
   * the callback receives an `AbortSignal` as its third argument.
   * @example
   * await aiter([1, 2]).flatMap(async (n) => aiter([n, n * 10])).toArray(); // => [1, 10, 2, 20]
   * @category Transform
   */
  flatMap<R>(fn: SignalCallback<T, R>, options: CallbackOptions<T>): HAsyncIterator<AsyncFlat<Arrived<R>>>;
  flatMap<R>(fn: SignalCallback<T, Awaitable<R> | AsyncSource<R>>, options: CallbackOptions<T>): HAsyncIterator<R>;
  flatMap<R>(fn: (value: T, index: number) => R, options?: CallbackOptions<T>): HAsyncIterator<AsyncFlat<Arrived<R>>>;
  flatMap<R>(
    fn: (value: T, index: number) => Awaitable<R> | AsyncSource<R>,
    options?: CallbackOptions<T>,
  ): HAsyncIterator<R>;
  flatMap(fn: Callback, options?: object): unknown {
    return after(this, 'flatMap', op.flatMapWith(this[STAGE](), fn, options));
  }

  /**
   * Flattens the items that are iterables or iterators. Strings and other items are yielded whole. It also flattens
   * async iterables and streams.
   * @param depth How many levels to flatten. The default is 1.
   * @throws `RangeError` if `depth` is negative or `NaN`.
   * @example
   * await aiter([aiter([1, [2]]), 'ab']).flat().toArray(); // => [1, [2], 'ab']
   * @category Transform
   */
  flat<Depth extends number = 1>(depth?: Depth): HAsyncIterator<AsyncFlat<T, Depth>> {
    return after(this, 'flat', op.flat(this[STAGE](), depth));
  }

  /**
   * Calls `reducer` on each item as `reduce` does, and yields the accumulator after each call.
   * @param initial The first accumulator, which is not yielded. Without it, the first item is the first accumulator,
   * and is yielded.
   * @example
   * await aiter([1, 2, 3]).scan((total, n) => total + n, 0).toArray(); // => [1, 3, 6]
   * @category Transform
   */
  // `none` lets a subclass override this with a `scan` that requires `initial`.
  scan(
    reducer: (accumulator: T, value: T, index: number) => Awaitable<T>,
    ...none: never[]
  ): HAsyncIterator<T, TReturn, TNext>;
  scan<R>(
    reducer: (accumulator: R, value: T, index: number) => Awaitable<R>,
    initial: R,
  ): HAsyncIterator<R, TReturn, TNext>;
  // For a union of chains, which has only the overloads that do not mention T.
  scan<R, S>(
    this: S,
    reducer: (accumulator: R, value: AsyncItemOf<S>, index: number) => Awaitable<R>,
    initial: R,
  ): HAsyncIterator<R>;
  scan(reducer: Callback, ...initial: unknown[]): unknown {
    return after(this, 'scan', op.scan(this[STAGE](), reducer, initial));
  }

  /**
   * Calls `fn` on each item, and yields the item unchanged.
   *
   * Memory: with options, `concurrency + buffer` items.
   * @param fn Its result is awaited and then ignored.
   * @param options `CallbackOptions`, such as `concurrency`, `retry` and `signal`. With options, the callback receives
   * an `AbortSignal` as its third argument.
   * @example
   * const seen: number[] = [];
   * await aiter([1, 2, 3]).tap((n) => seen.push(n)).first(); // => 1
   * seen; // => [1]
   * @category Transform
   */
  tap(fn: (value: T, index: number) => unknown): HAsyncIterator<T, TReturn, TNext>;
  tap(fn: SignalCallback<T, unknown>, options: CallbackOptions<T>): HAsyncIterator<T>;
  tap(fn: (value: T, index: number) => unknown, options?: CallbackOptions<T>): HAsyncIterator<T>;
  tap(fn: Callback, options?: object): unknown {
    return after(this, 'tap', op.tapWith(this[STAGE](), fn, options));
  }

  /**
   * Yields `[index, value]` for each item.
   * @example
   * await aiter('ab').asIndexedPairs().toArray(); // => [[0, 'a'], [1, 'b']]
   * @category Transform
   */
  asIndexedPairs(): HAsyncIterator<[number, T], TReturn, TNext> {
    return after(this, 'asIndexedPairs', op.asIndexedPairs(this[STAGE]()));
  }

  /**
   * Yields `{ value, isFirst, isLast }` for each item. It reads one item ahead to find out which is the last.
   *
   * Memory: one item.
   * @example
   * await aiter('ab').withPosition().last(); // => { value: 'b', isFirst: false, isLast: true }
   * @category Transform
   */
  withPosition(): HAsyncIterator<Positioned<T>> {
    return after(this, 'withPosition', op.withPosition(this[STAGE]()));
  }

  /**
   * Yields the items with `separator` between each two of them.
   * @example
   * await aiter([1, 2, 3]).intersperse(0).toArray(); // => [1, 0, 2, 0, 3]
   * @category Transform
   */
  intersperse<S>(separator: S): HAsyncIterator<T | S> {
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
   * await aiter(['one\r\ntw', 'o\n']).lines().toArray(); // => ['one', 'two']
   * @category Transform
   */
  lines(this: AsyncIterable<Chunk>, options?: LinesOptions): HAsyncIterator<string> {
    return after(this as HAsyncIterator, 'lines', op.lines((this as HAsyncIterator)[STAGE](), options));
  }

  // Select

  /**
   * Yields the items that pass `predicate`.
   *
   * Memory: with options, `concurrency + buffer` items.
   * @param predicate An item passes if the result is truthy. A type guard or `Boolean` narrows the item type.
   * @param options `CallbackOptions`, such as `concurrency`, `retry` and `signal`. With options, the callback receives
   * an `AbortSignal` as its third argument.
   * @example
   * await aiter([1, 2, 3, 4]).filter(async (n) => n % 2 === 0, { concurrency: 2 }).toArray(); // => [2, 4]
   * @category Select
   */
  filter<S extends T>(predicate: (value: T, index: number) => value is S): HAsyncIterator<S, TReturn, TNext>;
  filter<U>(
    this: { toArray(): Promise<U[]> },
    predicate: BooleanConstructor,
  ): HAsyncIterator<Truthy<U>, TReturn, TNext>;
  filter(predicate: (value: T, index: number) => unknown): HAsyncIterator<T, TReturn, TNext>;
  filter<S extends T>(
    predicate: (value: T, index: number, signal: Signal) => value is S,
    options: CallbackOptions<T>,
  ): HAsyncIterator<S>;
  filter(
    predicate: (value: T, index: number, signal: Signal) => unknown,
    options: CallbackOptions<T>,
  ): HAsyncIterator<T>;
  filter(predicate: (value: T, index: number) => unknown, options: CallbackOptions<T> | undefined): HAsyncIterator<T>;
  filter(predicate: Callback, options?: object): unknown {
    return after(this, 'filter', op.filterWith(this[STAGE](), predicate, options));
  }

  /**
   * Yields the first `limit` items, and reads no more. It closes the source when it is asked for the item after those.
   * @throws `RangeError` if `limit` is negative or `NaN`.
   * @example
   * await aiter(iter.range(Infinity)).take(3).toArray(); // => [0, 1, 2]
   * @category Select
   */
  take(limit: number): HAsyncIterator<T, TReturn | undefined, TNext> {
    return after(this, 'take', op.take(this[STAGE](), limit));
  }

  /**
   * Skips the first `limit` items, and yields the rest.
   * @throws `RangeError` if `limit` is negative or `NaN`.
   * @example
   * await aiter([1, 2, 3]).drop(1).toArray(); // => [2, 3]
   * @category Select
   */
  drop(limit: number): HAsyncIterator<T, TReturn, TNext> {
    return after(this, 'drop', op.drop(this[STAGE](), limit));
  }

  /**
   * Yields items until one fails `predicate`, and then closes the source.
   * @param options With `inclusive: true`, the item that failed is yielded too.
   * @example
   * await aiter([1, 2, 5, 1]).takeWhile((n) => n < 3).toArray(); // => [1, 2]
   * await aiter([1, 2, 5, 1]).takeWhile((n) => n < 3, { inclusive: true }).toArray(); // => [1, 2, 5]
   * @category Select
   */
  takeWhile<S extends T>(
    predicate: (value: T, index: number) => value is S,
  ): HAsyncIterator<S, TReturn | undefined, TNext>;
  takeWhile(
    predicate: (value: T, index: number) => unknown,
    options?: TakeWhileOptions,
  ): HAsyncIterator<T, TReturn | undefined, TNext>;
  takeWhile(predicate: Callback, options?: TakeWhileOptions): unknown {
    return after(this, 'takeWhile', op.takeWhile(this[STAGE](), predicate, options));
  }

  /**
   * Skips items until one fails `predicate`, and then yields that item and all the rest.
   * @example
   * await aiter([1, 2, 5, 1]).dropWhile((n) => n < 3).toArray(); // => [5, 1]
   * @category Select
   */
  dropWhile(predicate: (value: T, index: number) => unknown): HAsyncIterator<T, TReturn, TNext> {
    return after(this, 'dropWhile', op.dropWhile(this[STAGE](), predicate));
  }

  /**
   * Reads the source to its end, and then yields the last `n` items.
   *
   * Memory: `n` items.
   * @throws `RangeError` if `n` is negative or `NaN`.
   * @example
   * await aiter([1, 2, 3]).takeLast(2).toArray(); // => [2, 3]
   * @category Select
   */
  takeLast(n: number): HAsyncIterator<T> {
    return after(this, 'takeLast', op.takeLast(this[STAGE](), n));
  }

  /**
   * Yields all the items except the last `n`.
   *
   * Memory: `n` items.
   * @throws `RangeError` if `n` is negative or `NaN`.
   * @example
   * await aiter([1, 2, 3]).dropLast(2).toArray(); // => [1]
   * @category Select
   */
  dropLast(n: number): HAsyncIterator<T> {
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
   * await aiter('abcde').slice(1, -1).toArray(); // => ['b', 'c', 'd']
   * @category Select
   */
  slice(start?: number, end?: number): HAsyncIterator<T> {
    return after(this, 'slice', op.slice(this[STAGE](), start, end));
  }

  /**
   * Yields the first item, and then every `n`th item after it.
   * @throws `RangeError` if `n` is not an integer of 1 or more.
   * @example
   * await aiter(iter.range(7)).stepBy(3).toArray(); // => [0, 3, 6]
   * @category Select
   */
  stepBy(n: number): HAsyncIterator<T, TReturn, TNext> {
    return after(this, 'stepBy', op.stepBy(this[STAGE](), n));
  }

  /**
   * Yields items until one is `null` or `undefined`, and then closes the source.
   * @example
   * await aiter([1, 2, null, 3]).fuse().toArray(); // => [1, 2]
   * @category Select
   */
  fuse(): HAsyncIterator<NonNullable<T>, TReturn | undefined, TNext> {
    return after(this, 'fuse', op.fuse(this[STAGE]()));
  }

  /**
   * Yields each item whose key has not been seen before.
   *
   * Memory: every distinct key.
   * @param key Returns an item's key. Dates, `Temporal` values, bytes and tuples are compared by content, and other
   * keys as in a `Map`. For a key of several parts, return a `tuple`. Without `key`, each item is its own key, but
   * bytes are then compared by identity.
   * @example
   * await aiter([1, 2, 1, 3, 2]).unique().toArray(); // => [1, 2, 3]
   * await aiter(['ab', 'abc', 'b']).unique((word) => tuple(word[0], word[1])).toArray(); // => ['ab', 'b']
   * @category Select
   */
  unique(key?: (value: T) => unknown): HAsyncIterator<T, TReturn, TNext> {
    return after(this, 'unique', op.unique(this[STAGE](), key));
  }

  /**
   * Yields each item whose key differs from the key of the item before it.
   * @param key Returns an item's key. Dates, `Temporal` values, bytes and tuples are compared by content, and other
   * keys as in a `Map`. For a key of several parts, return a `tuple`. Without `key`, each item is its own key, but
   * bytes are then compared by identity.
   * @example
   * await aiter([1, 1, 2, 2, 1]).dedup().toArray(); // => [1, 2, 1]
   * @category Select
   */
  dedup(key?: (value: T) => unknown): HAsyncIterator<T, TReturn, TNext> {
    return after(this, 'dedup', op.dedup(this[STAGE](), key));
  }

  /**
   * Yields an item, and then drops the items that arrive less than `ms` milliseconds after it.
   * @param getTime Returns an item's time, as a `Date` or in milliseconds. By default, the clock is read when the item
   * arrives.
   * @throws `RangeError` if `ms` is negative or `NaN`, or if `getTime` returns a time that is not finite.
   * @example
   * const clicks = [
   *   { id: 'a', ms: 0 }, // yielded, and starts a quiet period until 100 ms
   *   { id: 'b', ms: 40 }, // dropped
   *   { id: 'c', ms: 100 }, // yielded, and starts a quiet period until 200 ms
   *   { id: 'd', ms: 150 }, // dropped
   * ];
   * await aiter(clicks).throttle(100, (click) => click.ms).map((click) => click.id).toArray(); // => ['a', 'c']
   * @category Select
   */
  throttle(ms: number, getTime?: (value: T) => Awaitable<number | Date>): HAsyncIterator<T, TReturn, TNext> {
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
   * await aiter([1, 2, 3]).chunks(2).toArray(); // => [[1, 2], [3]]
   * await aiter(['ab', 'c', 'de']).chunks(Infinity, { maxWeight: 3, weight: (text) => text.length }).toArray(); // => [['ab', 'c'], ['de']]
   * @category Group and order
   */
  chunks(size: number, options?: WeightOptions<T, Awaitable<number>>): HAsyncIterator<T[]> {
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
   * await aiter([1, 2, 3]).windows(2).toArray(); // => [[1, 2], [2, 3]]
   * @category Group and order
   */
  windows<N extends number>(size: N, undersized?: 'only-full'): HAsyncIterator<WindowOf<T, N>>;
  windows(size: number, undersized?: 'only-full' | 'allow-partial'): HAsyncIterator<T[]>;
  windows(size: number, undersized?: string): unknown {
    return after(this, 'windows', op.windows(this[STAGE](), size, undersized));
  }

  /**
   * Yields an array for each run of consecutive items that have the same key.
   *
   * Memory: the current run.
   * @param key Returns an item's key. Dates, `Temporal` values, bytes and tuples are compared by content, and other
   * keys as in a `Map`. For a key of several parts, return a `tuple`.
   * @example
   * await aiter([1, 3, 2, 5]).chunkBy((n) => n % 2).toArray(); // => [[1, 3], [2], [5]]
   * @category Group and order
   */
  chunkBy(key: (value: T) => unknown): HAsyncIterator<T[]> {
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
   * @example
   * await aiter([10, 9, 1]).sort().toArray(); // => [1, 9, 10]
   * await aiter([10, 9, 1]).sort((a, b) => b - a, { limit: 2 }).toArray(); // => [10, 9]
   * await aiter([2, null, -1]).sort(undefined, { nulls: 'last' }).toArray(); // => [-1, 2, null]
   * @category Group and order
   */
  sort(compare?: (a: T, b: T) => number, options?: SortOptions): HAsyncIterator<T> {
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
   * @example
   * const words = ['b', 'cc', 'a'];
   * await aiter(words).sortBy((word) => word.length).toArray(); // => ['b', 'a', 'cc']
   * await aiter(words).sortBy((word) => [word.length, word], { descending: [true, false] }).toArray();
   * // => ['cc', 'a', 'b']
   * @category Group and order
   */
  sortBy<K = unknown>(key: (value: T) => K, options?: SortByOptions<Awaited<K>>): HAsyncIterator<T> {
    return after(this, 'sortBy', op.sortBy(this[STAGE](), key, options));
  }

  /**
   * Reads all the items, and yields them from the last to the first.
   *
   * Memory: every item.
   * @example
   * await aiter([1, 2, 3]).reverse().toArray(); // => [3, 2, 1]
   * @category Group and order
   */
  reverse(): HAsyncIterator<T> {
    return after(this, 'reverse', op.reverse(this[STAGE]()));
  }

  /**
   * Yields the items, and then repeats them without end. If there are no items, it ends at once.
   *
   * Memory: every item.
   * @example
   * await aiter([1, 2]).cycle().take(5).toArray(); // => [1, 2, 1, 2, 1]
   * @category Group and order
   */
  cycle(): HAsyncIterator<T> {
    return after(this, 'cycle', op.cycle(this[STAGE]()));
  }

  /**
   * Yields a new array for each way to choose `k` of the items, in the order of Python's itertools. Items are told
   * apart by position, so equal items are not merged.
   *
   * Memory: every item.
   * @throws `RangeError` if `k` is not an integer of 0 or more.
   * @example
   * await aiter('abc').combinations(2).toArray(); // => [['a', 'b'], ['a', 'c'], ['b', 'c']]
   * @category Group and order
   */
  combinations<K extends number>(k: K): HAsyncIterator<Copies<T, K>> {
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
   * await aiter('abc').permutations(2).map((pair) => pair.join('')).toArray(); // => ['ab', 'ac', 'ba', 'bc', 'ca', 'cb']
   * @category Group and order
   */
  permutations<K extends number>(k: K): HAsyncIterator<Copies<T, K>>;
  permutations(k?: number): HAsyncIterator<T[]>;
  permutations(k?: number): unknown {
    return after(this, 'permutations', op.permutations(this[STAGE](), k));
  }

  // Combine

  /**
   * Yields the items of this chain, and then the items of each of `others` in turn.
   * @example
   * await aiter([1]).chain([2, 3], new Set([4])).toArray(); // => [1, 2, 3, 4]
   * @category Combine
   */
  chain<Others extends AsyncSource<unknown>[]>(...others: Others): HAsyncIterator<T | AsyncItemOf<Others[number]>>;
  chain<O>(...others: AsyncSource<O>[]): HAsyncIterator<T | O>;
  chain(...others: unknown[]): unknown {
    return after(this, 'chain', op.chain(this[STAGE](), others));
  }

  /**
   * Yields one item from each source in turn, until all the sources have ended.
   * @example
   * await aiter([1, 2, 3]).interleave('a').toArray(); // => [1, 'a', 2, 3]
   * @category Combine
   */
  interleave<Others extends AsyncSource<unknown>[]>(
    ...others: Others
  ): HAsyncIterator<T | AsyncItemOf<Others[number]>> {
    return after(this, 'interleave', op.interleave(this[STAGE](), others));
  }

  /**
   * Yields arrays that have one item from each source. When any source ends, it closes the others and ends.
   * @returns A chain of tuples, in which each position has the item type of its source.
   * @example
   * await aiter([1, 2, 3]).zip('ab').toArray(); // => [[1, 'a'], [2, 'b']]
   * @category Combine
   */
  zip<Others extends AsyncSource<unknown>[]>(
    ...others: Others
  ): HAsyncIterator<[T, ...{ [K in keyof Others]: AsyncItemOf<Others[K]> }]>;
  zip<O>(...others: AsyncSource<O>[]): HAsyncIterator<[T, ...O[]]>;
  zip(...others: unknown[]): unknown {
    return after(this, 'zip', op.zip(this[STAGE](), others));
  }

  /**
   * Yields arrays that have one item from each source, until all the sources have ended.
   * @returns A chain of tuples, with `undefined` in the position of each source that has ended.
   * @example
   * await aiter([1, 2]).zipLongest('a').toArray(); // => [[1, 'a'], [2, undefined]]
   * @category Combine
   */
  zipLongest<Others extends AsyncSource<unknown>[]>(
    ...others: Others
  ): HAsyncIterator<[T | undefined, ...{ [K in keyof Others]: AsyncItemOf<Others[K]> | undefined }]> {
    return after(this, 'zipLongest', op.zipLongest(this[STAGE](), others));
  }

  /**
   * Yields an array for each way to take one item from every source, as nested loops would, with this chain as the
   * outermost loop. It ends at once if any source is empty.
   *
   * Memory: the items read from `others`.
   * @returns A chain of tuples, in which each position has the item type of its source.
   * @example
   * await aiter([1, 2]).product('ab').toArray(); // => [[1, 'a'], [1, 'b'], [2, 'a'], [2, 'b']]
   * @category Combine
   */
  product<Others extends AsyncSource<unknown>[]>(
    ...others: Others
  ): HAsyncIterator<[T, ...{ [K in keyof Others]: AsyncItemOf<Others[K]> }]> {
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
   * @example
   * await aiter([1, 4]).mergeSorted([[2, 5], [3]]).toArray(); // => [1, 2, 3, 4, 5]
   * @category Combine
   */
  mergeSorted<O = T>(
    others: readonly AsyncSource<O>[],
    compare?: (a: T | O, b: T | O) => number,
  ): HAsyncIterator<T | O> {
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
   * @example
   * await aiter(['ant', 'bee']).joinSorted(['bat', 'bug'], (word) => word[0]).toArray();
   * // => [{ key: 'a', left: ['ant'], right: [] }, { key: 'b', left: ['bee'], right: ['bat', 'bug'] }]
   * @category Combine
   */
  joinSorted<O, K>(
    other: AsyncSource<O>,
    key: (value: T | O) => Awaitable<K>,
    otherKey?: undefined,
    options?: KeyOrderOptions<K>,
  ): HAsyncIterator<Joined<K, T, O>>;
  joinSorted<O, K>(
    other: AsyncSource<O>,
    key: (value: T) => Awaitable<K>,
    otherKey: (value: O) => Awaitable<K>,
    options?: KeyOrderOptions<K>,
  ): HAsyncIterator<Joined<K, T, O>>;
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
   * @example
   * await aiter([1, 2, 2, 3]).intersection([2, 3, 4]).toArray(); // => [2, 2, 3]
   * await aiter([{ id: 1 }, { id: 2 }]).intersection([{ id: 2 }], { key: (row) => row.id }).toArray(); // => [{ id: 2 }]
   * @category Combine
   */
  intersection<O>(
    other: AsyncSource<O>,
    isSame?: ((value: T, other: O) => unknown) | MatchOptions<T | O>,
  ): HAsyncIterator<T, TReturn, TNext> {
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
   * @example
   * await aiter([1, 1, 2, 3]).difference([2, 3, 4]).toArray(); // => [1, 1]
   * @category Combine
   */
  difference<O>(
    other: AsyncSource<O>,
    isSame?: ((value: T, other: O) => unknown) | MatchOptions<T | O>,
  ): HAsyncIterator<T, TReturn, TNext> {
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
   * @example
   * await aiter([1, 2, 3]).symmetricDifference([2, 3, 4]).toArray(); // => [1, 4]
   * @category Combine
   */
  symmetricDifference<O>(
    other: AsyncSource<O>,
    isSame?: ((value: T, other: O) => unknown) | MatchOptions<T | O>,
  ): HAsyncIterator<T | O> {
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
   * @example
   * await aiter([1, 2]).union([2, 3]).toArray(); // => [1, 2, 3]
   * @category Combine
   */
  union<O>(
    other: AsyncSource<O>,
    isSame?: ((value: T, other: O) => unknown) | MatchOptions<T | O>,
  ): HAsyncIterator<T | O> {
    return after(this, 'union', op.union(this[STAGE](), other, isSame));
  }

  // Control

  /**
   * If an earlier step throws, calls `handler` with the error and continues with the items that it returns. Put `catch`
   * before steps such as `chunks` and `sort`, which drop the items that they hold when an error reaches them.
   * @param handler Returns the source to continue with, or nothing to end the chain. It may throw to fail the chain.
   * @example
   * await aiter(['1', '{', '2']).map((text) => JSON.parse(text)).catch(() => [0]).toArray(); // => [1, 0]
   * @category Control
   */
  catch<R = never>(handler: ErrorHandler<Awaitable<AsyncSource<R> | null | void>>): HAsyncIterator<T | R> {
    return after(this, 'catch', op.catchError(this[STAGE](), handler));
  }

  /**
   * Calls `fn` once, when the chain up to this step ends, fails or is closed, and after its sources have been closed.
   * It awaits `fn`. It does not wait for a read in flight, so `fn` can end such a read.
   *
   * Put `finally` after the last step that uses what `fn` closes. A later step may still have items to process when
   * `fn` is called.
   * @throws The error of `fn`, unless the chain is already failing with another error.
   * @example
   * const log: string[] = [];
   * await aiter([1, 2]).finally(async () => log.push('closed')).first(); // => 1
   * log; // => ['closed']
   * @category Control
   */
  finally(fn: () => unknown): HAsyncIterator<T, TReturn, TNext> {
    return after(this, 'finally', op.finallyCall(this[STAGE](), fn));
  }

  /**
   * Makes the chain wait for the clean-up of the earlier steps when it stops, even if a read is in flight. That
   * includes a generator's `finally` block and a Node stream's `'close'` event.
   *
   * If `timeout` or `abortOn` stops the chain, `awaitClose` waits only if it comes after them and `maxWaitMs` is
   * finite. A `return()` during a pending `next()` waits for nothing.
   * @param maxWaitMs The longest wait, in milliseconds. By default there is no limit. Set one if the source may be
   * idle, because a generator cannot start its clean-up until its pending read has finished.
   * @throws The error of the clean-up, as `break` does in a `for await` loop.
   * @throws `RangeError` if `maxWaitMs` is negative or `NaN`.
   * @example
   * const log: string[] = [];
   * async function* rows() {
   *   try {
   *     for (let id = 0; ; id++) yield await new Promise((resolve) => setTimeout(resolve, 1, id));
   *   } finally {
   *     log.push('ROLLBACK');
   *   }
   * }
   * await aiter(rows()).prefetch(1).awaitClose().first(); // => 0
   * log; // => ['ROLLBACK']
   * @category Control
   */
  awaitClose(maxWaitMs?: number): HAsyncIterator<T, TReturn, TNext> {
    return after(this, 'awaitClose', op.awaitClose(this[STAGE](), maxWaitMs));
  }

  /**
   * Applies custom operators, from left to right. Closing the result closes the chain that each operator received.
   * @param fns Each operator takes a chain and returns any source, so a generator function can be one. TypeScript
   * follows the item type through up to eight operators.
   * @returns A chain over the result of the last operator.
   * @example
   * async function* twice<T>(items: AsyncIterable<T>) {
   *   for await (const item of items) yield* [item, item];
   * }
   * await aiter([1, 2]).pipe(twice, (items) => items.drop(1)).toArray(); // => [1, 2, 2]
   * @category Control
   */
  pipe<R1>(f1: AsyncOperator<T, R1>): HAsyncIterator<R1>;
  pipe<R1, R2>(f1: AsyncOperator<T, R1>, f2: AsyncOperator<R1, R2>): HAsyncIterator<R2>;
  pipe<R1, R2, R3>(f1: AsyncOperator<T, R1>, f2: AsyncOperator<R1, R2>, f3: AsyncOperator<R2, R3>): HAsyncIterator<R3>;
  pipe<R1, R2, R3, R4>(
    f1: AsyncOperator<T, R1>,
    f2: AsyncOperator<R1, R2>,
    f3: AsyncOperator<R2, R3>,
    f4: AsyncOperator<R3, R4>,
  ): HAsyncIterator<R4>;
  pipe<R1, R2, R3, R4, R5>(
    f1: AsyncOperator<T, R1>,
    f2: AsyncOperator<R1, R2>,
    f3: AsyncOperator<R2, R3>,
    f4: AsyncOperator<R3, R4>,
    f5: AsyncOperator<R4, R5>,
  ): HAsyncIterator<R5>;
  pipe<R1, R2, R3, R4, R5, R6>(
    f1: AsyncOperator<T, R1>,
    f2: AsyncOperator<R1, R2>,
    f3: AsyncOperator<R2, R3>,
    f4: AsyncOperator<R3, R4>,
    f5: AsyncOperator<R4, R5>,
    f6: AsyncOperator<R5, R6>,
  ): HAsyncIterator<R6>;
  pipe<R1, R2, R3, R4, R5, R6, R7>(
    f1: AsyncOperator<T, R1>,
    f2: AsyncOperator<R1, R2>,
    f3: AsyncOperator<R2, R3>,
    f4: AsyncOperator<R3, R4>,
    f5: AsyncOperator<R4, R5>,
    f6: AsyncOperator<R5, R6>,
    f7: AsyncOperator<R6, R7>,
  ): HAsyncIterator<R7>;
  pipe<R1, R2, R3, R4, R5, R6, R7, R8>(
    f1: AsyncOperator<T, R1>,
    f2: AsyncOperator<R1, R2>,
    f3: AsyncOperator<R2, R3>,
    f4: AsyncOperator<R3, R4>,
    f5: AsyncOperator<R4, R5>,
    f6: AsyncOperator<R5, R6>,
    f7: AsyncOperator<R6, R7>,
    f8: AsyncOperator<R7, R8>,
  ): HAsyncIterator<R8>;
  pipe(...fns: AsyncOperator<T, T>[]): HAsyncIterator<T>;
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
   * const rows = aiter(['name', 'Ada', 'Alan']).map((row) => row.toUpperCase());
   * await rows.byRef().first(); // => 'NAME'
   * await rows.toArray(); // => ['ADA', 'ALAN']
   * @category Control
   */
  byRef(): HAsyncIterator<T, TReturn, TNext> {
    return after(this, 'byRef', op.byRef(this[STAGE]()));
  }

  /**
   * Returns a chain of the same items that also has a `peek()` method. `peek()` returns the next result without
   * consuming it.
   *
   * Memory: one item.
   * @example
   * const items = aiter([1, 2]).peekable();
   * await items.peek(); // => { value: 1, done: false }
   * await items.toArray(); // => [1, 2]
   * @category Control
   */
  peekable(): AsyncPeekable<T, TReturn, TNext> {
    const chain = after<T, TReturn, TNext>(this, 'peekable', op.peekable(this[STAGE]()));
    return Object.assign(chain, { peek: () => chain.#drive().next(undefined, false, op.putBack) });
  }

  /**
   * Splits the chain into copies that can be read independently. The source is closed when the last copy is closed. If
   * the source throws, every copy throws that error.
   *
   * Memory: the items between the slowest open copy and the fastest.
   * @param n How many copies to make. The default is 2.
   * @param options With `capacity`, a copy waits while it is that many items ahead of the slowest open copy, so read
   * the copies concurrently.
   * @returns An array of `n` chains.
   * @throws `RangeError` if `n` is not an integer of 1 or more.
   * @example
   * const [a, b] = aiter([1, 2, 3]).tee();
   * await a.sum(); // => 6
   * await b.max(); // => 3
   * @category Control
   */
  tee<N extends number = 2>(n?: N, options?: TeeOptions): Copies<HAsyncIterator<T>, N> {
    return op.tee(this[STAGE](), n, options).map((copy) => after(this, 'tee', copy)) as Copies<HAsyncIterator<T>, N>;
  }

  /**
   * Returns an iterable that can be read many times. Each pass replays the items that have been read so far, and reads
   * this chain only when it needs more. No pass closes this chain, so close it yourself if no pass may reach its end.
   *
   * Memory: every item read.
   * @example
   * const squares = aiter([1, 2, 3]).map((n) => n * n).cache();
   * await aiter(squares).first(); // => 1
   * await aiter(squares).toArray(); // => [1, 4, 9]
   * @category Control
   */
  cache(): AsyncReusable<T> {
    const startPass = op.cache(this[STAGE]());
    return { [ASYNC_ITERATOR]: () => after(this, 'cache', startPass()) };
  }

  // Concurrency and time

  /**
   * Reads up to `n` items ahead of the consumer, and yields them in order. It starts when it is asked for its first
   * item.
   *
   * Memory: `n` items.
   * @param options `onDiscard` is called for each item that was read ahead and will never be yielded.
   * @throws `RangeError` if `n` is not an integer of 1 or more.
   * @example
   * const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));
   * const read: number[] = [];
   * const items = aiter([1, 2, 3, 4, 5]).tap((n) => read.push(n)).prefetch(2);
   * await items.next(); // => { value: 1, done: false }
   * await sleep(100); // While the consumer is busy, 2 and 3 are read.
   * read; // => [1, 2, 3]
   * @category Concurrency and time
   */
  prefetch(n: number, options?: PrefetchOptions<T>): HAsyncIterator<T> {
    return after(this, 'prefetch', op.prefetch(this[STAGE](), n, options));
  }

  /**
   * Reads the source as fast as it can, and yields only the newest item that the consumer has not seen. It starts when
   * it is asked for its first item.
   *
   * Memory: one item.
   * @example
   * const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));
   * const [writer, prices] = aiter.channel<number>();
   * const newest = prices.latest();
   * await writer.push(10);
   * await newest.next(); // => { value: 10, done: false }
   * await writer.push(11);
   * await writer.push(12);
   * await sleep(100); // While the consumer is busy, 12 replaces 11.
   * await newest.next(); // => { value: 12, done: false }
   * @category Concurrency and time
   */
  latest(): HAsyncIterator<T> {
    return after(this, 'latest', op.latest(this[STAGE]()));
  }

  /**
   * Reads this chain and `others` concurrently, and yields their items as they arrive. Each source has one read in
   * flight, and sources that are ready take turns.
   *
   * Memory: one item per source.
   * @example
   * const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));
   * async function* letters() {
   *   yield 'a'; // at 0 ms
   *   await sleep(300);
   *   yield 'b'; // at 300 ms
   * }
   * const numbers = aiter([1]).delay(100); // at 100 ms
   * await numbers.merge(letters()).toArray(); // => ['a', 1, 'b']
   * @category Concurrency and time
   */
  merge<Others extends AsyncSource<unknown>[]>(...others: Others): HAsyncIterator<T | AsyncItemOf<Others[number]>> {
    return after(this, 'merge', op.merge(this[STAGE](), others));
  }

  /**
   * Yields a new array of the latest item of each source whenever any source yields, once every source has yielded an
   * item. It reads the sources as `merge` does. It ends when all of them have ended, or when one ends without an item.
   * @returns A chain of tuples, in which each position has the item type of its source.
   * @example
   * const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));
   * async function* change(from: string, ms: number, to: string) {
   *   yield from;
   *   await sleep(ms);
   *   yield to;
   * }
   * // The size changes at 100 ms, and the colour at 300 ms.
   * await aiter(change('S', 100, 'M')).combineLatest(change('red', 300, 'blue')).toArray();
   * // => [['S', 'red'], ['M', 'red'], ['M', 'blue']]
   * @category Concurrency and time
   */
  combineLatest<Others extends AsyncSource<unknown>[]>(
    ...others: Others
  ): HAsyncIterator<[T, ...{ [K in keyof Others]: AsyncItemOf<Others[K]> }]> {
    return after(this, 'combineLatest', op.combineLatest(this[STAGE](), others));
  }

  /**
   * Yields the items in arrays. It yields an array when that has `size` items, or `maxWaitMs` milliseconds after its
   * first item arrived. When the source ends or fails, it first yields the partial array.
   *
   * Memory: `size + 1` items.
   * @param options `maxWeight` and `weight` also limit the total weight of each array, as in `chunks`.
   * @throws `RangeError` if `size` is not an integer of 1 or more, or if `maxWaitMs` is negative or `NaN`.
   * @example
   * const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));
   * async function* rows() {
   *   yield* [1, 2, 3]; // The batch is full, so it is yielded at 0 ms.
   *   yield 4; // It has waited long enough at 200 ms.
   *   await sleep(400);
   *   yield 5; // The source ends, so it is yielded at 400 ms.
   * }
   * await aiter(rows()).batch(3, 200).toArray(); // => [[1, 2, 3], [4], [5]]
   * @category Concurrency and time
   */
  batch(size: number, maxWaitMs: number, options?: WeightOptions<T, Awaitable<number>>): HAsyncIterator<T[]> {
    return after(this, 'batch', op.batch(this[STAGE](), size, maxWaitMs, options));
  }

  /**
   * Yields at most `n` items in any period of `perMs` milliseconds. It delays the other items, and drops none. To count
   * retries too, or to share a limit, use `aiter.limiter`.
   *
   * Memory: one item and up to `n` timestamps.
   * @throws `RangeError` if `n` is not an integer of 1 or more, or if `perMs` is negative or `NaN`.
   * @example
   * const start = performance.now();
   * // 1 and 2 are yielded at 0 ms, 3 and 4 at 100 ms, and 5 at 200 ms.
   * await aiter([1, 2, 3, 4, 5]).rateLimit(2, 100).toArray(); // => [1, 2, 3, 4, 5]
   * performance.now() - start >= 200; // => true
   * @category Concurrency and time
   */
  rateLimit(n: number, perMs: number): HAsyncIterator<T, TReturn, TNext> {
    return after(this, 'rateLimit', op.rateLimit(this[STAGE](), n, perMs));
  }

  /**
   * Waits `ms` milliseconds before it yields each item. It reads nothing ahead, so the waits add up.
   * @throws `RangeError` if `ms` is negative or `NaN`.
   * @example
   * const start = performance.now();
   * // 1 is yielded at 50 ms, 2 at 100 ms, and 3 at 150 ms.
   * await aiter([1, 2, 3]).delay(50).toArray(); // => [1, 2, 3]
   * performance.now() - start > 140; // => true
   * @category Concurrency and time
   */
  delay(ms: number): HAsyncIterator<T, TReturn, TNext> {
    return after(this, 'delay', op.delay(this[STAGE](), ms));
  }

  /**
   * Yields an item once `ms` milliseconds have passed without a newer one, and drops the items that were replaced
   * sooner. When the source ends, it yields the last item at once.
   *
   * Memory: three items.
   * @throws `RangeError` if `ms` is negative or `NaN`.
   * @example
   * const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));
   * async function* typing() {
   *   yield 'h'; // Replaced at once.
   *   yield 'hi'; // Yielded at 200 ms, during the pause.
   *   await sleep(400);
   *   yield 'hit'; // Replaced at once.
   *   yield 'hits'; // Yielded at 400 ms, because the source ends.
   * }
   * await aiter(typing()).debounce(200).toArray(); // => ['hi', 'hits']
   * @category Concurrency and time
   */
  debounce(ms: number): HAsyncIterator<T> {
    return after(this, 'debounce', op.debounce(this[STAGE](), ms));
  }

  /**
   * Fails the chain if the consumer waits longer than `ms` milliseconds for any one item. It then closes the earlier
   * steps, and does not wait for their clean-up. To wait for that, put `awaitClose` after `timeout`, with a finite
   * `maxWaitMs`.
   * @throws An error named `TimeoutError` when the time runs out.
   * @throws `RangeError` if `ms` is negative or `NaN`.
   * @example
   * async function* replies() {
   *   yield 'quick'; // at 0 ms
   *   await new Promise(() => {}); // The source hangs, and the time runs out at 200 ms.
   * }
   * await aiter(replies()).timeout(200).catch((error: Error) => [error.name]).toArray(); // => ['quick', 'TimeoutError']
   * @category Concurrency and time
   */
  timeout(ms: number): HAsyncIterator<T, TReturn, TNext> {
    return after(this, 'timeout', op.timeout(this[STAGE](), ms));
  }

  /**
   * Fails the chain when `signal` aborts. It then closes the earlier steps, and does not wait for their clean-up. To
   * wait for that, put `awaitClose` after `abortOn`, with a finite `maxWaitMs`.
   * @throws The signal's reason, from the pending read or else from the next one.
   * @example
   * async function* replies() {
   *   yield 'quick'; // at 0 ms
   *   await new Promise(() => {}); // The source is idle, and the signal aborts at 200 ms.
   * }
   * const user = new AbortController();
   * setTimeout(() => user.abort('cancelled'), 200);
   * await aiter(replies()).abortOn(user.signal).catch((reason) => [reason]).toArray(); // => ['quick', 'cancelled']
   * @category Concurrency and time
   */
  abortOn(signal: Signal): HAsyncIterator<T, TReturn, TNext> {
    return after(this, 'abortOn', op.abortOn(this[STAGE](), signal as AbortSignal));
  }

  /**
   * Yields items until `signal` aborts. It then closes the source and ends without an error, so the later steps finish
   * the items that they have. If a read is in flight, its item is lost.
   *
   * Put `takeUntil` after every step that decodes or parses. For example, a `lines()` after it would take the abort for
   * the end of the text, and yield a half-read line.
   * @example
   * async function* jobs() {
   *   yield* [1, 2]; // at 0 ms
   *   await new Promise(() => {}); // The source is idle, and the signal aborts at 200 ms.
   * }
   * const shutdown = new AbortController();
   * setTimeout(() => shutdown.abort(), 200);
   * await aiter(jobs()).takeUntil(shutdown.signal).toArray(); // => [1, 2]
   * @category Concurrency and time
   */
  takeUntil(signal: Signal): HAsyncIterator<T, TReturn | undefined, TNext> {
    return after(this, 'takeUntil', op.takeUntil(this[STAGE](), signal as AbortSignal));
  }

  /**
   * Yields the items unchanged, and calls `report` at regular intervals, even while no item arrives. It starts when it
   * is asked for its first item, and calls `report` once more when the chain ends, fails or is closed. Its timer does
   * not keep the process alive.
   * @param report Receives a `ProgressReport`. If it throws, the chain fails. If it returns a promise, items keep
   * passing, and any report that falls due before the promise settles is skipped.
   * @param everyMs The interval in milliseconds. The default is 1,000.
   * @throws `RangeError` if `everyMs` is negative or `NaN`.
   * @example
   * const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));
   * async function* rows() {
   *   yield 'a';
   *   await sleep(250); // The reports at 100 ms and 200 ms have a count of 1.
   *   yield 'b'; // The final report, at 250 ms, has a count of 2.
   * }
   * const counts = new Set<number>();
   * await aiter(rows()).progress(({ count }) => counts.add(count), 100).toArray();
   * counts; // => new Set([1, 2])
   * @category Concurrency and time
   */
  progress(report: (progress: ProgressReport) => unknown, everyMs?: number): HAsyncIterator<T, TReturn, TNext> {
    return after(this, 'progress', op.progress(this[STAGE](), report, everyMs));
  }

  /**
   * Splits the items by key, and calls `consume` for each new key with a chain of that key's items. The source waits
   * while any key's queue is full. If `consume` closes its chain or returns early, the further items of that key are
   * dropped.
   *
   * If anything fails, `route` closes the source. The other chains yield their queued items and then throw that error,
   * and `route` awaits every call of `consume` before it rejects. So for a prompt abort, use the signal inside
   * `consume` too.
   *
   * Memory: `capacity` items for each open key, and every key with its result.
   * @param key Returns an item's key. Dates, `Temporal` values, bytes and tuples are compared by content, and other
   * keys as in a `Map`. For a key of several parts, return a `tuple`.
   * @param consume Reads the items of one key, and returns a promise that settles when its work is done.
   * @param options `capacity` is the size of each queue. `maxOpen` limits how many calls run at once, by ending the
   * chain of the least recently used key. `idleMs` ends a chain that has had no item for that long. In both cases, the
   * key's next item calls `consume` again, once the earlier call has settled.
   * @returns A `Map` of each key to the result of its last call of `consume`. Its keys are in order of first
   * appearance, and its `get`, `has`, `set` and `delete` compare keys by content too.
   * @throws `TypeError` if `consume` returns a chain or a stream instead of waiting until the items have been read.
   * @example
   * await aiter([1, 2, 3]).route((n) => n % 2, (items) => items.sum()); // => new Map([[1, 4], [0, 2]])
   * @category Concurrency and time
   */
  route<K, R>(
    key: (value: T) => Awaitable<K>,
    consume: (items: HAsyncIterator<T>, key: K) => R,
    options?: RouteOptions,
  ): Promise<Map<K, Awaited<R>>> {
    return op.route(
      () => this[STAGE](),
      key,
      consume,
      options,
      (stage) => after(this, 'route', stage),
    ) as Promise<Map<K, Awaited<R>>>;
  }

  /**
   * Calls `fn` on each item and yields the items of its result, as `flatMap` does, but only until the next item
   * arrives. It then aborts the signal of the earlier call and closes that call's source, without waiting for either.
   * It yields no item and throws no error from a call that has been replaced.
   * @param options `retry`, `timeout`, `limiter`, `cost`, `signal` and `onError`, as in `CallbackOptions`. With
   * `onError`, one failed call does not end the chain.
   * @example
   * const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));
   * async function* typing() {
   *   yield 'h'; // Its search is replaced at once.
   *   yield 'hi'; // Its search finishes at 100 ms.
   *   await sleep(400);
   *   yield 'hit'; // Its search finishes at 500 ms.
   * }
   * const search = (text: string) => sleep(100).then(() => [`${text}!`]);
   * await aiter(typing()).switchMap(search).toArray(); // => ['hi!', 'hit!']
   * @category Concurrency and time
   */
  switchMap<R>(
    fn: (value: T, index: number, signal: Signal) => R,
    options?: SwitchOptions<T>,
  ): HAsyncIterator<AsyncFlat<Arrived<R>>>;
  switchMap<R>(
    fn: (value: T, index: number, signal: Signal) => Awaitable<R> | AsyncSource<R>,
    options?: SwitchOptions<T>,
  ): HAsyncIterator<R>;
  switchMap(fn: Callback, options?: object): unknown {
    return after(this, 'switchMap', op.switchMap(this[STAGE](), fn, options));
  }

  /**
   * Writes the items to a transform stream, and yields the stream's output, with backpressure. The chain ends when both
   * the writing side and the reading side have ended, and closing the chain closes both.
   *
   * If the transform ends first, the chain ends without an error, and the rest of the input is not written.
   *
   * Memory: what the stream buffers.
   * @param transform A Node `Duplex`, or a web `{ readable, writable }` such as a `TransformStream`.
   * @throws The error of the input or of the transform. Before it throws an error of the input, it waits at most one
   * second for the output of the earlier items.
   * @example
   * await aiter([Uint8Array.of(104, 105)]).through(new TextDecoderStream()).join(); // => 'hi'
   * @category Concurrency and time
   */
  through<R>(transform: Transform<T, R>): HAsyncIterator<R> {
    return after(this, 'through', op.through(this[STAGE](), transform));
  }

  /**
   * Returns a web `ReadableStream` that reads the chain only on demand. Cancelling the stream closes the chain.
   * @example
   * await aiter([1, 2]).toReadableStream().getReader().read(); // => { value: 1, done: false }
   * @category Concurrency and time
   */
  toReadableStream(): HostReadableStream<T> {
    return op.toReadableStream(this[STAGE]());
  }

  // Collect

  /**
   * Returns the items in an array.
   *
   * Memory: the result.
   * @param max Reads at most this many items, and leaves the chain open for the rest. By default, it reads all of them.
   * @throws `RangeError` if `max` is negative or `NaN`.
   * @example
   * await aiter(new Set([1, 2, 3])).toArray(2); // => [1, 2]
   * @category Collect
   */
  toArray(max?: number): Promise<T[]> {
    return drainAsync(() => op.toArray(this[STAGE](), max));
  }

  /**
   * Returns the items in a `Set`.
   *
   * Memory: the result.
   * @example
   * await aiter([1, 2, 1]).toSet(); // => new Set([1, 2])
   * @category Collect
   */
  toSet(): Promise<Set<T>> {
    return drainAsync(() => op.toSet(this[STAGE]()));
  }

  /**
   * Returns a `Map` of the items, which must be `[key, value]` pairs. If a key repeats, its last value is kept.
   * TypeScript needs the pairs to be typed as tuples, so add `as const` to an array literal.
   *
   * Memory: the result.
   * @throws `TypeError` if an item is not an array or another object.
   * @example
   * await aiter(['a', 'bb']).map((word) => [word, word.length] as const).toMap(); // => new Map([['a', 1], ['bb', 2]])
   * @category Collect
   */
  toMap<K, V>(this: AsyncIterable<readonly [K, V]>): Promise<Map<K, V>> {
    return drainAsync(() => op.toMap((this as HAsyncIterator)[STAGE]()));
  }

  /**
   * Returns a plain object of the items, which must be `[key, value]` pairs. If a key repeats, its last value is kept.
   *
   * Memory: the result.
   * @throws `TypeError` if an item is not an array or another object.
   * @example
   * await aiter('ab').zip([1, 2]).toObject(); // => { a: 1, b: 2 }
   * @category Collect
   */
  toObject<K extends PropertyKey, V>(this: AsyncIterable<readonly [K, V]>): Promise<Record<K, V>> {
    return drainAsync(() => op.toObject((this as HAsyncIterator)[STAGE]()));
  }

  /**
   * Indexes the items by key. If a key repeats, its last item is kept.
   *
   * Memory: the result.
   * @param key Returns an item's key. Dates, `Temporal` values, bytes and tuples are compared by content, and other
   * keys as in a `Map`. For a key of several parts, return a `tuple`.
   * @returns A `Map` of each key to its item. Its keys are in order of first appearance, and its `get`, `has`, `set`
   * and `delete` compare keys by content too.
   * @example
   * await aiter(['ant', 'bee', 'ape']).toIndexedItems((word) => word[0]); // => new Map([['a', 'ape'], ['b', 'bee']])
   * @category Collect
   */
  toIndexedItems<K>(key: (value: T) => Awaitable<K>): Promise<Map<K, T>> {
    return drainAsync(() => op.toIndexedItems(this[STAGE](), key));
  }

  /**
   * Groups the items by key, in a plain object.
   *
   * Memory: the result.
   * @param key Returns an item's key, which is used as a property name.
   * @returns An object with an array of items for each key. A key that no item has is absent, even if the type lists
   * it.
   * @throws `TypeError` if a key is an object that has no text of its own, such as a plain object: use `groupToMap`.
   * @example
   * await aiter([1, 2, 3]).groupBy((n) => (n % 2 ? 'odd' : 'even')); // => { odd: [1, 3], even: [2] }
   * @category Collect
   */
  groupBy<K extends PropertyKey>(key: (value: T) => Awaitable<K>): Promise<Record<K, T[]>> {
    return drainAsync(() => op.groupBy(this[STAGE](), key));
  }

  /**
   * Groups the items by key, in a `Map`.
   *
   * Memory: the result.
   * @param key Returns an item's key. Dates, `Temporal` values, bytes and tuples are compared by content, and other
   * keys as in a `Map`. For a key of several parts, return a `tuple`.
   * @returns A `Map` of each key to an array of its items. Its keys are in order of first appearance, and its `get`,
   * `has`, `set` and `delete` compare keys by content too.
   * @example
   * await aiter([1, 2, 3]).groupToMap((n) => n > 1); // => new Map([[false, [1]], [true, [2, 3]]])
   * @category Collect
   */
  groupToMap<K>(key: (value: T) => Awaitable<K>): Promise<Map<K, T[]>> {
    return drainAsync(() => op.groupToMap(this[STAGE](), key));
  }

  /**
   * Counts the items of each key.
   *
   * Memory: the result.
   * @param key Returns an item's key. Dates, `Temporal` values, bytes and tuples are compared by content, and other
   * keys as in a `Map`. For a key of several parts, return a `tuple`.
   * @returns A `Map` of each key to its count. Its keys are in order of first appearance, and its `get`, `has`, `set`
   * and `delete` compare keys by content too.
   * @example
   * await aiter('aba').countBy((letter) => letter); // => new Map([['a', 2], ['b', 1]])
   * @category Collect
   */
  countBy<K>(key: (value: T) => Awaitable<K>): Promise<Map<K, number>> {
    return drainAsync(() => op.countBy(this[STAGE](), key));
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
   * @example
   * await aiter([1, 2, 3]).reduceBy((n) => n % 2, (total, n) => total + n, () => 0); // => new Map([[1, 4], [0, 2]])
   * @category Collect
   */
  reduceBy<K, R>(
    key: (value: T) => Awaitable<K>,
    reducer: (accumulator: R, value: T, index: number) => Awaitable<R>,
    initial: (key: K) => Awaitable<R>,
  ): Promise<Map<K, R>> {
    return drainAsync(() => op.reduceBy(this[STAGE](), key, reducer, initial));
  }

  /**
   * Splits the items into those that pass `predicate` and those that fail it.
   *
   * Memory: the result.
   * @returns `[passed, failed]`. If `predicate` is a type guard, it narrows the types of both arrays.
   * @example
   * await aiter([1, 2, 3]).partition((n) => n % 2 === 0); // => [[2], [1, 3]]
   * @category Collect
   */
  partition<S extends T>(predicate: (value: T, index: number) => value is S): Promise<[S[], Exclude<T, S>[]]>;
  partition(predicate: (value: T, index: number) => unknown): Promise<[T[], T[]]>;
  partition(predicate: Callback): unknown {
    return drainAsync(() => op.partition(this[STAGE](), predicate));
  }

  /**
   * Splits items that are pairs into two arrays.
   *
   * Memory: the result.
   * @returns `[firsts, seconds]`: the first part of every pair, and the second part of every pair.
   * @throws `TypeError` if an item is not an array or another object.
   * @example
   * await aiter('ab').asIndexedPairs().unzip(); // => [[0, 1], ['a', 'b']]
   * @category Collect
   */
  unzip<A, B>(this: AsyncIterable<readonly [A, B]>): Promise<[A[], B[]]> {
    return drainAsync(() => op.unzip((this as HAsyncIterator)[STAGE]()));
  }

  /**
   * Returns the items joined into one string. `null` and `undefined` become empty strings.
   *
   * Memory: the result.
   * @param separator The text between two items. The default is a comma.
   * @example
   * await aiter([1, 2, 3]).join(' + '); // => '1 + 2 + 3'
   * @category Collect
   */
  join(separator?: string): Promise<string> {
    return drainAsync(() => op.join(this[STAGE](), separator));
  }

  // Summarise

  /**
   * Calls `reducer` on each item with the result of the call before, and returns the last result.
   * @param initial The first accumulator. Without it, the first item is the first accumulator.
   * @throws `TypeError` if there are no items and there is no `initial`.
   * @example
   * await aiter([1, 2, 3]).reduce((product, n) => product * n, 1); // => 6
   * @category Summarise
   */
  reduce(reducer: (accumulator: T, value: T, index: number) => Awaitable<T>): Promise<T>;
  reduce(reducer: (accumulator: T, value: T, index: number) => Awaitable<T>, initial: T): Promise<T>;
  reduce<R>(reducer: (accumulator: R, value: T, index: number) => Awaitable<R>, initial: R): Promise<R>;
  reduce<R = T>(reducer: (accumulator: T | R, value: T, index: number) => Awaitable<R>): Promise<T | R>;
  reduce(reducer: Callback, ...initial: unknown[]): unknown {
    return drainAsync(() => op.reduce(this[STAGE](), reducer, initial));
  }

  /**
   * Calls `fn` on each item, and returns the results combined into one value.
   * @param monoid `empty()` returns the value to start from, and `concat(a, b)` combines two values.
   * @example
   * await aiter(['a', 'bb']).foldMap((text) => text.length, { empty: () => 0, concat: (a, b) => a + b }); // => 3
   * @category Summarise
   */
  foldMap<R>(
    fn: (value: T, index: number) => Awaitable<R>,
    monoid: { empty(): Awaitable<R>; concat(a: R, b: R): Awaitable<R> },
  ): Promise<R> {
    return drainAsync(() => op.foldMap(this[STAGE](), fn, monoid));
  }

  /**
   * Calls `fn` on each item.
   *
   * Memory: with options, `concurrency` items, and `buffer` more with `serialBy`.
   * @param fn Its result is awaited and then ignored.
   * @param options `CallbackOptions`, such as `concurrency`, `retry` and `signal`, but not `ordered`. With options, the
   * callback receives an `AbortSignal` as its third argument.
   * @example
   * const seen: number[] = [];
   * await aiter([1, 2]).forEach(async (n) => seen.push(n), { concurrency: 2 });
   * seen; // => [1, 2]
   * @category Summarise
   */
  forEach(
    fn: (value: T, index: number, signal: Signal) => unknown,
    options: Omit<CallbackOptions<T>, 'ordered'>,
  ): Promise<void>;
  forEach(fn: (value: T, index: number) => unknown, options?: Omit<CallbackOptions<T>, 'ordered'>): Promise<void>;
  forEach(fn: Callback, options?: object): unknown {
    return drainAsync(() => op.forEachWith(this[STAGE](), fn, options));
  }

  /**
   * Returns the number of items.
   * @param predicate Counts only the items that pass it.
   * @example
   * await aiter('abc').count(); // => 3
   * await aiter([1, 2, 3]).count((n) => n > 1); // => 2
   * @category Summarise
   */
  count(predicate?: (value: T, index: number) => unknown): Promise<number> {
    return drainAsync(() => op.count(this[STAGE](), predicate));
  }

  /**
   * Adds up the items, which must be all numbers or all `BigInt`s.
   * @param fn Returns the value to add for an item. By default, the item itself is added.
   * @returns The total, which for `BigInt`s is an exact `BigInt`. If there are no items, it is the number 0.
   * @throws `TypeError` if a value is neither a number nor a `BigInt`, or if the two are mixed.
   * @example
   * await aiter([1, 2, 3]).sum(); // => 6
   * await aiter(['a', 'bb']).sum((text) => text.length); // => 3
   * await aiter([2n ** 53n, 1n]).sum(); // => 9007199254740993n
   * @category Summarise
   */
  sum(this: AsyncIterable<number>): Promise<number>;
  // `B` adds nothing to the result, but lets a subclass override this with a `sum` that returns a number.
  sum<B extends bigint>(this: AsyncIterable<B>): Promise<B | bigint | 0>;
  sum(fn: (value: T, index: number) => Awaitable<number>): Promise<number>;
  sum<B extends bigint>(fn: (value: T, index: number) => Awaitable<B>): Promise<B | bigint | 0>;
  // The last signature is the one that `ReturnType` and `bind` see.
  sum(this: AsyncIterable<number>): Promise<number>;
  sum(fn?: Callback): unknown {
    return drainAsync(() => op.sum(this[STAGE](), fn));
  }

  /**
   * Computes the arithmetic mean of the items.
   * @param fn Returns the number to use for an item. By default, the item itself is used.
   * @returns The mean, or `undefined` if there are no items.
   * @throws `TypeError` if a value is not a number.
   * @example
   * await aiter([1, 2, 6]).average(); // => 3
   * await aiter(['a', 'bb']).average((text) => text.length); // => 1.5
   * @category Summarise
   */
  average(this: AsyncIterable<number>): Promise<number | undefined>;
  average(fn: (value: T, index: number) => Awaitable<number>): Promise<number | undefined>;
  average(fn?: Callback): unknown {
    return drainAsync(() => op.average(this[STAGE](), fn));
  }

  /**
   * Converts the items to numbers, and finds the largest. It skips `null` and `undefined`.
   * @returns The largest number, or `-Infinity` if there is none.
   * @throws `RangeError` if an item converts to `NaN`, or is a `BigInt` that a number cannot hold exactly: use `maxBy`.
   * @throws `TypeError` if it is passed a function: use `maxBy`.
   * @example
   * await aiter([1, 3, 2]).max(); // => 3
   * await aiter([-2, null, -1]).max(); // => -1
   * @category Summarise
   */
  max(): Promise<number>;
  max(mistake?: unknown): unknown {
    return drainAsync(() => op.max(this[STAGE](), mistake));
  }

  /**
   * Converts the items to numbers, and finds the smallest. It skips `null` and `undefined`.
   * @returns The smallest number, or `Infinity` if there is none.
   * @throws `RangeError` if an item converts to `NaN`, or is a `BigInt` that a number cannot hold exactly: use `minBy`.
   * @throws `TypeError` if it is passed a function: use `minBy`.
   * @example
   * await aiter([2, 1, 3]).min(); // => 1
   * await aiter([2, null, 1]).min(); // => 1
   * @category Summarise
   */
  min(): Promise<number>;
  min(mistake?: unknown): unknown {
    return drainAsync(() => op.min(this[STAGE](), mistake));
  }

  /**
   * Finds the item with the largest key, in the default order of `sort`. By default, a key that is `undefined`, `NaN`
   * or an invalid date loses to any other, and `null` counts as 0 among numbers.
   * @param options With `nulls: 'last'` all missing keys lose, including `null`, and with `'first'` they win. `compare`
   * replaces the default order of the keys.
   * @returns The first item that has the largest key, or `undefined` if there are no items.
   * @throws `TypeError` if the keys have no consistent order, as when numbers are mixed with words and `null`: convert
   * them, or set `nulls`. Keys that are plain objects need `compare`.
   * @example
   * await aiter(['a', 'bb', 'cc']).maxBy((text) => text.length); // => 'bb'
   * @category Summarise
   */
  maxBy<K = unknown>(key: (value: T) => K, options?: KeyOrderOptions<Awaited<K>>): Promise<T | undefined> {
    return drainAsync(() => op.maxBy(this[STAGE](), key, options));
  }

  /**
   * Finds the item with the smallest key, in the default order of `sort`. By default, a key that is `undefined`, `NaN`
   * or an invalid date loses to any other, and `null` counts as 0 among numbers.
   * @param options With `nulls: 'last'` all missing keys lose, including `null`, and with `'first'` they win. `compare`
   * replaces the default order of the keys.
   * @returns The first item that has the smallest key, or `undefined` if there are no items.
   * @throws `TypeError` if the keys have no consistent order, as when numbers are mixed with words and `null`: convert
   * them, or set `nulls`. Keys that are plain objects need `compare`.
   * @example
   * await aiter(['bb', 'a', 'c']).minBy((text) => text.length); // => 'a'
   * await aiter([5, null, 3]).minBy((price) => price, { nulls: 'last' }); // => 3
   * @category Summarise
   */
  minBy<K = unknown>(key: (value: T) => K, options?: KeyOrderOptions<Awaited<K>>): Promise<T | undefined> {
    return drainAsync(() => op.minBy(this[STAGE](), key, options));
  }

  // Search

  /**
   * Finds the first item that passes `predicate`, and then closes the chain.
   *
   * Memory: with options, `concurrency + buffer` items.
   * @param options `CallbackOptions`, such as `concurrency`, `retry` and `signal`, but not `onError`. With
   * `ordered: false`, it returns the first match to finish. With options, the callback receives an `AbortSignal` as its
   * third argument.
   * @returns The item, or `undefined` if none passes.
   * @example
   * await aiter([1, 2, 3]).find((n) => n > 1); // => 2
   * @category Search
   */
  find<S extends T>(predicate: (value: T, index: number) => value is S): Promise<S | undefined>;
  find<S extends T>(predicate: SignalGuard<T, S>, options: Omit<CallbackOptions<T>, 'onError'>): Promise<S | undefined>;
  find(predicate: SignalCallback<T, unknown>, options: Omit<CallbackOptions<T>, 'onError'>): Promise<T | undefined>;
  find(
    predicate: (value: T, index: number) => unknown,
    options?: Omit<CallbackOptions<T>, 'onError'>,
  ): Promise<T | undefined>;
  find(predicate: Callback, options?: object): unknown {
    return drainAsync(() => op.findWith(this[STAGE](), predicate, options));
  }

  /**
   * Reads the whole chain, and finds the last item that passes `predicate`.
   * @returns The item, or `undefined` if none passes.
   * @example
   * await aiter([1, 2, 3]).findLast((n) => n < 3); // => 2
   * @category Search
   */
  findLast<S extends T>(predicate: (value: T, index: number) => value is S): Promise<S | undefined>;
  findLast(predicate: (value: T, index: number) => unknown): Promise<T | undefined>;
  findLast(predicate: Callback): unknown {
    return drainAsync(() => op.findLast(this[STAGE](), predicate));
  }

  /**
   * Finds the first item that passes `predicate`, and then closes the chain.
   * @returns The index of the item, or -1 if none passes.
   * @example
   * await aiter([1, 2, 3]).findIndex((n) => n > 1); // => 1
   * @category Search
   */
  findIndex(predicate: (value: T, index: number) => unknown): Promise<number> {
    return drainAsync(() => op.findIndex(this[STAGE](), predicate));
  }

  /**
   * Returns whether any item passes `predicate`. It closes the chain at the first item that passes.
   *
   * Memory: with options, `concurrency + buffer` items.
   * @param options `CallbackOptions`, such as `concurrency`, `retry` and `signal`, but not `ordered` or `onError`. With
   * options, the callback receives an `AbortSignal` as its third argument.
   * @example
   * await aiter([1, 2, 3]).some((n) => n > 2); // => true
   * @category Search
   */
  some(
    predicate: SignalCallback<T, unknown>,
    options: Omit<CallbackOptions<T>, 'ordered' | 'onError'>,
  ): Promise<boolean>;
  some(
    predicate: (value: T, index: number) => unknown,
    options?: Omit<CallbackOptions<T>, 'ordered' | 'onError'>,
  ): Promise<boolean>;
  some(predicate: Callback, options?: object): unknown {
    return drainAsync(() => op.someWith(this[STAGE](), predicate, options));
  }

  /**
   * Returns whether all the items pass `predicate`, which is `true` if there are none. It closes the chain at the first
   * item that fails.
   *
   * Memory: with options, `concurrency + buffer` items.
   * @param options `CallbackOptions`, such as `concurrency`, `retry` and `signal`, but not `ordered` or `onError`. With
   * options, the callback receives an `AbortSignal` as its third argument.
   * @example
   * await aiter([1, 2, 3]).every((n) => n > 2); // => false
   * @category Search
   */
  every(
    predicate: SignalCallback<T, unknown>,
    options: Omit<CallbackOptions<T>, 'ordered' | 'onError'>,
  ): Promise<boolean>;
  every(
    predicate: (value: T, index: number) => unknown,
    options?: Omit<CallbackOptions<T>, 'ordered' | 'onError'>,
  ): Promise<boolean>;
  every(predicate: Callback, options?: object): unknown {
    return drainAsync(() => op.everyWith(this[STAGE](), predicate, options));
  }

  /**
   * Returns whether any item is `sought`, compared as in a `Set`. It closes the chain at the first match.
   * @param skipped How many items to ignore at the start. The default is 0.
   * @throws `RangeError` if `skipped` is negative.
   * @example
   * await aiter([1, NaN]).includes(NaN); // => true
   * @category Search
   */
  includes(sought: T, skipped?: number): Promise<boolean> {
    return drainAsync(() => op.includes(this[STAGE](), sought, skipped));
  }

  /**
   * Reads one item, and then closes the chain.
   * @returns The first item, or `undefined` if there are no items.
   * @throws `TypeError` if it is passed a function: use `find`.
   * @example
   * await aiter([1, 2, 3]).first(); // => 1
   * @category Search
   */
  first(): Promise<T | undefined>;
  first(mistake?: unknown): unknown {
    return drainAsync(() => op.first(this[STAGE](), mistake));
  }

  /**
   * Reads the whole chain, and keeps only its last item.
   * @returns The last item, or `undefined` if there are no items.
   * @throws `TypeError` if it is passed a function: use `findLast`.
   * @example
   * await aiter([1, 2, 3]).last(); // => 3
   * @category Search
   */
  last(): Promise<T | undefined>;
  last(mistake?: unknown): unknown {
    return drainAsync(() => op.last(this[STAGE](), mistake));
  }

  /**
   * Reads up to the item at index `n`, counted from 0, and then closes the chain.
   * @returns The item, or `undefined` if the chain ends before it.
   * @throws `RangeError` if `n` is negative or `NaN`.
   * @example
   * await aiter('abc').nth(1); // => 'b'
   * @category Search
   */
  nth(n: number): Promise<T | undefined> {
    return drainAsync(() => op.nth(this[STAGE](), n));
  }

  /**
   * Returns whether the chain has no items. If it has any, `isEmpty` reads the first and closes the chain.
   * @throws `TypeError` if it is passed a function: use `some`.
   * @example
   * await aiter([]).isEmpty(); // => true
   * @category Search
   */
  isEmpty(): Promise<boolean>;
  isEmpty(mistake?: unknown): unknown {
    return drainAsync(() => op.isEmpty(this[STAGE](), mistake));
  }

  // Compare

  /**
   * Returns whether `other` has the same items in the same order. It stops at the first difference.
   * @param isSame Returns whether an item of this chain is the same as an item of `other`. The default is `Object.is`.
   * @throws `TypeError` if `isSame` declares only one parameter: map both sides to their keys instead.
   * @example
   * await aiter([1, 2]).equals(new Set([1, 2])); // => true
   * @category Compare
   */
  equals<O>(other: AsyncSource<O>, isSame?: (value: T, other: O) => unknown): Promise<boolean> {
    return drainAsync(() => op.equals(this[STAGE](), other, isSame));
  }

  /**
   * Returns whether every item of this chain is in `other`. It stops as soon as the answer is known. Items are compared
   * as in `intersection`.
   *
   * Memory: the items read from `other`.
   * @example
   * await aiter([2, 1]).isSubsetOf([1, 2, 3]); // => true
   * @category Compare
   */
  isSubsetOf(other: AsyncSource<unknown>): Promise<boolean> {
    return drainAsync(() => op.isSubsetOf(this[STAGE](), other));
  }

  /**
   * Returns whether every item of `other` is in this chain. It stops as soon as the answer is known. Items are compared
   * as in `intersection`.
   *
   * Memory: the items read from this chain.
   * @example
   * await aiter(iter.range(Infinity)).isSupersetOf([5, 2]); // => true
   * @category Compare
   */
  isSupersetOf(other: AsyncSource<unknown>): Promise<boolean> {
    return drainAsync(() => op.isSupersetOf(this[STAGE](), other));
  }

  /**
   * Returns whether this chain and `other` have no item in common. It reads the two in turns, and stops as soon as the
   * answer is known. Items are compared as in `intersection`.
   *
   * Memory: twice the items of the shorter side.
   * @example
   * await aiter([1, 2]).isDisjointFrom([3, 4]); // => true
   * @category Compare
   */
  isDisjointFrom(other: AsyncSource<unknown>): Promise<boolean> {
    return drainAsync(() => op.isDisjointFrom(this[STAGE](), other));
  }
}

// Declared in an interface, the tag can be redefined by a subclass as a field or as a getter.
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- Merged declarations must have the same parameters.
export interface HAsyncIterator<T, TReturn, TNext> {
  readonly [Symbol.toStringTag]: string;
}

const base = HAsyncIterator.prototype;
inheritFromAsyncIterator(base);

/** Wraps a stage in a public chain. The constructor accepts a stage, though its signature does not say so. */
export function expose<T, TReturn, TNext>(trail: Trail, stage: Stage): HAsyncIterator<T, TReturn, TNext> {
  const chain = new HAsyncIterator<T, TReturn, TNext>(stage as never);
  chain[TRAIL] = trail;
  return chain;
}

/** The chain of a source that was passed to `method`. */
export function start<T, TReturn, TNext>(source: unknown, method: string): HAsyncIterator<T, TReturn, TNext> {
  const stage = open(source, method, true);
  return expose(trailOf(source), stage);
}

/** The chain that `method` has made of `input`. */
function after<T, TReturn, TNext>(
  input: { [TRAIL]: Trail },
  method: string,
  stage: Stage,
): HAsyncIterator<T, TReturn, TNext> {
  return expose(new MethodCall(method, input[TRAIL]), stage);
}
