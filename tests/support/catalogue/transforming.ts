// Adapters that change items, or give several for one.
import { raise } from '../outcomes';
import {
  count,
  expander,
  indexed,
  key,
  onDiscard,
  options,
  otherCallback,
  plain,
  pool,
  rangeErrors,
  reducer,
  signal,
  typeErrors,
} from '../parameters';
import { weigh } from '../weigh';
import { adapter, ALL, ONE_EACH, reader, talker, type Operators } from './entry';
import * as random from './random';
import { named } from './random';
import { add, double, droppingFailures, failingAtFifth, inAnyOrder, isEven, same, withEachOption } from './shared';

const TEXT_OPTIONS = options(
  { encoding: 'latin1' },
  { encoding: rangeErrors('utf-9'), invalid: typeErrors('skip'), maxLineLength: rangeErrors(0, NaN) },
);
const GUARDED = pool({ concurrency: 2, buffer: 0, signal, timeout: Infinity, retry: 0 });
const RECOVER = otherCallback(() => 'recovered', { isFatal: true });
const allButTheSixth = indexed((_, at) => (at === 5 ? null : at));
const alone = expander((value) => [value]);

export const TRANSFORMING: Operators = {
  map: {
    model: (items, fn) => items.map(fn),
    samples: [
      talker([indexed(double)], ONE_EACH),
      reader([indexed(double), pool({ concurrency: 2, buffer: 1 })], 3, { variant: 'concurrent' }),
      reader([indexed(double), pool({ concurrency: 1, ordered: false })], 2, {
        variant: 'unordered',
        essence: inAnyOrder,
      }),
      reader([indexed(double), GUARDED], 2, { variant: 'guarded', isTimed: true }),
      reader([indexed(double), pool({ concurrency: 2, serialBy: key(isEven) })], 4, { variant: 'serialBy' }),
      ...withEachOption(indexed(double)),
      droppingFailures(indexed(double), (items, fn) => items.map(fn)),
      reader([indexed(double), pool({ concurrency: 3, buffer: 1, serialBy: key(isEven), perKey: 2 })], 4, {
        variant: 'perKey',
      }),
      reader([indexed(double), pool({ concurrency: 2, buffer: 1, onDiscard })], 3, { variant: 'onDiscard' }),
      reader([failingAtFifth(indexed(double)), pool({ buffer: 0, recover: RECOVER })], 1, {
        variant: 'recover',
        absorbs: 'callback',
        model: (items) => items.map((value, at) => (at === 4 ? 'recovered' : double(value))),
      }),
    ],
    random: [random.mapper],
    tc39: 'both',
    pooled: { goOn: false },
    passing: {
      map: (chain) => chain.map(async (x) => x, { concurrency: 2 }),
      'unordered map': (chain) => chain.map(async (x) => x, { concurrency: 2, ordered: false }),
      'map with every option': (chain) =>
        chain.map(async (x) => x, {
          concurrency: 2,
          signal: new AbortController().signal,
          timeout: 3_600_000,
          retry: 2,
          limiter: { wait() {} },
          serialBy: () => 0,
        }),
    },
  },
  filterMap: {
    model: (items, fn) => items.map(fn).filter((value) => value !== null && value !== undefined),
    samples: [
      talker([indexed((value) => (isEven(value) ? 0 : null))], [4, 5, 6]),
      reader([allButTheSixth, pool({ concurrency: 2 })], 4, { variant: 'concurrent' }),
      ...withEachOption(allButTheSixth),
    ],
    random: [random.modulus.map((n) => indexed(named(`null by ${n}`, (value) => (weigh(value) % n ? value : null))))],
    pooled: { goOn: false },
  },
  mapSettled: {
    model: (items, fn) =>
      items.map((value, index) => {
        try {
          return { status: 'fulfilled', value: fn(value, index) };
        } catch (reason) {
          return { status: 'rejected', reason };
        }
      }),
    samples: [
      talker([indexed(double)], ONE_EACH),
      reader([indexed(double), pool({ concurrency: 2, buffer: 0 })], 2, { variant: 'concurrent' }),
      ...withEachOption(indexed(double)),
    ],
    random: [random.just(indexed(named('odd fails', (value) => (weigh(value) % 2 ? raise('odd') : 0))))],
    absorbs: 'callback',
    pooled: { goOn: false },
    passing: {
      mapSettled: (chain) => chain.mapSettled(async (x) => x, { concurrency: 2 }).map((result) => result.value),
    },
  },
  flatMap: {
    model: (items, fn) => items.flatMap(fn),
    samples: [
      adapter([expander((value) => [value, value])], [1, 1, 2]),
      reader([alone, pool({ concurrency: 2 })], 2, { variant: 'concurrent' }),
      reader([alone, pool({ concurrency: 2, ordered: false })], 2, {
        variant: 'unordered',
        essence: inAnyOrder,
        byArrival: (arrivals) => arrivals.filter(({ from }) => from > 0).map(({ value }) => value),
      }),
      ...withEachOption(alone),
      droppingFailures(alone, (items, fn) => items.flatMap(fn)),
    ],
    random: [random.modulus.map((n) => expander(named(`copies ${n}`, (value) => Array(weigh(value) % n).fill(value))))],
    edge: 'interrupts',
    tc39: 'both',
    pooled: { goOn: [] },
    passing: {
      flatMap: (chain) => chain.flatMap(async (x) => [x], { concurrency: 2 }),
      'unordered flatMap': (chain) => chain.flatMap((x) => [x], { concurrency: 2, ordered: false }),
    },
  },
  flat: {
    model: (items, depth) => items.flat(depth),
    items: [[3, [1]], 1, [], [4, 2], 6, [5]],
    samples: [adapter([], [1, 1, 2, 4]), adapter([count(2)], [1, 1, 2, 4], { variant: 'depth' })],
    random: [random.oneOf(undefined, 0, 2, Infinity)],
  },
  scan: {
    model: (items, ...args: [any]) => items.map((_, at) => items.slice(0, at + 1).reduce(...args)),
    samples: [
      talker([reducer(add), plain(0)], ONE_EACH),
      talker([reducer(add)], ONE_EACH, { variant: 'no initial value' }),
    ],
    random: [random.reducer, random.constant(1)],
  },
  tap: {
    model: same,
    samples: [
      talker([indexed(double)], ONE_EACH),
      reader([indexed(double), pool({})], 2, { variant: 'default options' }),
      ...withEachOption(indexed(double)),
    ],
    random: [random.mapper],
    pooled: { goOn: false },
  },
  asIndexedPairs: { model: (items) => [...items.entries()], samples: [talker([], ONE_EACH)], random: [] },
  withPosition: {
    model: (items) => items.map((value, at) => ({ value, isFirst: at === 0, isLast: at === items.length - 1 })),
    samples: [adapter([], [2, 3, 4])],
    random: [],
    edge: 'flushes',
  },
  intersperse: {
    model: (items, separator) => items.flatMap((value) => [separator, value]).slice(1),
    // A separator is due only if another item follows.
    samples: [adapter([plain(0)], [1, 2, 2, 3])],
    random: [random.oneOf(0, null)],
    edge: 'interrupts',
  },
  lines: {
    model: (items) =>
      (items.join('').match(/[^\r\n]*(\r\n|\r|\n)|[^\r\n]+/g) ?? []).map((s) => s.replace(/[\r\n]/g, '')),
    items: ['a\nb', 'c\r', '\nd', 'e', '\n', 'f'],
    samples: [adapter([], [1, 2, 5, ALL]), adapter([TEXT_OPTIONS], [1, 2, 5, ALL], { variant: 'options' })],
    random: [],
    before: [random.mapTo('text', (value) => ['a', '\n', '\r', 'b\nc', '', '\r\n\n'][weigh(value) % 6])],
    isPicky: true,
    edge: 'flushes',
  },
};
