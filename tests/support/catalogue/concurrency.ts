// The adapters of concurrency and time, which only async chains have.
import { duration, expander, fresh, positive, signal, typeErrors } from '../parameters';
import { adapter, ALL, ONE_EACH, reader, talker, TICK, type Operators } from './entry';
import * as random from './random';
import { chunks, inAnyOrder, lastOnly, OTHER, same, TEENS } from './shared';

const TRANSFORM = fresh(
  () => new TransformStream(),
  typeErrors(undefined, {}, () => {}, new ReadableStream()),
);
const alone = expander(random.named('alone', (value) => [value]));
const forEver = random.constant(Infinity);
/** Only the last item is sure to come out. */
const NEWEST_WINS = { essence: lastOnly, after: [{ method: 'takeLast', args: [positive(1)] }], keepsArrivals: true };

export const CONCURRENCY: Operators = {
  switchMap: {
    model: (items, fn) => items.map(fn).slice(-1).flat(),
    samples: [reader([alone], Infinity)],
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
    samples: [reader([positive(2)], 2)],
    random: [random.size],
    passing: { prefetch: (chain) => chain.prefetch(3) },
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
    samples: [adapter([positive(4), duration(TICK)], [4, ALL])],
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
  awaitClose: {
    model: same,
    // With no bound it would wait for ever beside the laws' idle sources, as it should.
    samples: [talker([{ ...duration(TICK), isOptional: true }], ONE_EACH)],
    random: [],
    passing: { awaitClose: (chain) => chain.awaitClose(10) },
  },
};

for (const operator of Object.values(CONCURRENCY)) operator.only = 'async';
