import { HAsyncIterator, type AsyncPeekable } from '../HAsyncIterator';
import type {
  AsyncSource,
  Awaitable,
  CallbackOptions,
  Copies,
  AsyncItemOf,
  MatchOptions,
  PrefetchOptions,
  ProgressReport,
  Signal,
  SignalCallback,
  SignalGuard,
  SortByOptions,
  SortOptions,
  TakeWhileOptions,
  TeeOptions,
  Truthy,
} from '../types';
import { construct, keepClass, noteSource } from './keepClass';

/**
 * The base class for an async chain with methods of its own. In a subclass, each adapter that yields a selection of the same
 * items, such as `filter`, `take` or `sortBy`, returns that subclass. Other adapters, such as `map`, return a plain chain.
 * @example
 * class Numbers extends HAsyncChain<number> {
 *   even() {
 *     return this.filter((n) => n % 2 === 0);
 *   }
 * }
 * await Numbers.from([1, 2, 3, 4]).drop(2).even().toArray(); // => [4]
 */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging -- `keepClass` adds what the interface declares.
export class HAsyncChain<out T = unknown> extends HAsyncIterator<T> {
  /**
   * Creates a chain over `source`, as `aiter` does. A subclass with a constructor of its own calls `super(source)`.
   * @example
   * await new HAsyncChain([1, 2]).toArray(); // => [1, 2]
   * @category Create
   */
  constructor(source: AsyncSource<T>) {
    super(source);
    noteSource(source);
  }

  /**
   * Returns an instance of the class that it is called on. It passes all its arguments to the constructor.
   * @example
   * class Words extends HAsyncChain<string> {}
   * Words.from(['a']) instanceof Words; // => true
   * @category Create
   */
  // A generic class is inferred with items of type `unknown`, so the source's type is added to it.
  static override from<T, Chain>(
    this: new (source: AsyncSource<T>) => Chain,
    source: AsyncSource<T>,
  ): unknown extends AsyncItemOf<Chain> ? HAsyncChain<T> & Chain : Chain;
  static override from<Args extends unknown[], Chain>(this: new (...args: Args) => Chain, ...args: Args): Chain;
  static override from(this: new (...args: unknown[]) => unknown, ...args: unknown[]): unknown {
    return new this(...args);
  }

  /**
   * Creates the instance that an adapter returns, by calling `new this.constructor(source)`. Override this protected
   * method if your constructor takes anything other than a source.
   * @param source The plain chain that the adapter has made.
   * @throws `TypeError` if it is not overridden, and the constructor takes more than a source or ignores it.
   * @example
   * class Readings extends HAsyncChain<number> {
   *   constructor(source: Iterable<number> | AsyncIterable<number>, readonly unit: string) {
   *     super(source);
   *   }
   *   protected override rewrap(source: HAsyncIterator<number>) {
   *     return new Readings(source, this.unit) as this;
   *   }
   * }
   * new Readings([1, 2], 'kg').drop(1).unit; // => 'kg'
   * @category Create
   */
  protected rewrap(source: HAsyncIterator<T>): this {
    return construct(this, source);
  }
}

// Repeating the class's `extends` here makes editors show the inherited doc comments on these methods. They leave out
// the tags of a method that has overloads, so each of those has a link.
export interface HAsyncChain<T> extends HAsyncIterator<T> {
  /** @see {@link HAsyncIterator.filter} for the details and an example. */
  filter<S extends T>(predicate: (value: T, index: number) => value is S): HAsyncChain<S> & this;
  /** @see {@link HAsyncIterator.filter} for the details and an example. */
  filter<S extends Truthy<T>>(predicate: BooleanConstructor): HAsyncChain<S> & this;
  /** @see {@link HAsyncIterator.filter} for the details and an example. */
  filter<S extends T>(predicate: SignalGuard<T, S>, options: CallbackOptions<T>): HAsyncChain<S> & this;
  /** @see {@link HAsyncIterator.filter} for the details and an example. */
  filter(predicate: SignalCallback<T, unknown>, options: CallbackOptions<T>): this;
  /** @see {@link HAsyncIterator.filter} for the details and an example. */
  filter(predicate: (value: T, index: number) => unknown, options?: CallbackOptions<T>): this;
  /** @see {@link HAsyncIterator.tap} for the details and an example. */
  tap(fn: SignalCallback<T, unknown>, options: CallbackOptions<T>): this;
  /** @see {@link HAsyncIterator.tap} for the details and an example. */
  tap(fn: (value: T, index: number) => unknown, options?: CallbackOptions<T>): this;
  take(limit: number): this;
  drop(limit: number): this;
  /** @see {@link HAsyncIterator.takeWhile} for the details and an example. */
  takeWhile<S extends T>(predicate: (value: T, index: number) => value is S): HAsyncChain<S> & this;
  /** @see {@link HAsyncIterator.takeWhile} for the details and an example. */
  takeWhile(predicate: (value: T, index: number) => unknown, options?: TakeWhileOptions): this;
  dropWhile(predicate: (value: T, index: number) => unknown): this;
  takeLast(n: number): this;
  dropLast(n: number): this;
  slice(start?: number, end?: number): this;
  stepBy(n: number): this;
  fuse(): HAsyncChain<NonNullable<T>> & this;
  unique(key?: (value: T) => unknown): this;
  dedup(key?: (value: T) => unknown): this;
  throttle(ms: number, getTime?: (value: T) => Awaitable<number | Date>): this;
  sort(compare?: (a: T, b: T) => number, options?: SortOptions): this;
  sortBy<K = unknown>(key: (value: T) => K, options?: SortByOptions<Awaited<K>>): this;
  reverse(): this;
  cycle(): this;
  intersection<O>(other: AsyncSource<O>, isSame?: ((value: T, other: O) => unknown) | MatchOptions<T | O>): this;
  difference<O>(other: AsyncSource<O>, isSame?: ((value: T, other: O) => unknown) | MatchOptions<T | O>): this;
  finally(fn: () => unknown): this;
  byRef(): this;
  peekable(): this & AsyncPeekable<T>;
  tee<N extends number = 2>(n?: N, options?: TeeOptions): Copies<this, N>;
  prefetch(n: number, options?: PrefetchOptions<T>): this;
  latest(): this;
  rateLimit(n: number, perMs: number): this;
  delay(ms: number): this;
  debounce(ms: number): this;
  timeout(ms: number): this;
  abortOn(signal: Signal): this;
  takeUntil(signal: Signal): this;
  progress(report: (progress: ProgressReport) => unknown, everyMs?: number): this;
  awaitClose(maxWaitMs?: number): this;
}

keepClass(HAsyncChain.prototype);
