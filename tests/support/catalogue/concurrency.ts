// The adapters of concurrency and time, which only async chains have.
import {
  BAD_HANDLERS,
  duration,
  expander,
  fresh,
  key,
  onDiscard,
  options,
  otherCallback,
  perItem,
  positive,
  rangeErrors,
  signal,
  typeErrors,
} from '../parameters';
import { adapter, ALL, consumer, ONE_EACH, reader, talker, TICK, type Operators } from './entry';
import * as random from './random';
import {
  chunkBy,
  chunks,
  COST,
  failingAtFifth,
  groups,
  inAnyOrder,
  isEven,
  lastOnly,
  LIMITER,
  ON_ERROR,
  OTHER,
  RETRY,
  same,
  TEENS,
  weighedChunks,
  WEIGHTS,
} from './shared';

const TRANSFORM = fresh(
  () => new TransformStream(),
  typeErrors(undefined, {}, () => {}, new ReadableStream()),
);
const alone = expander(random.named('alone', (value) => [value]));
const REPORT = otherCallback(
  random.named('ignore', () => {}),
  { isCalledAtEnd: true },
);
const COUNT_EACH = otherCallback(random.named('count', (items) => items.count()));
const CAPACITY = options({ capacity: 1 }, { capacity: [...rangeErrors(0, 1.5, NaN), ...typeErrors(null, '2')] });
const MAX_OPEN = options({ maxOpen: 1 }, { maxOpen: [...rangeErrors(0, 1.5, NaN), ...typeErrors(null, '2')] });
const IDLE_MS = options({ idleMs: 100 * TICK }, { idleMs: [...rangeErrors(-1, NaN), ...typeErrors(null, '2')] });
const forEver = random.constant(Infinity);
/** Only the last item is sure to come out. */
const NEWEST_WINS = { essence: lastOnly, after: [{ method: 'takeLast', args: [positive(1)] }], keepsArrivals: true };

export const CONCURRENCY: Operators = {
  switchMap: {
    model: (items, fn) => items.map(fn).slice(-1).flat(),
    samples: [
      reader([alone], Infinity),
      reader([{ ...alone, isFlaky: true }, perItem({ retry: RETRY })], Infinity, {
        variant: 'retried',
        callsBackLate: true,
      }),
      reader([alone, perItem({ signal, timeout: 100 * TICK, limiter: LIMITER, cost: COST })], Infinity, {
        variant: 'limited',
        callsBackLate: true,
      }),
      reader([failingAtFifth(alone), perItem({ onError: ON_ERROR })], Infinity, {
        variant: 'onError',
        absorbs: 'callback',
        model: (items) => (items.length === 5 ? [] : lastOnly(items)),
      }),
    ],
    random: [random.just(alone)],
    ...NEWEST_WINS,
    isLossy: true,
    isTimed: true,
  },
  through: { model: same, samples: [reader([TRANSFORM], 1)], random: [random.just(TRANSFORM)], isTimed: true },
  toReadableStream: {
    model: same,
    samples: [adapter([], ONE_EACH)],
    random: [],
    open: (stream, from) => from(stream),
    givesStream: true,
  },
  prefetch: {
    model: same,
    samples: [
      reader([positive(2)], 2),
      reader([positive(2), options({ onDiscard }, { onDiscard: BAD_HANDLERS })], 2, { variant: 'onDiscard' }),
    ],
    random: [random.size],
    passing: {
      prefetch: (chain) => chain.prefetch(3),
      'prefetch with onDiscard': (chain) => chain.prefetch(3, { onDiscard() {} }),
    },
  },
  latest: {
    model: lastOnly,
    samples: [reader([], Infinity)],
    random: [],
    ...NEWEST_WINS,
    passing: { latest: (chain) => chain.latest() },
  },
  merge: {
    model: (items, ...others) => items.concat(...others),
    samples: [reader([OTHER, TEENS], 1)],
    random: [],
    essence: inAnyOrder,
    byArrival: (arrivals) => arrivals.map(({ value }) => value),
    keepsArrivals: true,
    isTimed: true,
    passing: { merge: (chain) => chain.merge([]) },
  },
  batch: {
    model: chunks,
    samples: [
      adapter([positive(4), duration(TICK)], [4, ALL]),
      adapter([positive(3), duration(TICK), WEIGHTS], [3, 6, 6, 6, ALL], {
        variant: 'weights',
        model: (items, size, _, weights) => weighedChunks(items, size, weights),
      }),
    ],
    random: [random.size, forEver],
    keepsArrivals: true,
    isTimed: true,
    passing: { batch: (chain) => chain.batch(3, 10).flat() },
  },
  rateLimit: {
    model: same,
    samples: [talker([positive(2), duration(TICK)], ONE_EACH)],
    random: [forEver, random.constant(1)],
    passing: { rateLimit: (chain) => chain.rateLimit(1, 10) },
  },
  delay: {
    model: same,
    samples: [talker([duration(TICK)], ONE_EACH)],
    random: [random.constant(0)],
    passing: { delay: (chain) => chain.delay(10) },
  },
  debounce: {
    model: lastOnly,
    samples: [reader([duration(TICK)], Infinity)],
    random: [forEver],
    keepsArrivals: true,
    isTimed: true,
    passing: { debounce: (chain) => chain.debounce(10) },
  },
  timeout: {
    model: same,
    samples: [talker([duration(100 * TICK)], ONE_EACH)],
    random: [forEver],
    isTimed: true,
    passing: { timeout: (chain) => chain.timeout(3_600_000) },
  },
  abortOn: {
    model: same,
    samples: [talker([signal], ONE_EACH)],
    random: [random.just(signal)],
    isTimed: true,
    passing: { abortOn: (chain) => chain.abortOn(new AbortController().signal) },
  },
  progress: {
    model: same,
    samples: [talker([REPORT, { ...duration(TICK), isOptional: true }], ONE_EACH)],
    random: [random.just(REPORT), forEver],
    isTimed: true,
    passing: { progress: (chain) => chain.progress(() => {}, 3_600_000) },
  },
  combineLatest: {
    model: (...all) => (all.every((one) => one.length > 0) ? [all.map((one) => one.at(-1))] : []),
    samples: [reader([OTHER], 2)],
    random: [],
    ...NEWEST_WINS,
    byArrival(arrivals, count) {
      const latest = new Map();
      return arrivals.flatMap(({ from, value }) =>
        latest.set(from, value).size === count ? [Array.from({ length: count }, (_, n) => latest.get(n))] : [],
      );
    },
    isTimed: true,
    passing: { combineLatest: (chain) => chain.combineLatest().map(([value]) => value) },
  },
  takeUntil: {
    model: same,
    samples: [talker([signal], ONE_EACH)],
    random: [random.just(signal)],
    isTimed: true,
    endsOnAbort: true,
    passing: { takeUntil: (chain) => chain.takeUntil(new AbortController().signal) },
  },
  route: {
    model: (items, key) => new Map(groups(items, key).map(([id, group]) => [id, group.length])),
    samples: [
      consumer([key(isEven), COUNT_EACH], ALL),
      consumer([key(isEven), COUNT_EACH, CAPACITY], ALL, { variant: 'capacity' }),
      consumer([key(isEven), COUNT_EACH, MAX_OPEN], ALL, {
        variant: 'maxOpen',
        model: (items, key) => new Map(chunkBy(items, key).map((run) => [key(run[0]), run.length])),
      }),
      consumer([key(isEven), COUNT_EACH, IDLE_MS], ALL, { variant: 'idleMs', isTimed: true }),
    ],
    random: [random.key, random.just(COUNT_EACH)],
  },
  awaitClose: {
    model: same,
    // With no bound it would wait for ever beside the laws' idle sources, as it should.
    samples: [talker([{ ...duration(TICK), isOptional: true }], ONE_EACH)],
    random: [],
    passing: { awaitClose: (chain) => chain.awaitClose(10) },
  },
};

for (const operator of Object.values(CONCURRENCY)) operator.only = 'async';
