// A user's library that leaves its exported types to inference, so that its declaration file must spell them out.
import { aiter, awrap, HAsyncIterator, HIterator, iter, wrap } from 'hiterator';

export const everything = { aiter, awrap, HAsyncIterator, HIterator, iter, wrap };
export const channel = aiter.channel<string>();
export const limiter = aiter.limiter(1, 1);
export const visits = iter.walk(1, () => []);

export function sync<T, S extends Iterable<unknown>, N extends number>(items: HIterator<T>, other: S, n: N) {
  return {
    flat: items.flat(n),
    flatMap: items.flatMap((item) => item),
    zip: items.zip(other),
    tee: items.tee(n),
    windows: items.windows(n),
    truthy: items.filter(Boolean),
    joined: items.joinSorted(other, String),
    settled: items.mapSettled(String),
    positioned: items.withPosition(),
    peekable: items.peekable(),
    cache: items.cache(),
    methods: [items.lines, items.sortBy, items.scan, items.union, items.pipe] as const,
  };
}

export function async<T, S extends AsyncIterable<unknown>>(items: HAsyncIterator<T>, other: S) {
  return {
    flat: items.flat(Infinity),
    flatMap: items.flatMap((item) => item),
    stream: items.toReadableStream(),
    merge: items.merge(other),
    latest: items.combineLatest(other),
    routed: items.route(String, (group) => group.toArray()),
    withOptions: [items.chunks, items.batch, items.takeWhile, items.switchMap, items.progress, items.route] as const,
    signals: items.map((_, __, signal) => signal, { concurrency: 2 }),
    peekable: items.peekable(),
    cache: items.cache(),
    methods: [items.map, items.forEach, items.abortOn, items.catch, items.through, items.tee] as const,
  };
}

export class Rows<T> extends HIterator<T> {
  #width = 2;
  cells() {
    return this.windows(this.#width).flat(2);
  }
}
