import { aiter, type AsyncOperator, type AsyncSource, type CallbackOptions } from 'hiterator';
import { refuse } from '../core/base/messages';
import { mayReadSignal } from '../concurrent/mayReadSignal';
import { ASYNC_ITERATOR, hasMethod, isObject, isThenable, noop } from '../core/base/values';
import { andThen } from '../core/base/andThen';
import { strictOptions } from '../strict/hook';
import type { Awaitable, Inferred, Signal } from '../types';
import { checkFunction, checkOptions } from './checks';
import { keyedMap } from './keyedMap';
import { workList } from './workList';

/** The options of `expand`: those of the async `map` except `ordered`, and `key`. */
export type ExpandOptions<T, R = unknown, Recovered = never> = Omit<CallbackOptions<T>, 'ordered'> & {
  /** Each key is visited once. Without it, every item is visited, so the children must not form a cycle. */
  key?: (item: T) => unknown;
  /** In place of `onError`: what it returns is yielded for an item whose last attempt has failed. That item has no children. */
  recover?(error: unknown, item: T, index: number): Awaitable<Recovered>;
  /** Called once for each result that will never be yielded, so that it can be released. */
  onDiscard?(result: NoInfer<R | Recovered>): unknown;
};

type Visitor<T, R> = (item: T, index: number, signal: Signal) => Awaitable<R>;
type Children<T> = Awaitable<AsyncSource<T> | null | undefined>;

/** What became of one item. */
type Outcome<T, R, Recovered> = { hasFailed: false; item: T; result: R } | { hasFailed: true; result: Recovered };

/**
 * Returns an operator for the async `pipe` that works through a list which grows as it goes, as a crawler does. It
 * visits each input item and each of their descendants, and yields the results as they finish, until no work is left.
 *
 * Memory: the items that wait for their visit and the open sources of children, which have no limit, and with `key`
 * every key so far.
 * @param visit Does the work for one item. `index` counts the items in the order in which they were taken up.
 * @param children Returns the further items that a result leads to, as any source or a promise of one, or nothing. It
 * is called before that result is yielded, but the result does not wait for the items. All the sources are read at
 * once, each up to 256 items ahead of the visits, so one may be slow or endless. The options do not cover `children`,
 * so work that needs a limit or a retry belongs in `visit`.
 * @param options The options of `map` except `ordered`, which apply to `visit`, and `key`.
 * @returns An operator that can be used for any number of chains. Each chain has its own work and keys.
 * @throws `TypeError` or `RangeError` for a bad argument.
 * @example
 * import { expand } from 'hiterator/operators';
 * const links: Record<string, string[]> = { '/': ['/a', '/b'], '/a': ['/', '/b'], '/b': [] };
 * const load = async (path: string) => ({ path, links: links[path] });
 * const pages = aiter(['/']).pipe(expand(load, (page) => page.links, { key: (path) => path, concurrency: 4 }));
 * await pages.map((page) => page.path).sort().toArray(); // => ['/', '/a', '/b']
 * @category Concurrency and time
 */
export function expand<T, R, Recovered = never>(
  visit: (item: T, index: number, signal: Signal) => Awaitable<R>,
  children: (result: NoInfer<R>, item: NoInfer<T>) => Awaitable<AsyncSource<NoInfer<T>> | null | undefined>,
  options: ExpandOptions<T, R, Recovered> = {},
): AsyncOperator<T, R | Inferred<Recovered>> {
  checkFunction('expand', 'visit', visit);
  checkFunction('expand', 'children', children);
  checkOptions('expand', options);
  options = strictOptions('expand', options);
  const { key, signal, onError, recover, onDiscard } = options;
  const { concurrency, buffer, serialBy, perKey, timeout, retry, limiter, cost } = options;
  const mapOptions = { concurrency, buffer, serialBy, perKey, timeout, retry, limiter, cost, signal };
  if (key !== undefined) checkFunction('expand', 'key', key);
  checkAsMapDoes({ ...mapOptions, onError, recover, onDiscard });

  return (input) => {
    const work = workList<T>(input, key ? firstOfEachKey(key) : () => true);
    /** The outcome that has left `map` and is not yet yielded. */
    let current: Outcome<T, R, Recovered> | undefined;

    return work.items
      .map<Outcome<T, R, Recovered>, Outcome<T, R, Recovered>>(withItem(visit), {
        ...mapOptions,
        ordered: false,
        onError: onError && ((...failure) => andThen(onError(...failure), work.finishOne)),
        recover: recover && ((...failure) => andThen(recover(...failure), (result) => ({ hasFailed: true, result }))),
        onDiscard: onDiscard && (({ result }) => onDiscard(result)),
      })
      .tap((outcome) => {
        current = outcome;
        if (outcome.hasFailed || !work.isOpen) return;
        const found = children(outcome.result, outcome.item);
        // Awaiting this lets a generator start, and a settled promise be read, before the reader has the result.
        return found === undefined || found === null ? undefined : work.add(toSource(found));
      })
      .filter(() => !signal?.aborted)
      .map(({ result }) => {
        current = undefined;
        work.finishOne();
        return result;
      })
      .finally(() => {
        const undelivered = current;
        current = undefined;
        return undelivered && onDiscard?.(undelivered.result);
      });
  };
}

/** Has `map` check its own options now, and not when the operator is applied. */
function checkAsMapDoes(options: object): void {
  try {
    void aiter([]).map(noop, options).return();
  } catch (error) {
    (error as Error).message = (error as Error).message.replace(/^map:/, 'expand:');
    throw error;
  }
}

function firstOfEachKey<T>(key: (item: T) => unknown): (item: T) => Awaitable<boolean> {
  const seen = keyedMap<unknown, true>();
  return (item) => andThen(key(item), (id) => !seen.has(id) && !!seen.set(id, true));
}

/**
 * Keeps each item with its result. The wrapper takes a signal only if `visit` does, since after an abort `map` drops
 * the result of a callback that takes one.
 */
function withItem<T, R>(visit: Visitor<T, R>): Visitor<T, Outcome<T, R, never>> {
  const outcomeOf = (item: T, pending: Awaitable<R>) =>
    andThen(pending, (result) => ({ hasFailed: false as const, item, result }));
  if (mayReadSignal(visit)) return (item, index, signal) => outcomeOf(item, visit(item, index, signal));
  return (item, index) => outcomeOf(item, (visit as (item: T, index: number) => Awaitable<R>)(item, index));
}

function toSource<T>(found: Children<T>): AsyncSource<T> {
  // A promise that is an async iterable too is read as the iterable.
  if (isThenable(found) && !hasMethod(found, ASYNC_ITERATOR)) {
    return Promise.resolve(found as PromiseLike<Children<T>>).then(toSource);
  }
  if (found === undefined || found === null) return [];
  // A string would be read as its characters.
  if (!isObject(found)) refuse(TypeError, 'expand', 'children to return an array, another source or nothing', found);
  // The collection may be part of the result, which the reader is free to change.
  return Array.isArray(found) || found instanceof Set ? [...(found as Iterable<T>)] : (found as AsyncSource<T>);
}
