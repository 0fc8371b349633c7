import { aiter, iter, type AsyncOperator } from 'hiterator';
import { isDate } from '../collections/kinds';
import { refuse } from '../core/base/messages';
import { isObject } from '../core/base/values';
import { andThen } from '../core/base/andThen';
import { strictOptions } from '../strict/hook';
import type { Awaitable } from '../types/basic';
import { checkFunction, checkNumber, checkOptions } from './checks';
import { keyedMap } from './keyedMap';

/** The options of `timeWindows`. */
export type TimeWindowsOptions<T, R, K = undefined> = {
  /** When the item happened: a `Date`, or milliseconds since the epoch. */
  time: (item: T) => Awaitable<number | Date>;
  /** The length of a window in milliseconds. Windows start at multiples of it. */
  size: number;
  /** How many milliseconds a window stays open after its end, for items that come out of order. The default is 0. */
  lateness?: number;
  /** Each key has its own value in a window. Without it, there is one value, and its key is `undefined`. */
  key?: (item: T) => Awaitable<K>;
  /** Returns the value that a key starts from in each window. */
  initial: (key: K) => Awaitable<R>;
  /** Adds an item to a value, and returns the new value. `index` is the item's position in the input. */
  reduce: (value: R, item: T, index: number) => Awaitable<R>;
  /** Called with an item whose window has closed, and awaited. Without it, such an item is a `RangeError`. */
  onLate?: (item: T) => unknown;
};

/** What `timeWindows` yields: the value of one key in one window. */
export type TimeWindow<R, K = undefined> = {
  /** The window's first moment, in milliseconds since the epoch. */
  start: number;
  /** The next window's `start`. */
  end: number;
  key: K;
  value: R;
};

/**
 * Returns an operator for the async `pipe` that folds items into windows by the time that each item carries, even if
 * they come out of order. A window closes when an item has a time of `end + lateness` or later, or when the input ends.
 * It then yields `{ start, end, key, value }` for each key that has items in it. Windows come in order of `start`, and
 * keys in the order of their first items. No clock is used, so a quiet input leaves its last window open.
 *
 * Memory: one value for each key in each open window.
 * @param options `time`, `size`, `initial` and `reduce`, and optionally `lateness`, `key` and `onLate`.
 * @returns An operator that can be used for any number of chains.
 * @throws `TypeError` or `RangeError` for a bad option. The chain fails with one if `time` returns no valid time, if
 * `size` is below the rounding error of a time, or if an item is late and there is no `onLate`.
 * @example
 * import { timeWindows } from 'hiterator/operators';
 * // 900 comes after 1,100 but is counted, since the first window stays open until 1,500.
 * const counts = aiter([200, 1100, 900, 1600]).pipe(
 *   timeWindows({ time: (ms) => ms, size: 1000, lateness: 500, initial: () => 0, reduce: (count) => count + 1 }),
 * );
 * await counts.map(({ start, value }) => [start, value]).toArray(); // => [[0, 2], [1000, 2]]
 * @category Group and order
 */
export function timeWindows<T, R, K = undefined>(
  options: TimeWindowsOptions<T, R, K>,
): AsyncOperator<T, TimeWindow<R, K>> {
  checkOptions('timeWindows', options);
  options = strictOptions('timeWindows', options);
  const { time, size, lateness = 0, key = () => undefined as K, initial, reduce, onLate } = options;
  for (const [name, fn] of Object.entries({ time, key, initial, reduce })) checkFunction('timeWindows', name, fn);
  if (onLate !== undefined) checkFunction('timeWindows', 'onLate', onLate);
  checkNumber('timeWindows', 'size to be a finite time of more than 0 ms', size, (ms) => ms > 0 && ms < Infinity);
  checkNumber('timeWindows', 'lateness to be a time of 0 ms or more', lateness, (ms) => ms >= 0);

  return (input) => {
    const windows = new OpenWindows<R, K>(lateness);

    function dropLate(item: T, index: number, at: Moment): Awaitable<false> {
      if (onLate) return andThen(onLate(item), () => false);
      const delay = windows.latestTime - at.time;
      throw new RangeError(
        `timeWindows: item ${index} is ${delay} ms older than an earlier one, and its window has closed; raise lateness or pass onLate`,
      );
    }

    // Each callback has a step of its own, so that none is called once the chain is closed.
    return aiter(input)
      .map((item, index) => andThen(time(item), (at) => ({ item, index, at: locate(toMilliseconds(at, index), size) })))
      .filter(({ item, index, at }) => windows.isOpen(at) || dropLate(item, index, at))
      .map(({ item, index, at }) => andThen(key(item), (key) => ({ item, index, key, values: windows.enter(at) })))
      .tap(({ key, values }) => values.has(key) || andThen(initial(key), (value) => values.set(key, value)))
      .tap(({ item, index, key, values }) =>
        andThen(reduce(values.get(key) as R, item, index), (value) => values.set(key, value)),
      )
      .flatMap(() => windows.takeClosed())
      .chain(iter.reusable(() => windows.takeAll()))
      .finally(() => windows.clear());
  };
}

function toMilliseconds(time: unknown, index: number): number {
  const ms = isObject(time) && isDate(time) ? time.getTime() : time;
  if (Number.isFinite(ms)) return ms as number;
  const Type = typeof ms === 'number' ? RangeError : TypeError;
  return refuse(Type, 'timeWindows', `the time of item ${index} to be a finite number or a valid Date`, ms);
}

/** A time, and the bounds of its window. */
type Moment = { time: number; start: number; end: number };

function locate(time: number, size: number): Moment {
  let ordinal = Math.floor(time / size);
  // The quotient and the bounds are rounded separately, so the quotient can point to a neighbouring window.
  if (time < ordinal * size) ordinal--;
  else if (time >= (ordinal + 1) * size) ordinal++;
  // Adding 0 turns -0 into 0.
  const start = ordinal * size + 0;
  const end = (ordinal + 1) * size;
  if (start <= time && time < end) return { time, start, end };
  return refuse(RangeError, 'timeWindows', `size to be above the rounding error of the time ${time}`, size);
}

type Window<R, K> = { start: number; end: number; values: Map<K, R> };

class OpenWindows<R, K> {
  latestTime = -Infinity;
  /** In order of `start`. */
  readonly #windows: Window<R, K>[] = [];

  constructor(readonly lateness: number) {}

  /** Whether the window of this time still takes items. */
  isOpen({ end }: Moment): boolean {
    return this.latestTime < end + this.lateness;
  }

  /** Notes an item's time, and returns the values of its window. */
  enter({ time, start, end }: Moment): Map<K, R> {
    this.latestTime = Math.max(this.latestTime, time);
    const position = this.#countWhile((window) => window.start < start);
    if (this.#windows[position]?.start !== start) {
      this.#windows.splice(position, 0, { start, end, values: keyedMap() });
    }
    return this.#windows[position].values;
  }

  takeClosed(): Iterable<TimeWindow<R, K>> {
    return this.#take(this.#countWhile(({ end }) => end + this.lateness <= this.latestTime));
  }

  takeAll(): Iterable<TimeWindow<R, K>> {
    return this.#take(this.#windows.length);
  }

  clear(): void {
    this.#windows.length = 0;
  }

  #take(count: number): Iterable<TimeWindow<R, K>> {
    if (count === 0) return [];
    return iter(this.#windows.splice(0, count)).flatMap(({ start, end, values }) =>
      iter(values).map(([key, value]) => ({ start, end, key, value })),
    );
  }

  /** Finds by bisection how many windows pass a test that only the earlier ones pass. */
  #countWhile(test: (window: Window<R, K>) => boolean): number {
    let low = 0;
    for (let high = this.#windows.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (test(this.#windows[middle])) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
