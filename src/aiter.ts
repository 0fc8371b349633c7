import { attempt, paginate } from './concurrent/calls';
import { channel } from './concurrent/channel';
import { fromEvent } from './concurrent/fromEvent';
import { limiter } from './concurrent/limiter';
import { ASYNC_ITERATOR, type Callback } from './core/base/values';
import { drainAsync } from './core/drivers/asyncDriver';
import { checkFunction } from './core/kit/checks';
import { expose, start, type AsyncReusable, type HAsyncIterator } from './HAsyncIterator';
import type { HIterator } from './HIterator';
import { defer } from './sources/defer';
import { successors } from './sources/successors';
import { walk } from './sources/walk';
import { wrapFunction } from './sources/wrap';
import type {
  AnyReturn,
  ArgumentsOf,
  AsyncItemOf,
  AsyncSource,
  AttemptOptions,
  Awaitable,
  CallOptions,
  ChannelOptions,
  ChannelWriter,
  DeferOptions,
  EventOf,
  FetchBody,
  FromEventOptions,
  Listenable,
  PausableLimiter,
  Signal,
  Visit,
  WalkOptions,
  WebStream,
} from './types';

/** The type of `aiter`: a function, and the sources that it makes. */
type Aiter = {
  /**
   * Returns an async chain over `source`. It opens the source at once, and reads nothing until the chain is read.
   * @param source An async or sync iterable or iterator, a Node or web stream, or a promise of one of those. Promises
   * that a sync source yields are awaited.
   * @throws `TypeError` for a plain object: use `Object.entries`. For an observable, such as an RxJS `Subject`, use
   * `aiter.channel`.
   * @example
   * await aiter([1, Promise.resolve(2)]).map(async (n) => n * 2).toArray(); // => [2, 4]
   * @category Create
   */
  <T, TReturn = AnyReturn, TNext = unknown>(
    source: AsyncIterator<T, TReturn, TNext> | AsyncIterable<T> | WebStream<T>,
  ): HAsyncIterator<T, TReturn, TNext>;
  <T, TReturn = AnyReturn, TNext = unknown>(
    source: Iterator<T, TReturn, TNext> | Iterable<T>,
  ): HAsyncIterator<Awaited<T>, TReturn, TNext>;
  // For chains, whose TReturn and TNext the signatures above lose, then for promises, bodies and unions of sources.
  <T, TReturn, TNext>(source: HAsyncIterator<T, TReturn, TNext>): HAsyncIterator<T, TReturn, TNext>;
  <T, TReturn, TNext>(source: HIterator<T, TReturn, TNext>): HAsyncIterator<Awaited<T>, TReturn, TNext>;
  <T>(source: AsyncSource<T>): HAsyncIterator<T>;
  <T>(source: Awaitable<FetchBody<T>>): HAsyncIterator<T>;
  <S extends AsyncSource<unknown>>(source: S): HAsyncIterator<AsyncItemOf<S>>;

  /**
   * Yields `first`, then `next(first)`, and so on, until a value is `null` or `undefined`. It awaits `first` and each
   * result of `next`.
   * @example
   * await aiter.successors(1, async (n) => (n < 8 ? n * 2 : null)).toArray(); // => [1, 2, 4, 8]
   * @category Create
   */
  successors<T>(
    first: Awaitable<T | null | undefined>,
    next: (value: T, index: number) => Awaitable<NoInfer<T> | null | undefined>,
  ): HAsyncIterator<T>;

  /**
   * Yields the pages of an API. It requests each page only when the consumer asks for it.
   *
   * Closing the chain aborts the signal of the running `getPage`. A `finally` after `paginate` does not wait for
   * `getPage`, so it can end a long poll.
   * @param getPage Returns the page at `cursor`, which is `undefined` for the first page. A cursor is typed as a
   * string, unless this parameter is annotated with another type.
   * @param nextCursor Returns the cursor of the next page, or `null`, `undefined`, `false` or `''` after the last page.
   * 0 is a cursor. It is called before its page is yielded. If it throws, the page is still yielded, and then the chain
   * fails.
   * @param options `retry`, `timeout`, `limiter` and `signal`, as in `CallbackOptions`. They apply to each call of
   * `getPage`.
   * @example
   * const getPage = async (n = 0) => ({ rows: [`row ${n}`], next: n < 1 ? n + 1 : null });
   * const pages = aiter.paginate(getPage, (page) => page.next, { retry: 3 });
   * await pages.flatMap((page) => page.rows).toArray(); // => ['row 0', 'row 1']
   * @category Create
   */
  paginate<Page, Cursor = string>(
    getPage: (cursor: Cursor | undefined, index: number, signal: Signal) => Awaitable<Page>,
    nextCursor: (page: Page) => Awaitable<NoInfer<Cursor> | null | undefined | false | ''>,
    options?: CallOptions,
  ): HAsyncIterator<Page>;

  /**
   * Calls `fn` with the retries, timeout and rate limit that `options` set, and returns a promise of its result.
   * @param options `retry`, `timeout`, `limiter` and `signal`, as in `CallbackOptions`, and `cost` as a number.
   * @throws The error of the last attempt, which is named `TimeoutError` if that attempt took too long. If `signal`
   * aborts, it throws the signal's reason.
   * @example
   * await aiter.attempt(async (signal) => signal.aborted, { retry: 3, timeout: 5000 }); // => false
   * @category Create
   */
  attempt<R>(fn: (signal: Signal) => R, options?: AttemptOptions): Promise<Awaited<R>>;

  /**
   * Visits every node of a tree, which may have any depth.
   *
   * Memory: the current node's ancestors and their children, or for `'breadth'` a whole level and its ancestors.
   * @param children Returns the children of a node, or nothing for a leaf. It is called only when those children are
   * needed. It may return an async source or a promise.
   * @param options `order` is `'pre'` (the default), `'post'` or `'breadth'`.
   * @returns A chain with a `{ node, parent, depth }` for each node.
   * @example
   * const visits = aiter.walk(1, async (n) => (n < 3 ? [2 * n, 2 * n + 1] : []), { order: 'breadth' });
   * await visits.map((visit) => visit.node).toArray(); // => [1, 2, 3, 4, 5]
   * @category Create
   */
  walk<T>(
    root: T,
    children: (node: T, index: number) => Awaitable<AsyncSource<NoInfer<T>> | null | undefined>,
    options?: WalkOptions,
  ): HAsyncIterator<Visit<T>>;

  /**
   * Returns an async iterable that can be read many times, because it calls `factory` for each new pass.
   * @example
   * const rows = aiter.reusable(async () => [1, 2]);
   * await aiter(rows).chain(rows).toArray(); // => [1, 2, 1, 2]
   * @category Create
   */
  reusable<T>(factory: () => AsyncSource<T>): AsyncReusable<T>;

  /**
   * Calls `factory` when the chain is first read, and yields the items of the source that it returns.
   * @param factory Returns anything that `aiter` accepts. Its signal is aborted if the chain is closed early. On a
   * retry, it receives a new signal, and the last item that was yielded as `last`. With options, annotate `last` to
   * type the items.
   * @param options With `retry`, `factory` is called again if it or its source fails. Each item resets the count of
   * attempts.
   * @example
   * const rows = aiter.defer(async (signal) => (signal.aborted ? [] : [1, 2]));
   * await rows.toArray(); // => [1, 2]
   * @category Create
   */
  defer<T>(
    factory: (signal: Signal, last: T | undefined) => AsyncSource<T>,
    options: DeferOptions | undefined,
  ): HAsyncIterator<T>;
  defer<S extends AsyncSource<unknown>>(
    factory: (signal: Signal, last: AsyncItemOf<S> | undefined) => S,
    options: DeferOptions | undefined,
  ): HAsyncIterator<AsyncItemOf<S>>;
  defer<T>(factory: (signal: Signal) => AsyncSource<T>): HAsyncIterator<T>;
  defer<T>(factory: (signal: Signal) => Awaitable<FetchBody<T>>, options?: DeferOptions): HAsyncIterator<T>;
  defer<S extends AsyncSource<unknown>>(factory: (signal: Signal) => S): HAsyncIterator<AsyncItemOf<S>>;

  /**
   * Returns a rate limit that allows `n` calls in any period of `perMs` milliseconds, first come, first served. Pass it
   * as the `limiter` option, where it counts retries too.
   *
   * Several chains can share one limiter. So can the requests of a Cloudflare Worker, if its `compatibility_date` is
   * 2024-10-14 or later.
   *
   * Memory: `n` timestamps, and the calls that are waiting.
   * @returns An object with two methods. `wait(signal, cost)` resolves when it is the caller's turn. `pause(ms)` delays
   * everyone who shares the limiter.
   * @throws `RangeError` if `n` is not an integer of 1 or more, or if `perMs` is negative or `NaN`.
   * @example
   * const limiter = aiter.limiter(2, 100);
   * const start = performance.now();
   * // The calls for 1 and 2 start at 0 ms, and the call for 3 at 100 ms.
   * await aiter([1, 2, 3]).map(async (n) => n * 2, { concurrency: 3, limiter }).toArray(); // => [2, 4, 6]
   * performance.now() - start >= 100; // => true
   * @category Create
   */
  limiter(n: number, perMs: number): PausableLimiter;

  /**
   * Creates a queue that you push items to, and read as a chain. When the writer closes or fails, the chain first
   * yields the queued items.
   *
   * Memory: `capacity` items, and the item of each push that is waiting.
   * @param options `capacity` is the size of the queue, and `overflow` says what `push` does when it is full.
   * `onDiscard` is called for each queued item that will never be yielded.
   * @returns `[writer, items]`. The writer has `push(item)`, `close()`, `fail(error)` and `isOpen`.
   * @throws With `overflow: 'error'`, the chain fails with a `RangeError` if the queue overflows.
   * @example
   * const [writer, items] = aiter.channel<string>();
   * await writer.push('hello'); // => true
   * writer.close();
   * await items.toArray(); // => ['hello']
   * @category Create
   */
  channel<T>(options?: ChannelOptions<T>): [writer: ChannelWriter<T>, items: HAsyncIterator<T>];

  /**
   * Yields the events of an `EventTarget`, or the first argument of each event of an `EventEmitter`. It starts
   * listening at once, and stops when the chain is closed or an `endOn` event arrives.
   *
   * Memory: `capacity` events.
   * @param type The name of the event.
   * @param options `capacity` and `overflow` set the queue of unread events. `endOn` names the events that end the
   * chain, and `signal` fails it.
   * @throws The chain fails with the error of an `EventEmitter`'s `'error'` event. By default, it fails with a
   * `RangeError` if more than `capacity` events are unread.
   * @example
   * const target = new EventTarget();
   * const pings = aiter.fromEvent(target, 'ping');
   * target.dispatchEvent(new Event('ping'));
   * await pings.map((event) => event.type).first(); // => 'ping'
   * @category Create
   */
  fromEvent<Target extends Listenable & { dispatchEvent: unknown }, Type extends string>(
    target: Target,
    type: Type,
    options?: FromEventOptions,
  ): HAsyncIterator<EventOf<Target, Type>>;
  fromEvent<T = unknown>(target: Listenable, type: string | symbol, options?: FromEventOptions): HAsyncIterator<T>;
};

/** Call it to create an async chain over any source. Its methods, such as `aiter.paginate`, create other sources. */
export const aiter = function aiter(source: unknown): unknown {
  return start(source, 'aiter');
} as Aiter;

aiter.attempt = (fn, options) => drainAsync(() => attempt(fn, options));
aiter.paginate = (getPage, nextCursor, options) => expose('paginate', paginate(getPage, nextCursor, options));
aiter.defer = (factory: Callback, options?: DeferOptions) => expose('defer', defer(factory, options));
aiter.limiter = limiter;
aiter.successors = (first, next) => expose('successors', successors(first, next, true));
aiter.walk = (root, children, options) => expose('walk', walk(root, children, options, true));
aiter.fromEvent = (target: Listenable, type: string | symbol, options?: FromEventOptions) =>
  expose('fromEvent', fromEvent(target, type, options));
aiter.reusable = (factory) => {
  checkFunction(undefined, 'reusable', factory);
  return { [ASYNC_ITERATOR]: () => start(factory(), 'reusable') };
};
aiter.channel = (options) => {
  const [writer, items] = channel(options);
  return [writer, expose('channel', items)];
};

/**
 * Turns an async generator function into a function that returns an async chain.
 * @returns A function that calls `fn` with the same `this` and the same arguments.
 * @example
 * const letters = awrap(async function* (word: string) {
 *   yield* word;
 * });
 * await letters('hi').join('-'); // => 'h-i'
 * @category Create
 */
export function awrap<This, Args extends unknown[], T, TReturn, TNext>(
  fn: (this: This, ...args: Args) => AsyncIterator<T, TReturn, TNext> | AsyncSource<T>,
): (this: This, ...args: Args) => HAsyncIterator<T, TReturn, TNext>;
// The type arguments of iterator-helper, as for `wrap`.
export function awrap<T, Fn, Result>(
  fn: (...args: never) => Result & AsyncSource<T>,
): (...args: ArgumentsOf<Fn>) => HAsyncIterator<T>;
export function awrap(fn: Callback): Callback {
  return wrapFunction('awrap', fn, (source) => start(source, 'awrap'));
}
