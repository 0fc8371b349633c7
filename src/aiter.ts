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
   * Starts an async chain over an async or sync iterable or iterator, a Node or web stream, or a promise of one.
   * It opens the source at once. Promises that a sync source yields are awaited.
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
   * Gives `first`, then `next(first)` and so on, until one is `null` or `undefined`. Both may be promises.
   * @example
   * await aiter.successors(1, async (n) => (n < 8 ? n * 2 : null)).toArray(); // => [1, 2, 4, 8]
   * @category Create
   */
  successors<T>(
    first: Awaitable<T | null | undefined>,
    next: (value: T, index: number) => Awaitable<NoInfer<T> | null | undefined>,
  ): HAsyncIterator<T>;

  /**
   * Gives the pages of an API, and asks for each only when it is pulled. The first cursor is `undefined`, and
   * `nextCursor` ends it with `null`, `undefined`, `false` or `''`. Closing aborts the call that is running.
   * A cursor is typed as a string, unless the parameter of `getPage` says otherwise.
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
   * Calls `fn` with the options of a callback, and gives a promise of its result.
   * @example
   * await aiter.attempt(async (signal) => signal.aborted, { retry: 3, timeout: 5000 }); // => false
   * @category Create
   */
  attempt<R>(fn: (signal: Signal) => R, options?: AttemptOptions): Promise<Awaited<R>>;

  /**
   * Visits a tree of any depth. `children` is called only when they are needed, and may return nothing for a leaf.
   * It may also return an async source, or a promise.
   *
   * Memory: the current node's ancestors and their children, or for `'breadth'` a whole level and its ancestors.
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
   * Makes an async iterable that calls `factory` for each new pass.
   * @example
   * const rows = aiter.reusable(async () => [1, 2]);
   * await aiter(rows).chain(rows).toArray(); // => [1, 2, 1, 2]
   * @category Create
   */
  reusable<T>(factory: () => AsyncSource<T>): AsyncReusable<T>;

  /**
   * Calls `factory` at the first pull, and reads what it gives. Closing the chain early aborts the signal.
   * With `retry`, a factory or source that fails is started again, with a new signal and the last item that was given.
   * Each item starts the count of attempts afresh. To type the items, annotate `last`.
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
   * Makes a limit of `n` turns in any `perMs`, first come first served. As the `limiter` option it counts retries too,
   * and several chains can share it. `pause(ms)` holds all of them back.
   *
   * Memory: `n` timestamps, and the waits.
   * @example
   * const limiter = aiter.limiter(2, 10);
   * await aiter([1, 2, 3]).map(async (n) => n * 2, { concurrency: 3, limiter }).toArray(); // => [2, 4, 6]
   * @category Create
   */
  limiter(n: number, perMs: number): PausableLimiter;

  /**
   * Makes a writer, and the chain of the items pushed to it. Queued items come out before the end or the error.
   *
   * Memory: `capacity` items, and the item of each push that is waiting.
   * @example
   * const [writer, items] = aiter.channel<string>();
   * await writer.push('hello'); // => true
   * writer.close();
   * await items.toArray(); // => ['hello']
   * @category Create
   */
  channel<T>(options?: ChannelOptions<T>): [writer: ChannelWriter<T>, items: HAsyncIterator<T>];

  /**
   * Gives the events of an `EventTarget`, or the first argument of each event of an `EventEmitter`, whose `'error'`
   * fails the chain. It listens from this call until the chain is closed, or an event of `endOn` comes.
   *
   * Memory: `capacity` events.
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
 * Makes an async generator function return chains. It keeps its `this` and its arguments.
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
