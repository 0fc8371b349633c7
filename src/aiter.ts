import { channel } from './concurrent/channel';
import { fromEvent } from './concurrent/fromEvent';
import { limiter } from './concurrent/limiter';
import { ASYNC_ITERATOR, type Callback } from './core/base/values';
import { checkFunction } from './core/kit/checks';
import { expose, type AsyncReusable, type HAsyncIterator } from './HAsyncIterator';
import type { HIterator } from './HIterator';
import { defer } from './sources/defer';
import { open } from './sources/open';
import { successors } from './sources/successors';
import { walk } from './sources/walk';
import { wrapFunction } from './sources/wrap';
import type {
  AnyReturn,
  ArgumentsOf,
  AsyncItemOf,
  AsyncSource,
  Awaitable,
  ChannelOptions,
  ChannelWriter,
  EventOf,
  FromEventOptions,
  Limiter,
  Listenable,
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
  // For chains, whose TReturn and TNext the signatures above lose, then for promises and for unions of sources.
  <T, TReturn, TNext>(source: HAsyncIterator<T, TReturn, TNext>): HAsyncIterator<T, TReturn, TNext>;
  <T, TReturn, TNext>(source: HIterator<T, TReturn, TNext>): HAsyncIterator<Awaited<T>, TReturn, TNext>;
  <T>(source: AsyncSource<T>): HAsyncIterator<T>;
  <S extends AsyncSource<unknown>>(source: S): HAsyncIterator<AsyncItemOf<S>>;

  /**
   * Gives `first`, then `next(first)` and so on, until one is `null` or `undefined`. Both may be promises, which
   * makes this pagination: a page is fetched only when it is pulled.
   * @example
   * const getPage = async (n: number) => ({ rows: [`row ${n}`], next: n < 2 ? n + 1 : null });
   * const pages = aiter.successors(getPage(1), (page) => (page.next ? getPage(page.next) : null));
   * await pages.flatMap((page) => page.rows).toArray(); // => ['row 1', 'row 2']
   * @category Create
   */
  successors<T>(
    first: Awaitable<T | null | undefined>,
    next: (value: T, index: number) => Awaitable<NoInfer<T> | null | undefined>,
  ): HAsyncIterator<T>;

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
   * @example
   * const rows = aiter.defer(async (signal) => (signal.aborted ? [] : [1, 2]));
   * await rows.toArray(); // => [1, 2]
   * @category Create
   */
  defer<T>(factory: (signal: Signal) => AsyncSource<T>): HAsyncIterator<T>;
  defer<S extends AsyncSource<unknown>>(factory: (signal: Signal) => S): HAsyncIterator<AsyncItemOf<S>>;

  /**
   * Makes a limit of `n` turns in any `perMs`, first come first served. As the `limiter` option it counts retries too,
   * and several chains can share it.
   *
   * Memory: `n` timestamps, and the waits.
   * @example
   * const limiter = aiter.limiter(2, 10);
   * await aiter([1, 2, 3]).map(async (n) => n * 2, { concurrency: 3, limiter }).toArray(); // => [2, 4, 6]
   * @category Create
   */
  limiter(n: number, perMs: number): Limiter;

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
  channel<T>(options?: ChannelOptions): [writer: ChannelWriter<T>, items: HAsyncIterator<T>];

  /**
   * Gives the events of an `EventTarget`, or the first argument of each event of an `EventEmitter`, whose `'error'`
   * fails the chain. It listens from this call until the chain is closed.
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
  return expose(open(source, 'aiter', true));
} as Aiter;

aiter.defer = (factory: Callback) => expose(defer(factory));
aiter.limiter = limiter;
aiter.successors = (first, next) => expose(successors(first, next, true));
aiter.walk = (root, children, options) => expose(walk(root, children, options, true));
aiter.fromEvent = (target: Listenable, type: string | symbol, options?: FromEventOptions) =>
  expose(fromEvent(target, type, options));
aiter.reusable = (factory) => {
  checkFunction(undefined, 'reusable', factory);
  return { [ASYNC_ITERATOR]: () => expose(open(factory(), 'reusable', true)) };
};
aiter.channel = (options) => {
  const [writer, items] = channel(options);
  return [writer, expose(items)];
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
  return wrapFunction('awrap', fn, (source) => expose(open(source, 'awrap', true)));
}
