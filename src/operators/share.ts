import { aiter, type AsyncItemOf, type AsyncReusable, type AsyncSource } from 'hiterator';
import { refuse } from '../core/base/messages';
import { strictOptions } from '../strict/hook';
import type { FetchBody } from '../types';
import type { Awaitable, Signal } from '../types/basic';
import { Broadcast } from './broadcast';
import { checkFunction, checkLimit, checkOptions } from './checks';

/** The options of `share`. */
export type ShareOptions = {
  /** How many of the latest items a new reader gets first. They do not count against `capacity`. The default is 0. */
  replay?: number;
  /** How many items one reader may leave unread. The default is 256. */
  capacity?: number;
  /**
   * What happens to a reader that is `capacity` items behind. With `'error'`, the default, it gets those items and then
   * a `RangeError`. With `'drop-oldest'` or `'drop-newest'` it misses items. With `'wait'` it holds back all readers.
   */
  overflow?: 'error' | 'drop-oldest' | 'drop-newest' | 'wait';
};

const OVERFLOWS = ['error', 'drop-oldest', 'drop-newest', 'wait'];

/**
 * Returns an async iterable whose readers share one source, and may come and go. A reader joins when its iterator is
 * made, as by `aiter(shared)`, and gets the last `replay` items and then the new ones. The source is read only while a
 * reader waits for it, so the fastest reader sets the pace. The source's end or error reaches every reader.
 *
 * When the last reader leaves, the source is closed. A reader that joins after that, or after the source has ended or
 * failed, starts afresh with a new source.
 *
 * Memory: `replay` items, and for each reader up to `capacity` more.
 * @param factory Called at the first pull, and returns anything that `aiter` takes. Its signal is aborted when the last
 * reader leaves early.
 * @param options `replay`, `capacity` and `overflow`.
 * @returns An iterable that makes a new reader for each pass.
 * @throws `TypeError` or `RangeError` for a bad argument.
 * @example
 * import { share } from 'hiterator/operators';
 * const prices = share(() => [10, 11, 12], { replay: 1 });
 * const early = aiter(prices);
 * await early.toArray(2); // => [10, 11]
 * const late = aiter(prices);
 * await Promise.all([early.toArray(), late.toArray()]); // => [[12], [11, 12]]
 * @category Concurrency and time
 */
export function share<T>(factory: (signal: Signal) => AsyncSource<T>, options?: ShareOptions): AsyncReusable<T>;
export function share<T>(
  factory: (signal: Signal) => Awaitable<FetchBody<T>>,
  options?: ShareOptions,
): AsyncReusable<T>;
export function share<S extends AsyncSource<unknown>>(
  factory: (signal: Signal) => S,
  options?: ShareOptions,
): AsyncReusable<AsyncItemOf<S>>;
export function share(factory: (signal: Signal) => unknown, options: ShareOptions = {}): AsyncReusable<unknown> {
  checkFunction('share', 'factory', factory);
  checkOptions('share', options);
  options = strictOptions('share', options);
  const { replay = 0, capacity = 256, overflow = 'error' } = options;
  checkLimit('share', 'replay', replay, 0);
  checkLimit('share', 'capacity', capacity, 1);
  if (!OVERFLOWS.includes(overflow)) {
    refuse(TypeError, 'share', `overflow to be ${OVERFLOWS.map((name) => `"${name}"`).join(' or ')}`, overflow);
  }

  let broadcast: Broadcast<unknown> | undefined;
  return aiter.reusable(() => {
    if (!broadcast || broadcast.isOver) {
      const source = aiter.defer(factory as (signal: Signal) => AsyncSource<unknown>);
      broadcast = new Broadcast(source, { replay, capacity, overflow });
    }
    return broadcast.join();
  });
}
