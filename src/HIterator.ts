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

/** A chain that can show its next result without consuming it. */
export interface Peekable<T, TReturn = AnyReturn, TNext = unknown> extends HIterator<T, TReturn, TNext> {
  /** Gives what `next()` will give, without consuming it. */
  peek(): IteratorResult<T, TReturn>;
}

/** An iterable that starts a new chain for each pass. */
export interface Reusable<T> {
  [Symbol.iterator](): HIterator<T>;
}

/**
 * A lazy, single-pass chain of items. Get one from `iter`, or write a subclass that calls `super()` and defines
 * `next()`, and `return()` if it holds a resource.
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
   * Wraps a source, as `iter` does. A subclass that defines `next()` passes none.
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
   * The same as `iter(source)`.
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
   * The same as `iter(source).toAsyncIterator()`.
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
    // The prototype is inspected too, and has no stage.
    return #stage in this ? show(this, this[TRAIL], this[STAGE](true)) : this;
  }

  // Iterator protocol

  /**
   * Pulls one item. `value` is sent to the source, and at the end a generator's return value comes back.
   * @example
   * iter([1]).next(); // => { value: 1, done: false }
   * @category Iterator protocol
   */
  next(value?: TNext): IteratorResult<T, TReturn> {
    if (this.#stage === undefined) throw missingNext(this);
    return next(this.#stage, value, false);
  }

  /**
   * Closes the chain and its sources. An array has nothing to close, so a chain over one with no adapter can still be
   * read.
   * @example
   * const items = iter([1, 2]).map(String);
   * items.return();
   * items.toArray(); // => []
   * @category Iterator protocol
   */
  return(value?: TReturn): IteratorResult<T, TReturn> {
    return finish(this.#stage, value);
  }

  /**
   * If the chain has no adapter, calls the source's `throw` if it has one. Otherwise closes the chain and throws
   * `error`.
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
   * Gives the chain itself, for `for…of` and spreading. Leaving a loop early closes it.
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
   * items.toArray(); // => []
   * @category Iterator protocol
   */
  [DISPOSE](): void {
    finish(this[STAGE](true), undefined);
  }

  // Transform

  /**
   * Gives what `fn` returns for each item.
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
   * Maps, and drops the results that are `null` or `undefined`.
   * @example
   * iter(['a1', 'b', 'c0']).filterMap((text) => text[1]).toArray(); // => ['1', '0']
   * @category Transform
   */
  filterMap<R>(fn: (value: T, index: number) => R): HIterator<NonNullable<R>, TReturn, TNext> {
    return after(this, 'filterMap', op.filterMap(this[STAGE](), fn));
  }

  /**
   * Maps each item to how `fn` went, as `Promise.allSettled` reports it, so that one bad item ends nothing.
   * @example
   * iter(['1', '{']).mapSettled((text) => JSON.parse(text)).map((result) => result.status).toArray();
   * // => ['fulfilled', 'rejected']
   * @category Transform
   */
  mapSettled<R>(fn: (value: T, index: number) => R): HIterator<Settled<R>, TReturn, TNext> {
    return after(this, 'mapSettled', op.mapSettled(this[STAGE](), fn));
  }

  /**
   * Maps, and gives the items of each result that is an iterable or an iterator. Strings and other values pass
   * whole.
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
   * Flattens `depth` levels of iterables and iterators, one by default. Strings and other values pass whole.
   * @example
   * iter([[1, [2]], 'ab']).flat().toArray(); // => [1, [2], 'ab']
   * @category Transform
   */
  flat<Depth extends number = 1>(depth?: Depth): HIterator<Flat<T, Depth>> {
    return after(this, 'flat', op.flat(this[STAGE](), depth));
  }

  /**
   * Gives each running accumulator, without `initial` itself. With no `initial`, it starts from the first item and
   * gives that too.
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
   * Calls `fn` on each item as it passes.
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
   * Gives `[index, value]` for each item.
   * @example
   * iter('ab').asIndexedPairs().toArray(); // => [[0, 'a'], [1, 'b']]
   * @category Transform
   */
  asIndexedPairs(): HIterator<[number, T], TReturn, TNext> {
    return after(this, 'asIndexedPairs', op.asIndexedPairs(this[STAGE]()));
  }

  /**
   * Tells of each item whether it is the first and whether it is the last, for which it reads one item ahead.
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
   * Puts `separator` between the items.
   * @example
   * iter([1, 2, 3]).intersperse(0).toArray(); // => [1, 0, 2, 0, 3]
   * @category Transform
   */
  intersperse<S>(separator: S): HIterator<T | S> {
    return after(this, 'intersperse', op.intersperse(this[STAGE](), separator));
  }

  /**
   * Turns chunks of text or bytes, cut anywhere, into lines. A line ends at LF, CRLF or CR. A byte-order mark
   * selects the encoding. On invalid bytes or an overlong line, the lines before are given and then an error names
   * the line.
   *
   * Memory: one chunk and the current line.
   * @example
   * iter(['one\r\ntw', 'o\n']).lines().toArray(); // => ['one', 'two']
   * @category Transform
   */
  lines(this: Iterable<Chunk>, options?: LinesOptions): HIterator<string> {
    return after(this as HIterator, 'lines', op.lines((this as HIterator)[STAGE](), options));
  }

  // Select

  /**
   * Keeps the items that pass `predicate`. A type guard or `Boolean` narrows the item type.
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
   * Gives the first `limit` items and reads no more. The pull after the last of them closes the source.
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
   * Skips the first `limit` items.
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
   * Gives items until one fails `predicate`, and then closes the source. With `inclusive`, it gives that one too.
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
   * Skips items until one fails `predicate`, and gives all from that one on.
   * @example
   * iter([1, 2, 5, 1]).dropWhile((n) => n < 3).toArray(); // => [5, 1]
   * @category Select
   */
  dropWhile(predicate: SyncCallback<T>): HIterator<T, TReturn, TNext> {
    return after(this, 'dropWhile', op.dropWhile(this[STAGE](), predicate));
  }

  /**
   * Gives the last `n` items, once the source has ended.
   *
   * Memory: `n` items.
   * @example
   * iter([1, 2, 3]).takeLast(2).toArray(); // => [2, 3]
   * @category Select
   */
  takeLast(n: number): HIterator<T> {
    return after(this, 'takeLast', op.takeLast(this[STAGE](), n));
  }

  /**
   * Gives all but the last `n` items.
   *
   * Memory: `n` items.
   * @example
   * iter([1, 2, 3]).dropLast(2).toArray(); // => [1]
   * @category Select
   */
  dropLast(n: number): HIterator<T> {
    return after(this, 'dropLast', op.dropLast(this[STAGE](), n));
  }

  /**
   * Gives the items from `start` up to `end`, as `Array.prototype.slice` does. A negative bound counts from the end.
   *
   * Memory: n items for a bound of -n.
   * @example
   * iter('abcde').slice(1, -1).toArray(); // => ['b', 'c', 'd']
   * @category Select
   */
  slice(start?: number, end?: number): HIterator<T> {
    return after(this, 'slice', op.slice(this[STAGE](), start, end));
  }

  /**
   * Gives the first item and every `n`th after it.
   * @example
   * iter.range(7).stepBy(3).toArray(); // => [0, 3, 6]
   * @category Select
   */
  stepBy(n: number): HIterator<T, TReturn, TNext> {
    return after(this, 'stepBy', op.stepBy(this[STAGE](), n));
  }

  /**
   * Ends at the first `null` or `undefined`, and closes the source.
   * @example
   * iter([1, 2, null, 3]).fuse().toArray(); // => [1, 2]
   * @category Select
   */
  fuse(): HIterator<NonNullable<T>, TReturn | undefined, TNext> {
    return after(this, 'fuse', op.fuse(this[STAGE]()));
  }

  /**
   * Gives the first item of each key. Without `key`, an item is its own. Keys compare as in a `Set`. Each new array is
   * a new key, so for two fields use `JSON.stringify([a, b])`.
   *
   * Memory: every distinct key.
   * @example
   * iter([1, 2, 1, 3, 2]).unique().toArray(); // => [1, 2, 3]
   * @category Select
   */
  unique(key?: (value: T) => unknown): HIterator<T, TReturn, TNext> {
    return after(this, 'unique', op.unique(this[STAGE](), key));
  }

  /**
   * Gives the first item of each run of equal keys. Without `key`, an item is its own. Each new array is a new key, so
   * for two fields use `JSON.stringify([a, b])`.
   * @example
   * iter([1, 1, 2, 2, 1]).dedup().toArray(); // => [1, 2, 1]
   * @category Select
   */
  dedup(key?: (value: T) => unknown): HIterator<T, TReturn, TNext> {
    return after(this, 'dedup', op.dedup(this[STAGE](), key));
  }

  /**
   * Passes an item, then drops those that come less than `ms` after it. `getTime` replaces the clock.
   * @example
   * iter([0, 40, 100, 150]).throttle(100, (time) => time).toArray(); // => [0, 100]
   * @category Select
   */
  throttle(ms: number, getTime?: (value: T) => number | Date): HIterator<T, TReturn, TNext> {
    return after(this, 'throttle', op.throttle(this[STAGE](), ms, getTime));
  }

  // Group and order

  /**
   * Gives arrays of `size` items. The last may be shorter. With options, weight limits them too, and `size` may be
   * `Infinity`.
   *
   * Memory: `size` items.
   * @example
   * iter([1, 2, 3]).chunks(2).toArray(); // => [[1, 2], [3]]
   * iter(['ab', 'c', 'de']).chunks(Infinity, { maxWeight: 3, weight: (text) => text.length }).toArray(); // => [['ab', 'c'], ['de']]
   * @category Group and order
   */
  chunks(size: number, options?: WeightOptions<T>): HIterator<T[]> {
    return after(this, 'chunks', op.chunks(this[STAGE](), size, options));
  }

  /**
   * Gives each run of `size` neighbours as a new array. A source with fewer items gives none, or one short window
   * with `'allow-partial'`. A literal size up to 6 tells TypeScript that each place of a full window has an item.
   *
   * Memory: `size` items.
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
   * Gives arrays of neighbours that have the same key. Each new array is a new key, so for two fields use
   * `JSON.stringify([a, b])`.
   *
   * Memory: the current run.
   * @example
   * iter([1, 3, 2, 5]).chunkBy((n) => n % 2).toArray(); // => [[1, 3], [2], [5]]
   * @category Group and order
   */
  chunkBy(key: (value: T) => unknown): HIterator<T[]> {
    return after(this, 'chunkBy', op.chunkBy(this[STAGE](), key));
  }

  /**
   * Sorts stably, by `compare` or in the default order, which is that of `<`. In it, arrays and `Uint8Array`s compare
   * part by part, numbers go before words, and `null` goes after strings. `undefined`, `NaN` and an invalid `Date` go
   * last. The first k of n items cost O(n + k log n).
   *
   * Memory: every item, or twice `limit`.
   * @example
   * iter([10, 9, 1]).sort().toArray(); // => [1, 9, 10]
   * iter([10, 9, 1]).sort((a, b) => b - a, { limit: 2 }).toArray(); // => [10, 9]
   * @category Group and order
   */
  sort(compare?: (a: T, b: T) => number, options?: SortOptions): HIterator<T> {
    return after(this, 'sort', op.sort(this[STAGE](), compare, options));
  }

  /**
   * Sorts stably by the keys, in the default order of `sort`, so an array of fields sorts by each in turn. It calls
   * `key` once per item. Keys that go last there do so with `descending` too.
   *
   * Memory: every item and its key, or twice `limit` of them.
   * @example
   * iter(['a', 'ccc', 'bb']).sortBy((text) => text.length, { descending: true }).toArray(); // => ['ccc', 'bb', 'a']
   * @category Group and order
   */
  sortBy<K = unknown>(key: (value: T) => K, options?: SortByOptions<K>): HIterator<T> {
    return after(this, 'sortBy', op.sortBy(this[STAGE](), key, options));
  }

  /**
   * Gives the items last to first.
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
   * Repeats the items without end. A cycle of nothing is nothing.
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
   * Gives each way to choose `k` items, as a new array, in the order of Python's itertools. Items count by position,
   * so equal ones are not merged.
   *
   * Memory: every item.
   * @example
   * iter('abc').combinations(2).toArray(); // => [['a', 'b'], ['a', 'c'], ['b', 'c']]
   * @category Group and order
   */
  combinations<K extends number>(k: K): HIterator<Copies<T, K>> {
    return after(this, 'combinations', op.combinations(this[STAGE](), k));
  }

  /**
   * Gives each way to line up `k` items, all of them by default, as a new array, in the order of Python's itertools.
   * Items count by position, so equal ones are not merged.
   *
   * Memory: every item.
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
   * Gives these items, then those of each other source in turn.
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
   * Takes an item from each source in turn until all are spent.
   * @example
   * iter([1, 2, 3]).interleave('a').toArray(); // => [1, 'a', 2, 3]
   * @category Combine
   */
  interleave<Others extends IteratorOrIterable<unknown>[]>(...others: Others): HIterator<T | ItemOf<Others[number]>> {
    return after(this, 'interleave', op.interleave(this[STAGE](), others));
  }

  /**
   * Gives tuples with an item from each source. The shortest ends it, and the rest are closed.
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
   * Gives tuples until the longest source ends, with `undefined` for those that are spent.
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
   * Gives a tuple for each way to take one item from every source, as nested loops would, with this chain outermost.
   * It ends at once if a source is empty.
   *
   * Memory: the items read from `others`.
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
   * Merges sorted sources into one, in the order that `sort` uses. Among equals, the earlier source goes first.
   *
   * Memory: one item per source.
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
   * Joins two sources that are sorted by key, in the default order of `sort`. For each key of either it gives
   * `{ key, left, right }`, with the items of each side. `otherKey` is for the items of `other`, and defaults to `key`.
   * A key that goes backwards is a `RangeError` that names the side and the index.
   * Keys that cannot be compared with each other, such as `1` and `'a'`, are a `TypeError`.
   *
   * Memory: the items of one key, and the next item of each side.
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
   * Keeps the items that are in `other`, in order and with duplicates. The first pull reads all of `other`. Items
   * compare by `Object.is` in O(n + m), or by `isSame` in O(n × m). With `{ key }` in place of `isSame`, their keys
   * compare in O(n + m). Each new array is a new key, so for two fields use `JSON.stringify([a, b])`.
   *
   * Memory: the items of `other`, or only their keys.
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
   * Keeps the items that are not in `other`, in order and with duplicates. The first pull reads all of `other`. Items
   * compare as for `intersection`, so a `key` must not make an array.
   *
   * Memory: the items of `other`, or only their keys.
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
   * Gives the `difference`, then the items of `other` that matched none here. Items compare as for `intersection`, so a
   * `key` must not make an array.
   *
   * Memory: the items of `other`, and the items here that matched one, or only the keys of those.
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
   * Gives all these items, then the items of `other` that matched none of them. Both sides are read lazily. Items
   * compare as for `intersection`, so a `key` must not make an array.
   *
   * Memory: the items of this chain, or only their keys.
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
   * On an error from upstream, goes on with the items that `handler` returns, or ends if it returns nothing. Put it
   * before `chunks`, `sort` and the like, which drop what they hold when an error reaches them.
   * @example
   * iter(['1', '{', '2']).map((text) => JSON.parse(text)).catch(() => [0]).toArray(); // => [1, 0]
   * @category Control
   */
  catch<R = never>(handler: ErrorHandler<IteratorOrIterable<R> | null | void>): HIterator<T | R> {
    return after(this, 'catch', op.catchError(this[STAGE](), handler));
  }

  /**
   * Calls `fn` once, when the chain up to here finishes, fails or is closed, after its sources are closed. An error
   * that is on its way out wins over one from `fn`.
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
   * Applies custom operators. Each takes a chain and returns any source, so a generator function will do. Closing
   * the result closes the chain that each was given.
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
   * Gives a view of this chain, for reading part of it. Closing a chain built on the view leaves both open. The view's
   * own `return()` ends only the view.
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
   * Gives a chain that also has `peek()`, which shows the next result without consuming it.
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
   * Makes `n` independent copies, two by default. The source is closed with the last of them, and its error reaches
   * each.
   *
   * Memory: the items between the slowest open copy and the fastest.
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
   * Gives an iterable that replays what was read, and reads on only when a pass needs more. No pass closes this
   * chain: if none may reach its end, close it yourself.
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
   * Continues as an async chain, which awaits the items that are promises.
   * @example
   * await iter([1, 2]).toAsyncIterator().map(async (n) => n * 2).toArray(); // => [2, 4]
   * @category Control
   */
  toAsyncIterator(): HAsyncIterator<Awaited<T>, TReturn, TNext> {
    return HIterator.toAsyncIterator(this);
  }

  // Collect

  /**
   * Collects the items in an array. With `max`, it reads no more than that and leaves the chain open.
   *
   * Memory: the result.
   * @example
   * iter(new Set([1, 2, 3])).toArray(2); // => [1, 2]
   * @category Collect
   */
  toArray(max?: number): T[] {
    return drain(op.toArray(this[STAGE](), max));
  }

  /**
   * Collects the items in a `Set`.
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
   * Collects `[key, value]` items in a `Map`. The last value of a key wins. TypeScript needs tuples, which `as const`
   * makes.
   *
   * Memory: the result.
   * @example
   * iter(['a', 'bb']).map((word) => [word, word.length] as const).toMap(); // => new Map([['a', 1], ['bb', 2]])
   * @category Collect
   */
  toMap<K, V>(this: Iterable<readonly [K, V]>): Map<K, V> {
    return drain(op.toMap((this as HIterator)[STAGE]()));
  }

  /**
   * Collects `[key, value]` items in a plain object. The last value of a key wins.
   *
   * Memory: the result.
   * @example
   * iter('ab').zip([1, 2]).toObject(); // => { a: 1, b: 2 }
   * @category Collect
   */
  toObject<K extends PropertyKey, V>(this: Iterable<readonly [K, V]>): Record<K, V> {
    return drain(op.toObject((this as HIterator)[STAGE]()));
  }

  /**
   * Makes a `Map` of the last item of each key. Each new array is a new key, so for two fields use
   * `JSON.stringify([a, b])`.
   *
   * Memory: the result.
   * @example
   * iter(['ant', 'bee', 'ape']).toIndexedItems((word) => word[0]); // => new Map([['a', 'ape'], ['b', 'bee']])
   * @category Collect
   */
  toIndexedItems<K>(key: (value: T) => K): Map<K, T> {
    return drain(op.toIndexedItems(this[STAGE](), key));
  }

  /**
   * Makes a plain object with an array of the items of each key. A key that no item has is absent, whatever the type
   * says.
   *
   * Memory: the result.
   * @example
   * iter([1, 2, 3]).groupBy((n) => (n % 2 ? 'odd' : 'even')); // => { odd: [1, 3], even: [2] }
   * @category Collect
   */
  groupBy<K extends PropertyKey>(key: (value: T) => K): Record<K, T[]> {
    return drain(op.groupBy(this[STAGE](), key));
  }

  /**
   * Makes a `Map` with an array of the items of each key. Each new array is a new key, so for two fields use
   * `JSON.stringify([a, b])`.
   *
   * Memory: the result.
   * @example
   * iter([1, 2, 3]).groupToMap((n) => n > 1); // => new Map([[false, [1]], [true, [2, 3]]])
   * @category Collect
   */
  groupToMap<K>(key: (value: T) => K): Map<K, T[]> {
    return drain(op.groupToMap(this[STAGE](), key));
  }

  /**
   * Makes a `Map` of how many items have each key. Each new array is a new key, so for two fields use
   * `JSON.stringify([a, b])`.
   *
   * Memory: the result.
   * @example
   * iter('aba').countBy((letter) => letter); // => new Map([['a', 2], ['b', 1]])
   * @category Collect
   */
  countBy<K>(key: (value: T) => K): Map<K, number> {
    return drain(op.countBy(this[STAGE](), key));
  }

  /**
   * Makes a `Map` of the fold of each key's items, which starts from `initial(key)`. The reducer's index counts all the
   * items. If `initial` uses its parameter, TypeScript needs that annotated. Each new array is a new key, so for two
   * fields use `JSON.stringify([a, b])`.
   *
   * Memory: one accumulator per key.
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
   * Splits the items into those that pass `predicate` and those that fail. A type guard narrows both.
   *
   * Memory: the result.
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
   * Splits pairs into an array of their first parts and an array of their second parts.
   *
   * Memory: the result.
   * @example
   * iter('ab').asIndexedPairs().unzip(); // => [[0, 1], ['a', 'b']]
   * @category Collect
   */
  unzip<A, B>(this: Iterable<readonly [A, B]>): [A[], B[]] {
    return drain(op.unzip((this as HIterator)[STAGE]()));
  }

  /**
   * Joins the items into a string, with commas by default. `null` and `undefined` become empty.
   *
   * Memory: the result.
   * @example
   * iter([1, 2, 3]).join(' + '); // => '1 + 2 + 3'
   * @category Collect
   */
  join(separator?: string): string {
    return drain(op.join(this[STAGE](), separator));
  }

  // Summarise

  /**
   * Folds the items into one value. Without `initial` it starts from the first item, and no items is a `TypeError`.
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
   * Maps each item, and folds the results with a monoid's `concat`, starting from its `empty()`.
   * @example
   * iter(['a', 'bb']).foldMap((text) => text.length, { empty: () => 0, concat: (a, b) => a + b }); // => 3
   * @category Summarise
   */
  foldMap<R>(fn: (value: T, index: number) => R, monoid: { empty(): R; concat(a: R, b: R): R }): R {
    return drain(op.foldMap(this[STAGE](), fn, monoid));
  }

  /**
   * Calls `fn` on each item.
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
   * Counts the items.
   * @example
   * iter('abc').count(); // => 3
   * @category Summarise
   */
  count(predicate?: SyncCallback<T>): number {
    return drain(op.count(this[STAGE](), predicate));
  }

  /**
   * Adds up the items, giving 0 for none. An item that is not a number is a `TypeError`.
   * @example
   * iter([1, 2, 3]).sum(); // => 6
   * @category Summarise
   */
  sum(this: Iterable<number>): number;
  // `B` adds nothing to the result, but lets a subclass override this with a `sum` that returns a number.
  sum<B extends bigint>(this: Iterable<B>): B | bigint | 0;
  sum(fn: (value: T, index: number) => number): number;
  sum<B extends bigint>(fn: (value: T, index: number) => B): B | bigint | 0;
  sum(fn?: Callback): unknown {
    return drain(op.sum(this[STAGE](), fn));
  }

  /**
   * Returns the mean.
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
   * Converts the items to numbers and gives the largest, or `-Infinity` for none. `null` and `undefined` count as 0,
   * and `NaN` is a `RangeError`.
   * @example
   * iter([1, 3, 2]).max(); // => 3
   * @category Summarise
   */
  max(): number;
  max(mistake?: unknown): unknown {
    return drain(op.max(this[STAGE](), mistake));
  }

  /**
   * Converts the items to numbers and gives the smallest, or `Infinity` for none. `null` and `undefined` count as 0,
   * and `NaN` is a `RangeError`.
   * @example
   * iter([2, 1, 3]).min(); // => 1
   * @category Summarise
   */
  min(): number;
  min(mistake?: unknown): unknown {
    return drain(op.min(this[STAGE](), mistake));
  }

  /**
   * Gives the first item with the largest key in the default order of `sort`, or `undefined` for none. A key that is
   * `undefined`, `NaN` or an invalid `Date` loses to any other.
   * @example
   * iter(['a', 'bb', 'cc']).maxBy((text) => text.length); // => 'bb'
   * @category Summarise
   */
  maxBy<K = unknown>(key: (value: T) => K, options?: KeyOrderOptions<K>): T | undefined {
    return drain(op.maxBy(this[STAGE](), key, options));
  }

  /**
   * Gives the first item with the smallest key in the default order of `sort`, or `undefined` for none. A key that is
   * `undefined`, `NaN` or an invalid `Date` loses to any other.
   * @example
   * iter(['bb', 'a', 'c']).minBy((text) => text.length); // => 'a'
   * @category Summarise
   */
  minBy<K = unknown>(key: (value: T) => K, options?: KeyOrderOptions<K>): T | undefined {
    return drain(op.minBy(this[STAGE](), key, options));
  }

  // Search

  /**
   * Gives the first item that passes `predicate` and closes the chain, or gives `undefined`.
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
   * Returns the last item that passes `predicate`, or `undefined`. It reads the whole chain.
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
   * Gives the index of the first item that passes `predicate` and closes the chain, or gives -1.
   * @example
   * iter([1, 2, 3]).findIndex((n) => n > 1); // => 1
   * @category Search
   */
  findIndex(predicate: SyncCallback<T>): number {
    return drain(op.findIndex(this[STAGE](), predicate));
  }

  /**
   * Tells whether any item passes `predicate`, closing the chain at the first that does.
   * @example
   * iter([1, 2, 3]).some((n) => n > 2); // => true
   * @category Search
   */
  some(predicate: SyncCallback<T>): boolean {
    return drain(op.some(this[STAGE](), predicate));
  }

  /**
   * Tells whether all items pass `predicate`, closing the chain at the first that does not.
   * @example
   * iter([1, 2, 3]).every((n) => n > 2); // => false
   * @category Search
   */
  every(predicate: SyncCallback<T>): boolean {
    return drain(op.every(this[STAGE](), predicate));
  }

  /**
   * Tells whether any item is `sought`, closing the chain at the first that is. It ignores the first `skipped` items,
   * none by default. Items compare as in a `Set`.
   * @example
   * iter([1, NaN]).includes(NaN); // => true
   * @category Search
   */
  includes(sought: T, skipped?: number): boolean {
    return drain(op.includes(this[STAGE](), sought, skipped));
  }

  /**
   * Gives the first item and closes the chain, or gives `undefined`.
   * @example
   * iter([1, 2, 3]).first(); // => 1
   * @category Search
   */
  first(): T | undefined;
  first(mistake?: unknown): unknown {
    return drain(op.first(this[STAGE](), mistake));
  }

  /**
   * Gives the last item, or `undefined`.
   * @example
   * iter([1, 2, 3]).last(); // => 3
   * @category Search
   */
  last(): T | undefined;
  last(mistake?: unknown): unknown {
    return drain(op.last(this[STAGE](), mistake));
  }

  /**
   * Gives the item at index `n` and closes the chain, or gives `undefined`.
   * @example
   * iter('abc').nth(1); // => 'b'
   * @category Search
   */
  nth(n: number): T | undefined {
    return drain(op.nth(this[STAGE](), n));
  }

  /**
   * Tells whether there are no items. If there is one, it is read and the chain is closed.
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
   * Tells whether `other` has the same items in the same order, by `Object.is` or `isSame`. It stops at the first
   * difference.
   * @example
   * iter([1, 2]).equals(new Set([1, 2])); // => true
   * @category Compare
   */
  equals<O>(other: IteratorOrIterable<O>, isSame?: (value: T, other: O) => unknown): boolean {
    return drain(op.equals(this[STAGE](), other, isSame));
  }

  /**
   * Tells whether every item is in `other`, by `Object.is`. It stops once the answer is known.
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
   * Tells whether every item of `other` is here, by `Object.is`. It stops once the answer is known.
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
   * Tells whether no item is in `other`, by `Object.is`. It reads both sides in turns, and stops once the answer is
   * known.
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

/** Gives a stage its public face. The constructor takes stages too, which its signature keeps to itself. */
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
