import { HIterator, type Peekable } from '../HIterator';
import type {
  Copies,
  ItemOf,
  IteratorOrIterable,
  MatchOptions,
  SortByOptions,
  SortOptions,
  SyncCallback,
  TakeWhileOptions,
  Truthy,
} from '../types';
import { construct, keepClass, noteSource } from './keepClass';

/**
 * The base class for a chain with methods of its own. In a subclass, each adapter that yields a selection of the same
 * items, such as `filter`, `take` or `sortBy`, returns that subclass. Other adapters, such as `map`, return a plain chain.
 * @example
 * class Numbers extends HChain<number> {
 *   even() {
 *     return this.filter((n) => n % 2 === 0);
 *   }
 * }
 * Numbers.from([1, 2, 3, 4]).drop(2).even().toArray(); // => [4]
 */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging -- `keepClass` adds what the interface declares.
export class HChain<out T = unknown> extends HIterator<T> {
  /**
   * Creates a chain over `source`, as `iter` does. A subclass with a constructor of its own calls `super(source)`.
   * @example
   * new HChain([1, 2]).toArray(); // => [1, 2]
   * @category Create
   */
  constructor(source: IteratorOrIterable<T>) {
    super(source);
    noteSource(source);
  }

  /**
   * Returns an instance of the class that it is called on. It passes all its arguments to the constructor.
   * @example
   * class Words extends HChain<string> {}
   * Words.from(['a']) instanceof Words; // => true
   * @category Create
   */
  // A generic class is inferred with items of type `unknown`, so the source's type is added to it.
  static override from<T, Chain>(
    this: new (source: IteratorOrIterable<T>) => Chain,
    source: IteratorOrIterable<T>,
  ): unknown extends ItemOf<Chain> ? HChain<T> & Chain : Chain;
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
   * class Readings extends HChain<number> {
   *   constructor(source: Iterable<number>, readonly unit: string) {
   *     super(source);
   *   }
   *   protected override rewrap(source: HIterator<number>) {
   *     return new Readings(source, this.unit) as this;
   *   }
   * }
   * new Readings([1, 2], 'kg').drop(1).unit; // => 'kg'
   * @category Create
   */
  protected rewrap(source: HIterator<T>): this {
    return construct(this, source);
  }
}

// Repeating the class's `extends` here makes editors show the inherited doc comments on these methods. They leave out
// the tags of a method that has overloads, so each of those has a link.
export interface HChain<T> extends HIterator<T> {
  /** @see {@link HIterator.filter} for the details and an example. */
  filter<S extends T>(predicate: (value: T, index: number) => value is S): HChain<S> & this;
  /** @see {@link HIterator.filter} for the details and an example. */
  filter<S extends Truthy<T>>(predicate: BooleanConstructor): HChain<S> & this;
  /** @see {@link HIterator.filter} for the details and an example. */
  filter(predicate: SyncCallback<T>): this;
  tap(fn: SyncCallback<T>): this;
  /** @see {@link HIterator.take} for the details and an example. */
  take(limit: number): this;
  /** @see {@link HIterator.drop} for the details and an example. */
  drop(limit: number): this;
  /** @see {@link HIterator.takeWhile} for the details and an example. */
  takeWhile<S extends T>(predicate: (value: T, index: number) => value is S): HChain<S> & this;
  /** @see {@link HIterator.takeWhile} for the details and an example. */
  takeWhile(predicate: SyncCallback<T>, options?: TakeWhileOptions): this;
  dropWhile(predicate: SyncCallback<T>): this;
  takeLast(n: number): this;
  dropLast(n: number): this;
  slice(start?: number, end?: number): this;
  stepBy(n: number): this;
  fuse(): HChain<NonNullable<T>> & this;
  unique(key?: (value: T) => unknown): this;
  dedup(key?: (value: T) => unknown): this;
  throttle(ms: number, getTime?: (value: T) => number | Date): this;
  sort(compare?: (a: T, b: T) => number, options?: SortOptions): this;
  sortBy<K = unknown>(key: (value: T) => K, options?: SortByOptions<K>): this;
  reverse(): this;
  cycle(): this;
  intersection<O>(other: IteratorOrIterable<O>, isSame?: ((value: T, other: O) => unknown) | MatchOptions<T | O>): this;
  difference<O>(other: IteratorOrIterable<O>, isSame?: ((value: T, other: O) => unknown) | MatchOptions<T | O>): this;
  finally(fn: () => unknown): this;
  byRef(): this;
  peekable(): this & Peekable<T>;
  tee<N extends number = 2>(n?: N): Copies<this, N>;
}

keepClass(HChain.prototype);
