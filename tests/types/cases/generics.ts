// Inside a generic function a conditional type may stay unresolved, so each result must fit the plain type here.
import { aiter, iter } from 'hiterator';
import type { AsyncOperator, AsyncSource, HAsyncIterator, HIterator, IteratorOrIterable, Operator } from 'hiterator';

export function sync<T, U, K extends string>(items: HIterator<T>, other: Iterable<U>, key: (item: T) => K) {
  iter(other) satisfies HIterator<U>;
  items.flatMap(() => other) satisfies HIterator<U>;
  items.flatMap((item) => [item, item]) satisfies HIterator<T>;
  items.flatMap(() => items) satisfies HIterator<T>;
  items.chunks(2).flat() satisfies HIterator<T>;
  items.chain(other, items) satisfies HIterator<T | U>;
  items.interleave(other) satisfies HIterator<T | U>;
  items.zip(other).toMap() satisfies Map<T, U>;
  items.zipLongest(other) satisfies HIterator<[T | undefined, U | undefined]>;
  items.filterMap((item) => (key(item) ? item : null)) satisfies HIterator<T>;
  items.scan((best, item) => (key(item) > key(best) ? item : best)) satisfies HIterator<T>;
  items.scan((keys, item) => keys + key(item), '') satisfies HIterator<string>;
  items.windows(2).map(([, second]) => second) satisfies HIterator<T>;
  items.map((item) => (key(item) ? item : null)).filter(Boolean) satisfies HIterator<T>;
  items.tee() satisfies [HIterator<T>, HIterator<T>];
  items.groupBy(key) satisfies Record<K, T[]>;
  items.map((item) => [key(item), item] as const).toObject() satisfies Record<K, T>;
  // @ts-expect-error: T may be anything
  items.sum();
}

export function constrained<N extends number, S extends Iterable<string>>(items: IteratorOrIterable<N>, words: S) {
  iter(items).sum() satisfies number;
  iter(words).lines() satisfies HIterator<string>;
  iter(items).zip(words) satisfies HIterator<[N, string]>;
  iter(items).flatMap(() => words) satisfies HIterator<unknown>;
}

export function async<T, U>(source: AsyncSource<T>, other: AsyncIterable<U>, list: U[], load: (item: T) => Promise<U>) {
  const items: HAsyncIterator<T> = aiter(source);
  aiter(other) satisfies HAsyncIterator<U>;
  aiter(list) satisfies HAsyncIterator<U>;
  iter(list).toAsyncIterator() satisfies HAsyncIterator<U>;
  items.map(load) satisfies HAsyncIterator<U>;
  items.map((item) => item) satisfies HAsyncIterator<T>;
  items.map(async (item) => item, { concurrency: 2 }) satisfies HAsyncIterator<T>;
  items.filterMap(load) satisfies HAsyncIterator<U>;
  items.flatMap(() => other) satisfies HAsyncIterator<U>;
  items.flatMap(async () => list) satisfies HAsyncIterator<U>;
  items.batch(2, 10).flat() satisfies HAsyncIterator<T>;
  items.chain(source, list) satisfies HAsyncIterator<T | U>;
  items.merge(other) satisfies HAsyncIterator<T | U>;
  items.zip(other, list) satisfies HAsyncIterator<[T, U, U]>;
  items.groupToMap(load) satisfies Promise<Map<U, T[]>>;
}

function page<T>(n: number): Operator<T, T> {
  return (items) => items.drop(n * 10).take(10);
}
function slowly<T>(ms: number): AsyncOperator<T, T> {
  return (items) => items.delay(ms);
}
iter(['a']).pipe(page(1), page(0)) satisfies HIterator<string>;
aiter(['a']).pipe(slowly(1), slowly(2)) satisfies HAsyncIterator<string>;
