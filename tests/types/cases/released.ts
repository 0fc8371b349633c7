// Code that compiled against version 0.1.0, and that sharper types or further overloads could break.
import { aiter, HAsyncIterator, HIterator, type CallbackOptions, type Limiter } from 'hiterator';
import { asyncChainOf, chainOf, valueOf, type Cat } from './values.js';

const numbers = chainOf<number>();
const asyncNumbers = asyncChainOf<number>();
const maybeCats = chainOf<Cat | null>();

// A window is still an array, to pass on, to change and to index.
numbers.windows(2) satisfies HIterator<number[]>;
asyncNumbers.windows(2) satisfies HAsyncIterator<number[]>;
numbers.windows(2).toArray().push([1, 2, 3]);
numbers.windows(2).includes([1, 2, 3]);
numbers.windows(2).reduce((all, window) => all.concat(window)) satisfies number[];
numbers.windows(2).reduce((all, window) => all.concat(window), []) satisfies number[];
numbers.windows(2).flat().sum();
numbers.windows(2).map(([, , third]) => third ?? 0);
for (let window of numbers.windows(2)) {
  window.push(3);
  window[2] = 4;
  window.sort().shift();
  if (window.length === 3) window.length = 0;
  window = window.map((n) => n * 2).filter((n) => n > 0);
  window.reduce((a, b) => a + b, 0) satisfies number;
  window.reduce((text, n) => text + n, '') satisfies string;
  Math.max(...window);
}
let sliding = numbers.windows(2);
if (valueOf<boolean>()) sliding = numbers.windows(3);
if (valueOf<boolean>()) sliding = numbers.chunks(2);
sliding satisfies HIterator<number[]>;
numbers.windows(2, valueOf<'only-full' | 'allow-partial' | undefined>()) satisfies HIterator<number[]>;

// What `Boolean` lets through still fits the wider type.
maybeCats.filter(Boolean) satisfies HIterator<Cat | null>;
maybeCats.filter(Boolean).map((cat) => cat?.name ?? cat!.kind);
maybeCats.filter(Boolean).filter((cat): cat is Cat => cat !== null) satisfies HIterator<Cat>;
asyncChainOf<Cat | null>().filter(Boolean, { concurrency: 2 }) satisfies HAsyncIterator<Cat | null>;
// A predicate of type `any` is not taken for `Boolean`.
maybeCats.filter(JSON.parse('')).includes(null);

export function generic<T, R, N extends number>(
  items: HIterator<T>,
  size: N,
  step: (total: R, item: T) => R,
  initial: R,
) {
  items.filter(Boolean) satisfies HIterator<T>;
  items.windows(size) satisfies HIterator<T[]>;
  items.scan(step, initial) satisfies HIterator<R>;
  items.scan<R>(step, initial) satisfies HIterator<R>;
}

numbers.scan((seen, n) => [...seen, n], [] as number[]) satisfies HIterator<number[]>;
numbers.scan((last: number | undefined, n) => last ?? n, undefined);
numbers.scan((total, n) => total + n, 0) satisfies HIterator<number>;
asyncNumbers.scan(async (total, n) => total + n, 0) satisfies HAsyncIterator<number>;

// A method can be called on a union of chains.
const either = valueOf<HIterator<number> | HIterator<string>>();
either.windows(2).count();
either.scan((text, item) => text + item.toString(), '');
either.sort().count();
either.map((item) => item.toString()).toArray() satisfies string[];
either.take(1).drop(1).count();
numbers.map.call(numbers, (n) => n * 2);
either.intersection([1], (a: unknown, b: unknown) => a === b);
const asyncEither = valueOf<HAsyncIterator<number> | HAsyncIterator<string>>();
void asyncEither.windows(2).count();
asyncEither.scan((count) => count + 1, 0);

// A subclass overrides methods with the signatures that they had.
export class Logged<T> extends HIterator<T | null> {
  firstTruthy(): T | null | undefined {
    return this.filter(Boolean).first();
  }
  ranks(): HIterator<number> {
    return this.scan((rank, item) => (item ? rank + 1 : rank), 0);
  }
  get [Symbol.toStringTag]() {
    return 'Logged';
  }
  override windows(size: number, undersized?: 'only-full' | 'allow-partial'): HIterator<(T | null)[]> {
    return super.windows(size, undersized);
  }
  override filter(predicate: (value: T | null, index: number) => unknown): HIterator<T | null> {
    return super.filter(predicate);
  }
  override scan<R>(reducer: (accumulator: R, value: T | null, index: number) => R, initial: R): HIterator<R> {
    return super.scan(reducer, initial);
  }
  override sort(compare?: (a: T | null, b: T | null) => number): HIterator<T | null> {
    return super.sort(compare);
  }
  override sortBy(key: (value: T | null) => unknown, options?: { descending?: boolean }): HIterator<T | null> {
    return super.sortBy(key, options);
  }
  override union<O>(other: Iterable<O>, isSame?: (value: T | null, other: O) => unknown): HIterator<T | null | O> {
    return super.union(other, isSame);
  }
}

export class AsyncLogged extends HAsyncIterator<Cat | null> {
  readonly [Symbol.toStringTag] = 'AsyncLogged';
  override windows(size: number): HAsyncIterator<(Cat | null)[]> {
    return super.windows(size);
  }
  override filter(predicate: (value: Cat | null, index: number, signal: never) => unknown): HAsyncIterator<Cat | null> {
    return super.filter((value, index) => predicate(value, index, valueOf<never>()));
  }
  override scan<R>(reducer: (total: R, value: Cat | null, index: number) => R | PromiseLike<R>, initial: R) {
    return super.scan(reducer, initial);
  }
  override difference<O>(other: Iterable<O>, isSame?: (value: Cat | null, other: O) => unknown) {
    return super.difference(other, isSame);
  }
}

// A subclass may override a method that had one signature.
export class Watched extends HAsyncIterator<number> {
  override tap(fn: (value: number, index: number) => unknown) {
    return super.tap(fn);
  }
  override filterMap<R>(fn: (value: number, index: number) => R | PromiseLike<R>) {
    return super.filterMap<R>(fn);
  }
  override some(predicate: (value: number, index: number) => unknown) {
    return super.some(predicate);
  }
  override every(predicate: (value: number, index: number) => unknown) {
    return super.every(predicate);
  }
}

export class Totals extends HIterator<number> {
  override sum(): number {
    return super.sum();
  }
  override count(): number {
    return super.count();
  }
  override maxBy(key: (value: number) => unknown) {
    return super.maxBy(key);
  }
}
export class Talking<Returned> extends HIterator<number, Returned, boolean> {
  override map<R>(fn: (value: number, index: number) => R): HIterator<R, Returned, boolean> {
    return super.map(fn);
  }
  override take(limit: number): HIterator<number, Returned | undefined, boolean> {
    return super.take(limit);
  }
}
export class AsyncTotals extends HAsyncIterator<number> {
  override sum(): Promise<number> {
    return super.sum();
  }
  override sortBy(key: (value: number) => unknown, options?: { descending?: boolean }) {
    return super.sortBy(key, options);
  }
}
either.sortBy((item) => item.toString()).count();
either.maxBy(String);
valueOf<ReturnType<HIterator<number>['sum']>>() satisfies number;
valueOf<HIterator<1> | HIterator<2>>().sum();

// Or one that has gained a parameter.
export class Batched extends HAsyncIterator<number> {
  override chunks(size: number) {
    return super.chunks(size);
  }
  override batch(size: number, maxWaitMs: number) {
    return super.batch(size, maxWaitMs);
  }
  override takeWhile(predicate: (value: number, index: number) => unknown) {
    return super.takeWhile(predicate);
  }
}

// Methods that take no `onError` still take a value of the whole type of options.
const options = valueOf<CallbackOptions<number>>();
asyncNumbers.mapSettled(String, options);
void asyncNumbers.find(Boolean, options);
void asyncNumbers.some(Boolean, options);
void asyncNumbers.every(Boolean, options);

// A limiter is anything with `wait`.
aiter.limiter(1, 1) satisfies Limiter;
({ async wait() {} }) satisfies Limiter;
asyncNumbers.map(String, { limiter: { wait: (signal) => signal.aborted } });
asyncNumbers.map(String, { limiter: { wait: (_signal: unknown, queue: string = 'low') => queue } });

// The factory of `defer` may have a further parameter of its own.
aiter.defer((_signal, count = 3) => [count]).count() satisfies Promise<number>;
aiter.defer<number>(() => [1]) satisfies HAsyncIterator<number>;
