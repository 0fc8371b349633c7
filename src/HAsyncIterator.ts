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

/** An async chain that can show its next result without consuming it. */
export interface AsyncPeekable<T, TReturn = AnyReturn, TNext = unknown> extends HAsyncIterator<T, TReturn, TNext> {
  /** Gives what `next()` will give, without consuming it. */
  peek(): Promise<IteratorResult<T, TReturn>>;
}

/** An async iterable that starts a new chain for each pass. */
export interface AsyncReusable<T> {
  [Symbol.asyncIterator](): HAsyncIterator<T>;
}

/**
 * A lazy, single-pass chain of items that arrive over time. Every callback but a comparator may return a promise.
 * Get one from `aiter`, or write a subclass that calls `super()` and defines `next()`, and `return()` if it holds a
 * resource.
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
   * Wraps a source, as `aiter` does. A subclass that defines `next()` passes none.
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
   * The same as `aiter(source)`.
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
    // The prototype is inspected too, and has no stage.
    return #stage in this ? show(this, this[TRAIL], this[STAGE](true)) : this;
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
   * Pulls one item. `value` is sent to the source, and at the end a generator's return value comes back. Calls that
   * overlap are answered in order.
   * @example
   * await aiter([1]).next(); // => { value: 1, done: false }
   * @category Iterator protocol
   */
  next(value?: TNext): Promise<IteratorResult<T, TReturn>> {
    return this.#stage ? this.#drive().next(value, false) : Promise.reject(missingNext(this));
  }

  /**
   * Closes the chain and its sources. An array has nothing to close, so a chain over one with no adapter can still be
   * read. It waits for each source to close, except one that has a read in flight: see `awaitClose`. If a `next()` is
   * pending, that ends at once and nothing is awaited.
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
   * If the chain has no adapter, calls the source's `throw` if it has one. Otherwise closes the chain and throws
   * `error`.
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
   * Gives the chain itself, for `for await`. Leaving a loop early closes it.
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
   * await items.toArray(); // => []
   * @category Iterator protocol
   */
  async [ASYNC_DISPOSE](): Promise<void> {
    await this.#close();
  }

  // Transform

  /**
   * Gives what `fn` returns for each item. `CallbackOptions` add concurrency, retries, limits and a signal.
   *
   * Memory: with options, `concurrency + buffer` items.
   * @example
   * await aiter([1, 2, 3]).map(async (n) => n * 2, { concurrency: 2 }).toArray(); // => [2, 4, 6]
   * @category Transform
   */
  map<R>(fn: (value: T, index: number) => Awaitable<R>): HAsyncIterator<R, TReturn, TNext>;
  map<R, Recovered = never>(
    fn: (value: T, index: number, signal: Signal) => Awaitable<R>,
    options: MapOptions<T, R, Recovered>,
  ): HAsyncIterator<R | NoInfer<Recovered>>;
  map<R, Recovered = never>(
    fn: (value: T, index: number) => R | PromiseLike<NoInfer<R>>,
    options?: MapOptions<T, Awaited<R>, Recovered>,
  ): HAsyncIterator<Awaited<R> | NoInfer<Recovered>>;
  map(fn: Callback, options?: object): unknown {
    return after(this, 'map', op.mapWith(this[STAGE](), fn, options));
  }

  /**
   * Maps, and drops the results that are `null` or `undefined`. It takes `CallbackOptions`.
   *
   * Memory: with options, `concurrency + buffer` items.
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
   * Maps each item to how `fn` went, as `Promise.allSettled` reports it, so that one bad item ends nothing. It takes
   * `CallbackOptions`.
   *
   * Memory: with options, `concurrency + buffer` items.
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
   * Maps, and gives the items of each result that is an iterable or an iterator. Strings and other values pass
   * whole. It flattens async iterables and streams too. With `CallbackOptions`, it reads `concurrency` of them side by side.
   *
   * Memory: with options, `buffer` items of each open source, which by default makes `concurrency` squared.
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
   * Flattens `depth` levels of iterables and iterators, one by default. Strings and other values pass whole. It
   * flattens async iterables and streams too.
   * @example
   * await aiter([aiter([1, [2]]), 'ab']).flat().toArray(); // => [1, [2], 'ab']
   * @category Transform
   */
  flat<Depth extends number = 1>(depth?: Depth): HAsyncIterator<AsyncFlat<T, Depth>> {
    return after(this, 'flat', op.flat(this[STAGE](), depth));
  }

  /**
   * Gives each running accumulator, without `initial` itself. With no `initial`, it starts from the first item and
   * gives that too.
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
   * Calls `fn` on each item as it passes. It takes `CallbackOptions`.
   *
   * Memory: with options, `concurrency + buffer` items.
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
   * Gives `[index, value]` for each item.
   * @example
   * await aiter('ab').asIndexedPairs().toArray(); // => [[0, 'a'], [1, 'b']]
   * @category Transform
   */
  asIndexedPairs(): HAsyncIterator<[number, T], TReturn, TNext> {
    return after(this, 'asIndexedPairs', op.asIndexedPairs(this[STAGE]()));
  }

  /**
   * Tells of each item whether it is the first and whether it is the last, for which it reads one item ahead.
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
   * Puts `separator` between the items.
   * @example
   * await aiter([1, 2, 3]).intersperse(0).toArray(); // => [1, 0, 2, 0, 3]
   * @category Transform
   */
  intersperse<S>(separator: S): HAsyncIterator<T | S> {
    return after(this, 'intersperse', op.intersperse(this[STAGE](), separator));
  }

  /**
   * Turns chunks of text or bytes, cut anywhere, into lines. A line ends at LF, CRLF or CR. A byte-order mark
   * selects the encoding. On invalid bytes or an overlong line, the lines before are given and then an error names
   * the line.
   *
   * Memory: one chunk and the current line.
   * @example
   * await aiter(['one\r\ntw', 'o\n']).lines().toArray(); // => ['one', 'two']
   * @category Transform
   */
  lines(this: AsyncIterable<Chunk>, options?: LinesOptions): HAsyncIterator<string> {
    return after(this as HAsyncIterator, 'lines', op.lines((this as HAsyncIterator)[STAGE](), options));
  }

  // Select

  /**
   * Keeps the items that pass `predicate`. A type guard or `Boolean` narrows the item type. It takes `CallbackOptions`.
   *
   * Memory: with options, `concurrency + buffer` items.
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
   * Gives the first `limit` items and reads no more. The pull after the last of them closes the source.
   * @example
   * await aiter(iter.range(Infinity)).take(3).toArray(); // => [0, 1, 2]
   * @category Select
   */
  take(limit: number): HAsyncIterator<T, TReturn | undefined, TNext> {
    return after(this, 'take', op.take(this[STAGE](), limit));
  }

  /**
   * Skips the first `limit` items.
   * @example
   * await aiter([1, 2, 3]).drop(1).toArray(); // => [2, 3]
   * @category Select
   */
  drop(limit: number): HAsyncIterator<T, TReturn, TNext> {
    return after(this, 'drop', op.drop(this[STAGE](), limit));
  }

  /**
   * Gives items until one fails `predicate`, and then closes the source. With `inclusive`, it gives that one too.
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
   * Skips items until one fails `predicate`, and gives all from that one on.
   * @example
   * await aiter([1, 2, 5, 1]).dropWhile((n) => n < 3).toArray(); // => [5, 1]
   * @category Select
   */
  dropWhile(predicate: (value: T, index: number) => unknown): HAsyncIterator<T, TReturn, TNext> {
    return after(this, 'dropWhile', op.dropWhile(this[STAGE](), predicate));
  }

  /**
   * Gives the last `n` items, once the source has ended.
   *
   * Memory: `n` items.
   * @example
   * await aiter([1, 2, 3]).takeLast(2).toArray(); // => [2, 3]
   * @category Select
   */
  takeLast(n: number): HAsyncIterator<T> {
    return after(this, 'takeLast', op.takeLast(this[STAGE](), n));
  }

  /**
   * Gives all but the last `n` items.
   *
   * Memory: `n` items.
   * @example
   * await aiter([1, 2, 3]).dropLast(2).toArray(); // => [1]
   * @category Select
   */
  dropLast(n: number): HAsyncIterator<T> {
    return after(this, 'dropLast', op.dropLast(this[STAGE](), n));
  }

  /**
   * Gives the items from `start` up to `end`, as `Array.prototype.slice` does. A negative bound counts from the end.
   *
   * Memory: n items for a bound of -n.
   * @example
   * await aiter('abcde').slice(1, -1).toArray(); // => ['b', 'c', 'd']
   * @category Select
   */
  slice(start?: number, end?: number): HAsyncIterator<T> {
    return after(this, 'slice', op.slice(this[STAGE](), start, end));
  }

  /**
   * Gives the first item and every `n`th after it.
   * @example
   * await aiter(iter.range(7)).stepBy(3).toArray(); // => [0, 3, 6]
   * @category Select
   */
  stepBy(n: number): HAsyncIterator<T, TReturn, TNext> {
    return after(this, 'stepBy', op.stepBy(this[STAGE](), n));
  }

  /**
   * Ends at the first `null` or `undefined`, and closes the source.
   * @example
   * await aiter([1, 2, null, 3]).fuse().toArray(); // => [1, 2]
   * @category Select
   */
  fuse(): HAsyncIterator<NonNullable<T>, TReturn | undefined, TNext> {
    return after(this, 'fuse', op.fuse(this[STAGE]()));
  }

  /**
   * Gives the first item of each key. Without `key`, an item is its own. Keys compare as in a `Set`. Each new array is
   * a new key, so for two fields use `JSON.stringify([a, b])`.
   *
   * Memory: every distinct key.
   * @example
   * await aiter([1, 2, 1, 3, 2]).unique().toArray(); // => [1, 2, 3]
   * @category Select
   */
  unique(key?: (value: T) => unknown): HAsyncIterator<T, TReturn, TNext> {
    return after(this, 'unique', op.unique(this[STAGE](), key));
  }

  /**
   * Gives the first item of each run of equal keys. Without `key`, an item is its own. Each new array is a new key, so
   * for two fields use `JSON.stringify([a, b])`.
   * @example
   * await aiter([1, 1, 2, 2, 1]).dedup().toArray(); // => [1, 2, 1]
   * @category Select
   */
  dedup(key?: (value: T) => unknown): HAsyncIterator<T, TReturn, TNext> {
    return after(this, 'dedup', op.dedup(this[STAGE](), key));
  }

  /**
   * Passes an item, then drops those that come less than `ms` after it. `getTime` replaces the clock.
   * @example
   * await aiter([0, 40, 100, 150]).throttle(100, (time) => time).toArray(); // => [0, 100]
   * @category Select
   */
  throttle(ms: number, getTime?: (value: T) => Awaitable<number | Date>): HAsyncIterator<T, TReturn, TNext> {
    return after(this, 'throttle', op.throttle(this[STAGE](), ms, getTime));
  }

  // Group and order

  /**
   * Gives arrays of `size` items. The last may be shorter. With options, weight limits them too, and `size` may be
   * `Infinity`.
   *
   * Memory: `size` items.
   * @example
   * await aiter([1, 2, 3]).chunks(2).toArray(); // => [[1, 2], [3]]
   * await aiter(['ab', 'c', 'de']).chunks(Infinity, { maxWeight: 3, weight: (text) => text.length }).toArray(); // => [['ab', 'c'], ['de']]
   * @category Group and order
   */
  chunks(size: number, options?: WeightOptions<T, Awaitable<number>>): HAsyncIterator<T[]> {
    return after(this, 'chunks', op.chunks(this[STAGE](), size, options));
  }

  /**
   * Gives each run of `size` neighbours as a new array. A source with fewer items gives none, or one short window
   * with `'allow-partial'`. A literal size up to 6 tells TypeScript that each place of a full window has an item.
   *
   * Memory: `size` items.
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
   * Gives arrays of neighbours that have the same key. Each new array is a new key, so for two fields use
   * `JSON.stringify([a, b])`.
   *
   * Memory: the current run.
   * @example
   * await aiter([1, 3, 2, 5]).chunkBy((n) => n % 2).toArray(); // => [[1, 3], [2], [5]]
   * @category Group and order
   */
  chunkBy(key: (value: T) => unknown): HAsyncIterator<T[]> {
    return after(this, 'chunkBy', op.chunkBy(this[STAGE](), key));
  }

  /**
   * Sorts stably, by `compare` or in the default order, which is that of `<`. In it, arrays and `Uint8Array`s compare
   * part by part, numbers go before words, and `null` goes after strings. `undefined`, `NaN` and an invalid `Date` go
   * last. The first k of n items cost O(n + k log n).
   *
   * Memory: every item, or twice `limit`.
   * @example
   * await aiter([10, 9, 1]).sort().toArray(); // => [1, 9, 10]
   * await aiter([10, 9, 1]).sort((a, b) => b - a, { limit: 2 }).toArray(); // => [10, 9]
   * @category Group and order
   */
  sort(compare?: (a: T, b: T) => number, options?: SortOptions): HAsyncIterator<T> {
    return after(this, 'sort', op.sort(this[STAGE](), compare, options));
  }

  /**
   * Sorts stably by the keys, in the default order of `sort`, so an array of fields sorts by each in turn. It calls
   * `key` once per item. Keys that go last there do so with `descending` too.
   *
   * Memory: every item and its key, or twice `limit` of them.
   * @example
   * await aiter(['a', 'ccc', 'bb']).sortBy((text) => text.length, { descending: true }).toArray();
   * // => ['ccc', 'bb', 'a']
   * @category Group and order
   */
  sortBy<K = unknown>(key: (value: T) => K, options?: SortByOptions<Awaited<K>>): HAsyncIterator<T> {
    return after(this, 'sortBy', op.sortBy(this[STAGE](), key, options));
  }

  /**
   * Gives the items last to first.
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
   * Repeats the items without end. A cycle of nothing is nothing.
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
   * Gives each way to choose `k` items, as a new array, in the order of Python's itertools. Items count by position,
   * so equal ones are not merged.
   *
   * Memory: every item.
   * @example
   * await aiter('abc').combinations(2).toArray(); // => [['a', 'b'], ['a', 'c'], ['b', 'c']]
   * @category Group and order
   */
  combinations<K extends number>(k: K): HAsyncIterator<Copies<T, K>> {
    return after(this, 'combinations', op.combinations(this[STAGE](), k));
  }

  /**
   * Gives each way to line up `k` items, all of them by default, as a new array, in the order of Python's itertools.
   * Items count by position, so equal ones are not merged.
   *
   * Memory: every item.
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
   * Gives these items, then those of each other source in turn.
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
   * Takes an item from each source in turn until all are spent.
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
   * Gives tuples with an item from each source. The shortest ends it, and the rest are closed.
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
   * Gives tuples until the longest source ends, with `undefined` for those that are spent.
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
   * Gives a tuple for each way to take one item from every source, as nested loops would, with this chain outermost.
   * It ends at once if a source is empty.
   *
   * Memory: the items read from `others`.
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
   * Merges sorted sources into one, in the order that `sort` uses. Among equals, the earlier source goes first.
   *
   * Memory: one item per source.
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
   * Joins two sources that are sorted by key, in the default order of `sort`. For each key of either it gives
   * `{ key, left, right }`, with the items of each side. `otherKey` is for the items of `other`, and defaults to `key`.
   * A key that goes backwards is a `RangeError` that names the side and the index.
   * Keys that cannot be compared with each other, such as `1` and `'a'`, are a `TypeError`.
   *
   * Memory: the items of one key, and the next item of each side.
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
   * Keeps the items that are in `other`, in order and with duplicates. The first pull reads all of `other`. Items
   * compare by `Object.is` in O(n + m), or by `isSame` in O(n × m). With `{ key }` in place of `isSame`, their keys
   * compare in O(n + m). Each new array is a new key, so for two fields use `JSON.stringify([a, b])`.
   *
   * Memory: the items of `other`, or only their keys.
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
   * Keeps the items that are not in `other`, in order and with duplicates. The first pull reads all of `other`. Items
   * compare as for `intersection`, so a `key` must not make an array.
   *
   * Memory: the items of `other`, or only their keys.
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
   * Gives the `difference`, then the items of `other` that matched none here. Items compare as for `intersection`, so a
   * `key` must not make an array.
   *
   * Memory: the items of `other`, and the items here that matched one, or only the keys of those.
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
   * Gives all these items, then the items of `other` that matched none of them. Both sides are read lazily. Items
   * compare as for `intersection`, so a `key` must not make an array.
   *
   * Memory: the items of this chain, or only their keys.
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
   * On an error from upstream, goes on with the items that `handler` returns, or ends if it returns nothing. Put it
   * before `chunks`, `sort` and the like, which drop what they hold when an error reaches them.
   * @example
   * await aiter(['1', '{', '2']).map((text) => JSON.parse(text)).catch(() => [0]).toArray(); // => [1, 0]
   * @category Control
   */
  catch<R = never>(handler: ErrorHandler<Awaitable<AsyncSource<R> | null | void>>): HAsyncIterator<T | R> {
    return after(this, 'catch', op.catchError(this[STAGE](), handler));
  }

  /**
   * Calls and awaits `fn` once, when the chain up to here finishes, fails or is closed, after its sources are closed.
   * It does not wait for a read in flight, so `fn` can end one. An error that is on its way out wins over one from
   * `fn`.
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
   * Makes a stop wait for the earlier steps' clean-up even if a read is in flight, and report its errors as `break`
   * does. That covers a generator's `finally` and a Node stream's `'close'`. An idle generator never gets to its
   * clean-up, so `maxWaitMs` bounds the wait. `timeout`, `abortOn` and a `return()` during a `next()` still wait for
   * nothing.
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
   * Applies custom operators. Each takes a chain and returns any source, so a generator function will do. Closing
   * the result closes the chain that each was given.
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
   * Gives a view of this chain, for reading part of it. Closing a chain built on the view leaves both open. The view's
   * own `return()` ends only the view.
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
   * Gives a chain that also has `peek()`, which shows the next result without consuming it.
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
   * Makes `n` independent copies, two by default. The source is closed with the last of them, and its error reaches
   * each. With `capacity`, a copy waits while it is that many items ahead of the slowest, so read them side by side.
   *
   * Memory: the items between the slowest open copy and the fastest.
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
   * Gives an iterable that replays what was read, and reads on only when a pass needs more. No pass closes this
   * chain: if none may reach its end, close it yourself.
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
   * From the first pull on, reads up to `n` items ahead of the consumer.
   *
   * Memory: `n` items.
   * @example
   * await aiter([1, 2, 3]).prefetch(2).toArray(); // => [1, 2, 3]
   * @category Concurrency and time
   */
  prefetch(n: number, options?: PrefetchOptions<T>): HAsyncIterator<T> {
    return after(this, 'prefetch', op.prefetch(this[STAGE](), n, options));
  }

  /**
   * From the first pull on, reads freely and keeps only the newest unread item.
   *
   * Memory: one item.
   * @example
   * await aiter([1, 2, 3]).latest().toArray(); // => [3]
   * @category Concurrency and time
   */
  latest(): HAsyncIterator<T> {
    return after(this, 'latest', op.latest(this[STAGE]()));
  }

  /**
   * Gives the items of all the sources as they arrive, fairly, with one read in flight per source.
   *
   * Memory: one item per source.
   * @example
   * await aiter(['slow']).delay(20).merge(['quick']).toArray(); // => ['quick', 'slow']
   * @category Concurrency and time
   */
  merge<Others extends AsyncSource<unknown>[]>(...others: Others): HAsyncIterator<T | AsyncItemOf<Others[number]>> {
    return after(this, 'merge', op.merge(this[STAGE](), others));
  }

  /**
   * Gives a new tuple of each source's latest item whenever one gives an item, once all have. It reads as `merge` does,
   * and ends when all have ended, or when one ends with no item.
   * @example
   * await aiter([1, 2]).delay(10).combineLatest(['a']).toArray(); // => [[1, 'a'], [2, 'a']]
   * @category Concurrency and time
   */
  combineLatest<Others extends AsyncSource<unknown>[]>(
    ...others: Others
  ): HAsyncIterator<[T, ...{ [K in keyof Others]: AsyncItemOf<Others[K]> }]> {
    return after(this, 'combineLatest', op.combineLatest(this[STAGE](), others));
  }

  /**
   * Gives arrays, each sent when it has `size` items or `maxWaitMs` after its first. A partial batch comes out
   * before the end or an error. With options, weight limits them too, as for `chunks`.
   *
   * Memory: `size + 1` items.
   * @example
   * await aiter([1, 2, 3]).batch(2, 100).toArray(); // => [[1, 2], [3]]
   * @category Concurrency and time
   */
  batch(size: number, maxWaitMs: number, options?: WeightOptions<T, Awaitable<number>>): HAsyncIterator<T[]> {
    return after(this, 'batch', op.batch(this[STAGE](), size, maxWaitMs, options));
  }

  /**
   * Lets at most `n` items pass in any `perMs`, holding back the rest and dropping none.
   *
   * Memory: one item and up to `n` timestamps.
   * @example
   * await aiter([1, 2, 3]).rateLimit(2, 10).toArray(); // => [1, 2, 3]
   * @category Concurrency and time
   */
  rateLimit(n: number, perMs: number): HAsyncIterator<T, TReturn, TNext> {
    return after(this, 'rateLimit', op.rateLimit(this[STAGE](), n, perMs));
  }

  /**
   * Waits `ms` before giving each item.
   * @example
   * await aiter([1, 2]).delay(5).toArray(); // => [1, 2]
   * @category Concurrency and time
   */
  delay(ms: number): HAsyncIterator<T, TReturn, TNext> {
    return after(this, 'delay', op.delay(this[STAGE](), ms));
  }

  /**
   * Gives the last item of each burst, once `ms` have passed without another, or at once when the source ends.
   *
   * Memory: three items.
   * @example
   * await aiter(['h', 'hi', 'hit']).debounce(50).toArray(); // => ['hit']
   * @category Concurrency and time
   */
  debounce(ms: number): HAsyncIterator<T> {
    return after(this, 'debounce', op.debounce(this[STAGE](), ms));
  }

  /**
   * Rejects a pull that waits longer than `ms` with a `TimeoutError`, and closes the chain without waiting for it.
   * @example
   * await aiter([1]).delay(1000).timeout(10).toArray().catch((error) => error.name); // => 'TimeoutError'
   * @category Concurrency and time
   */
  timeout(ms: number): HAsyncIterator<T, TReturn, TNext> {
    return after(this, 'timeout', op.timeout(this[STAGE](), ms));
  }

  /**
   * When `signal` aborts, closes the chain without waiting for it, and rejects the pending or next pull with the
   * signal's reason.
   * @example
   * await aiter([1]).abortOn(AbortSignal.abort('stop')).toArray().catch((reason) => reason); // => 'stop'
   * @category Concurrency and time
   */
  abortOn(signal: Signal): HAsyncIterator<T, TReturn, TNext> {
    return after(this, 'abortOn', op.abortOn(this[STAGE](), signal as AbortSignal));
  }

  /**
   * When `signal` aborts, closes the source and ends with no error, so work downstream finishes what it has. A read in
   * flight is given up, and its item with it.
   * @example
   * const shutdown = new AbortController();
   * await aiter([1, 2, 3]).takeUntil(shutdown.signal).tap((n) => n === 2 && shutdown.abort()).toArray(); // => [1, 2]
   * @category Concurrency and time
   */
  takeUntil(signal: Signal): HAsyncIterator<T, TReturn | undefined, TNext> {
    return after(this, 'takeUntil', op.takeUntil(this[STAGE](), signal as AbortSignal));
  }

  /**
   * Passes items on, and from the first pull calls `report` every `everyMs`, stuck or not, and once more however the
   * chain ends. Its timer keeps no process alive. A `report` that throws fails the chain. An async one holds up no
   * item, and a report that falls due while it runs is left out.
   * @example
   * const counts: number[] = [];
   * await aiter([1, 2, 3]).progress(({ count }) => counts.push(count), 1000).toArray();
   * counts; // => [3]
   * @category Concurrency and time
   */
  progress(report: (progress: ProgressReport) => unknown, everyMs?: number): HAsyncIterator<T, TReturn, TNext> {
    return after(this, 'progress', op.progress(this[STAGE](), report, everyMs));
  }

  /**
   * Splits the items by key, and calls `consume` with a chain for each new key. It gives a `Map` of what those calls
   * give. The source waits while a key's queue is full. A key whose chain was closed, or whose call has returned, drops
   * its further items. On any failure the source is closed, the other chains give what is queued and then fail with
   * that error, and all calls are awaited. So for a prompt abort, use the signal inside `consume` too.
   * Each new array is a new key, so for two fields use `JSON.stringify([a, b])`.
   *
   * Memory: `capacity` items for each key.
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
   * As `flatMap`, but a new item aborts the signal of the one before and closes its source, without waiting. Nothing
   * stale comes out, not even an error. With `onError`, one failed search does not end a typeahead.
   * @example
   * const search = (text: string) => aiter([`${text}!`]).delay(10);
   * await aiter(['h', 'hi']).switchMap(search).toArray(); // => ['hi!']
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
   * Writes the items to a Node `Duplex` or a web `{ readable, writable }`, and gives its output, with backpressure. It
   * ends when both sides have. An error on either side fails the chain, and closing closes both. An error of the input
   * waits at most a second for the output of the items before it.
   *
   * Memory: what the stream buffers.
   * @example
   * await aiter([Uint8Array.of(104, 105)]).through(new TextDecoderStream()).join(); // => 'hi'
   * @category Concurrency and time
   */
  through<R>(transform: Transform<T, R>): HAsyncIterator<R> {
    return after(this, 'through', op.through(this[STAGE](), transform));
  }

  /**
   * Gives a web stream that pulls the chain only on demand. Cancelling it closes the chain.
   * @example
   * await aiter([1, 2]).toReadableStream().getReader().read(); // => { value: 1, done: false }
   * @category Concurrency and time
   */
  toReadableStream(): HostReadableStream<T> {
    return op.toReadableStream(this[STAGE]());
  }

  // Collect

  /**
   * Collects the items in an array. With `max`, it reads no more than that and leaves the chain open.
   *
   * Memory: the result.
   * @example
   * await aiter(new Set([1, 2, 3])).toArray(2); // => [1, 2]
   * @category Collect
   */
  toArray(max?: number): Promise<T[]> {
    return drainAsync(() => op.toArray(this[STAGE](), max));
  }

  /**
   * Collects the items in a `Set`.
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
   * Collects `[key, value]` items in a `Map`. The last value of a key wins. TypeScript needs tuples, which `as const`
   * makes.
   *
   * Memory: the result.
   * @example
   * await aiter(['a', 'bb']).map((word) => [word, word.length] as const).toMap(); // => new Map([['a', 1], ['bb', 2]])
   * @category Collect
   */
  toMap<K, V>(this: AsyncIterable<readonly [K, V]>): Promise<Map<K, V>> {
    return drainAsync(() => op.toMap((this as HAsyncIterator)[STAGE]()));
  }

  /**
   * Collects `[key, value]` items in a plain object. The last value of a key wins.
   *
   * Memory: the result.
   * @example
   * await aiter('ab').zip([1, 2]).toObject(); // => { a: 1, b: 2 }
   * @category Collect
   */
  toObject<K extends PropertyKey, V>(this: AsyncIterable<readonly [K, V]>): Promise<Record<K, V>> {
    return drainAsync(() => op.toObject((this as HAsyncIterator)[STAGE]()));
  }

  /**
   * Makes a `Map` of the last item of each key. Each new array is a new key, so for two fields use
   * `JSON.stringify([a, b])`.
   *
   * Memory: the result.
   * @example
   * await aiter(['ant', 'bee', 'ape']).toIndexedItems((word) => word[0]); // => new Map([['a', 'ape'], ['b', 'bee']])
   * @category Collect
   */
  toIndexedItems<K>(key: (value: T) => Awaitable<K>): Promise<Map<K, T>> {
    return drainAsync(() => op.toIndexedItems(this[STAGE](), key));
  }

  /**
   * Makes a plain object with an array of the items of each key. A key that no item has is absent, whatever the type
   * says.
   *
   * Memory: the result.
   * @example
   * await aiter([1, 2, 3]).groupBy((n) => (n % 2 ? 'odd' : 'even')); // => { odd: [1, 3], even: [2] }
   * @category Collect
   */
  groupBy<K extends PropertyKey>(key: (value: T) => Awaitable<K>): Promise<Record<K, T[]>> {
    return drainAsync(() => op.groupBy(this[STAGE](), key));
  }

  /**
   * Makes a `Map` with an array of the items of each key. Each new array is a new key, so for two fields use
   * `JSON.stringify([a, b])`.
   *
   * Memory: the result.
   * @example
   * await aiter([1, 2, 3]).groupToMap((n) => n > 1); // => new Map([[false, [1]], [true, [2, 3]]])
   * @category Collect
   */
  groupToMap<K>(key: (value: T) => Awaitable<K>): Promise<Map<K, T[]>> {
    return drainAsync(() => op.groupToMap(this[STAGE](), key));
  }

  /**
   * Makes a `Map` of how many items have each key. Each new array is a new key, so for two fields use
   * `JSON.stringify([a, b])`.
   *
   * Memory: the result.
   * @example
   * await aiter('aba').countBy((letter) => letter); // => new Map([['a', 2], ['b', 1]])
   * @category Collect
   */
  countBy<K>(key: (value: T) => Awaitable<K>): Promise<Map<K, number>> {
    return drainAsync(() => op.countBy(this[STAGE](), key));
  }

  /**
   * Makes a `Map` of the fold of each key's items, which starts from `initial(key)`. The reducer's index counts all the
   * items. If `initial` uses its parameter, TypeScript needs that annotated. Each new array is a new key, so for two
   * fields use `JSON.stringify([a, b])`.
   *
   * Memory: one accumulator per key.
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
   * Splits the items into those that pass `predicate` and those that fail. A type guard narrows both.
   *
   * Memory: the result.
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
   * Splits pairs into an array of their first parts and an array of their second parts.
   *
   * Memory: the result.
   * @example
   * await aiter('ab').asIndexedPairs().unzip(); // => [[0, 1], ['a', 'b']]
   * @category Collect
   */
  unzip<A, B>(this: AsyncIterable<readonly [A, B]>): Promise<[A[], B[]]> {
    return drainAsync(() => op.unzip((this as HAsyncIterator)[STAGE]()));
  }

  /**
   * Joins the items into a string, with commas by default. `null` and `undefined` become empty.
   *
   * Memory: the result.
   * @example
   * await aiter([1, 2, 3]).join(' + '); // => '1 + 2 + 3'
   * @category Collect
   */
  join(separator?: string): Promise<string> {
    return drainAsync(() => op.join(this[STAGE](), separator));
  }

  // Summarise

  /**
   * Folds the items into one value. Without `initial` it starts from the first item, and no items is a `TypeError`.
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
   * Maps each item, and folds the results with a monoid's `concat`, starting from its `empty()`.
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
   * Calls `fn` on each item. It takes `CallbackOptions`.
   *
   * Memory: with options, `concurrency` items, and `buffer` more with `serialBy`.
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
   * Counts the items.
   * @example
   * await aiter('abc').count(); // => 3
   * @category Summarise
   */
  count(predicate?: (value: T, index: number) => unknown): Promise<number> {
    return drainAsync(() => op.count(this[STAGE](), predicate));
  }

  /**
   * Adds up the items, giving 0 for none. An item that is not a number is a `TypeError`.
   * @example
   * await aiter([1, 2, 3]).sum(); // => 6
   * @category Summarise
   */
  sum(this: AsyncIterable<number>): Promise<number>;
  // `B` adds nothing to the result, but lets a subclass override this with a `sum` that returns a number.
  sum<B extends bigint>(this: AsyncIterable<B>): Promise<B | bigint | 0>;
  sum(fn: (value: T, index: number) => Awaitable<number>): Promise<number>;
  sum<B extends bigint>(fn: (value: T, index: number) => Awaitable<B>): Promise<B | bigint | 0>;
  sum(fn?: Callback): unknown {
    return drainAsync(() => op.sum(this[STAGE](), fn));
  }

  /**
   * Returns the mean.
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
   * Converts the items to numbers and gives the largest, or `-Infinity` for none. `null` and `undefined` count as 0,
   * and `NaN` is a `RangeError`.
   * @example
   * await aiter([1, 3, 2]).max(); // => 3
   * @category Summarise
   */
  max(): Promise<number>;
  max(mistake?: unknown): unknown {
    return drainAsync(() => op.max(this[STAGE](), mistake));
  }

  /**
   * Converts the items to numbers and gives the smallest, or `Infinity` for none. `null` and `undefined` count as 0,
   * and `NaN` is a `RangeError`.
   * @example
   * await aiter([2, 1, 3]).min(); // => 1
   * @category Summarise
   */
  min(): Promise<number>;
  min(mistake?: unknown): unknown {
    return drainAsync(() => op.min(this[STAGE](), mistake));
  }

  /**
   * Gives the first item with the largest key in the default order of `sort`, or `undefined` for none. A key that is
   * `undefined`, `NaN` or an invalid `Date` loses to any other.
   * @example
   * await aiter(['a', 'bb', 'cc']).maxBy((text) => text.length); // => 'bb'
   * @category Summarise
   */
  maxBy<K = unknown>(key: (value: T) => K, options?: KeyOrderOptions<Awaited<K>>): Promise<T | undefined> {
    return drainAsync(() => op.maxBy(this[STAGE](), key, options));
  }

  /**
   * Gives the first item with the smallest key in the default order of `sort`, or `undefined` for none. A key that is
   * `undefined`, `NaN` or an invalid `Date` loses to any other.
   * @example
   * await aiter(['bb', 'a', 'c']).minBy((text) => text.length); // => 'a'
   * @category Summarise
   */
  minBy<K = unknown>(key: (value: T) => K, options?: KeyOrderOptions<Awaited<K>>): Promise<T | undefined> {
    return drainAsync(() => op.minBy(this[STAGE](), key, options));
  }

  // Search

  /**
   * Gives the first item that passes `predicate` and closes the chain, or gives `undefined`. It takes `CallbackOptions`.
   *
   * Memory: with options, `concurrency + buffer` items.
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
   * Returns the last item that passes `predicate`, or `undefined`. It reads the whole chain.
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
   * Gives the index of the first item that passes `predicate` and closes the chain, or gives -1.
   * @example
   * await aiter([1, 2, 3]).findIndex((n) => n > 1); // => 1
   * @category Search
   */
  findIndex(predicate: (value: T, index: number) => unknown): Promise<number> {
    return drainAsync(() => op.findIndex(this[STAGE](), predicate));
  }

  /**
   * Tells whether any item passes `predicate`, closing the chain at the first that does. It takes `CallbackOptions`.
   *
   * Memory: with options, `concurrency + buffer` items.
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
   * Tells whether all items pass `predicate`, closing the chain at the first that does not. It takes `CallbackOptions`.
   *
   * Memory: with options, `concurrency + buffer` items.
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
   * Tells whether any item is `sought`, closing the chain at the first that is. It ignores the first `skipped` items,
   * none by default. Items compare as in a `Set`.
   * @example
   * await aiter([1, NaN]).includes(NaN); // => true
   * @category Search
   */
  includes(sought: T, skipped?: number): Promise<boolean> {
    return drainAsync(() => op.includes(this[STAGE](), sought, skipped));
  }

  /**
   * Gives the first item and closes the chain, or gives `undefined`.
   * @example
   * await aiter([1, 2, 3]).first(); // => 1
   * @category Search
   */
  first(): Promise<T | undefined>;
  first(mistake?: unknown): unknown {
    return drainAsync(() => op.first(this[STAGE](), mistake));
  }

  /**
   * Gives the last item, or `undefined`.
   * @example
   * await aiter([1, 2, 3]).last(); // => 3
   * @category Search
   */
  last(): Promise<T | undefined>;
  last(mistake?: unknown): unknown {
    return drainAsync(() => op.last(this[STAGE](), mistake));
  }

  /**
   * Gives the item at index `n` and closes the chain, or gives `undefined`.
   * @example
   * await aiter('abc').nth(1); // => 'b'
   * @category Search
   */
  nth(n: number): Promise<T | undefined> {
    return drainAsync(() => op.nth(this[STAGE](), n));
  }

  /**
   * Tells whether there are no items. If there is one, it is read and the chain is closed.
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
   * Tells whether `other` has the same items in the same order, by `Object.is` or `isSame`. It stops at the first
   * difference.
   * @example
   * await aiter([1, 2]).equals(new Set([1, 2])); // => true
   * @category Compare
   */
  equals<O>(other: AsyncSource<O>, isSame?: (value: T, other: O) => unknown): Promise<boolean> {
    return drainAsync(() => op.equals(this[STAGE](), other, isSame));
  }

  /**
   * Tells whether every item is in `other`, by `Object.is`. It stops once the answer is known.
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
   * Tells whether every item of `other` is here, by `Object.is`. It stops once the answer is known.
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
   * Tells whether no item is in `other`, by `Object.is`. It reads both sides in turns, and stops once the answer is
   * known.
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

/** Gives a stage its public face. The constructor takes stages too, which its signature keeps to itself. */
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
