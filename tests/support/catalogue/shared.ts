// The callbacks, arguments and parts of models that several topics use.
import { inspect } from 'node:util';
import { raise } from '../outcomes';
import { fields, isSame, method, otherCallback, pool, signal, source, weights, type Argument } from '../parameters';
import { weigh } from '../weigh';
import { reader, TICK, type Model, type Sample } from './entry';

export const double = (value: unknown) => weigh(value) * 2;
export const isEven = (value: unknown) => weigh(value) % 2 === 0;
export const isOdd = (value: unknown) => !isEven(value);
export const add = (total: unknown, value: unknown) => weigh(total) + weigh(value);
export const byWeight = (a: unknown, b: unknown) => weigh(a) - weigh(b);
export const sameLastDigit = isSame((a, b) => weigh(a) % 10 === weigh(b) % 10);

export const OTHER = source([1, 5, 4]);
/** It matches `OTHER` by last digit and shares no item with `ITEMS`, so a spy can tell the two sides apart. */
export const TEENS = source([11, 15, 14]);

/** For a callback that `isFlaky`. */
export const RETRY = fields({ times: 1, when: otherCallback(() => true), delay: otherCallback(() => TICK) });
/** It goes in no sample that has `RETRY`, where an error of `wait` would be tried again. */
export const LIMITER = fields({ wait: method(() => {}) });
export const COST = otherCallback(() => 2);
export const ON_ERROR = otherCallback(() => {}, { isFatal: true });
/** Among `ITEMS`, it makes arrays that end by their size and by their weight, and one item is too heavy. */
export const WEIGHTS = weights(5, (value) => Math.abs(weigh(value)) % 7);

const RETRIED = { buffer: 0, retry: RETRY };
const LIMITED = {
  buffer: 0,
  signal,
  timeout: 100 * TICK,
  limiter: LIMITER,
  cost: COST,
  serialBy: otherCallback(isEven, { isFatal: true }),
};

/** Samples that between them have every option that holds a callback or a signal. They work on one item at a time. */
export function withEachOption(fn: Argument, more?: Partial<Sample>): Sample[] {
  return [
    reader([{ ...fn, isFlaky: true }, pool(RETRIED)], 1, { variant: 'retried', ...more }),
    reader([fn, pool(LIMITED)], 1, { variant: 'limited', isTimed: true, ...more }),
  ];
}

/** The same callback, but for an error at the fifth item. */
export const failingAtFifth = (fn: Argument): Argument => ({
  ...fn,
  value: (value, index) => (index === 4 ? raise('the fifth item') : fn.value(value, index)),
});

/** A sample in which `onError` hears of one item. `model` is the method's own. */
export function droppingFailures(fn: Argument, model: Model): Sample {
  const withoutFifth = (items: unknown[]) => items.filter((_, at) => at !== 4);
  return reader([failingAtFifth(fn), pool({ buffer: 0, onError: ON_ERROR })], 1, {
    variant: 'onError',
    absorbs: 'callback',
    model: (items) => model(withoutFifth(items), fn.value),
  });
}

export const same: Model = (items) => items;
export const lastOnly: Model = (items) => items.slice(-1);
export const inAnyOrder: Model = (items) => items.map((value) => inspect(value)).sort();
export const upTo = (length: number) => Array.from({ length }, (_, index) => index);
const sameValueZero = (a: unknown, b: unknown) => [a].includes(b);

export function byLessThan(a: any, b: any): number {
  if (!Array.isArray(a) || !Array.isArray(b)) return a < b ? -1 : b < a ? 1 : 0;
  return a.length && b.length ? byLessThan(a[0], b[0]) || byLessThan(a.slice(1), b.slice(1)) : a.length - b.length;
}

export const chunks: Model = (items, size) =>
  upTo(Math.ceil(items.length / size)).map((n) => items.slice(n * size, (n + 1) * size));

export const weighedChunks: Model = (items, size, { maxWeight, weight }) => {
  const fits = (chunk: unknown[]) =>
    chunk.length <= size && chunk.reduce((total, value) => total + weight(value), 0) <= maxWeight;
  const all: unknown[][] = [];
  for (const value of items) {
    if (all.length > 0 && fits([...all.at(-1)!, value])) all.at(-1)!.push(value);
    else all.push([value]);
  }
  return all;
};

export const chunkBy: Model = (items, key) => {
  const starts = upTo(items.length).filter((at) => at === 0 || !sameValueZero(key(items[at]), key(items[at - 1])));
  return starts.map((start, n) => items.slice(start, starts[n + 1]));
};

export const sortBy: Model = (items, key, { descending = false, limit = Infinity } = {}) =>
  upTo(items.length)
    .sort((a, b) => byLessThan(key(items[a]), key(items[b])) * (descending ? -1 : 1))
    .map((at) => items[at])
    .slice(0, limit);

export const groups: Model = (items, key) =>
  [...new Set(items.map((value) => key(value)))].map((id) => [
    id,
    items.filter((value) => sameValueZero(key(value), id)),
  ]);
