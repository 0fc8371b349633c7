// Every shape of chain that reads ahead, and every way to stop it. The source gives one item and then stalls.
import { PassThrough } from 'node:stream';
import { aiter, type HAsyncIterator } from 'hiterator';

export type Chain = HAsyncIterator<any>;

/** How a stop and the test keep in step. */
export interface Cues {
  /** Resolves once the read of the second item is in flight. */
  stalled(): Promise<unknown>;
  /** The chain is about to stop. */
  stopping?(): void;
}

interface Plan {
  /** The consumer's callback. It gives true to exit. */
  step(item: unknown, index: number, signal?: AbortSignal): unknown;
  options?: { signal?: AbortSignal; timeout?: number };
  guard?(chain: Chain): Chain;
}

interface Stop {
  plan(cues: Cues): Plan;
  /** The name of the error that comes out, if any. */
  error?: string;
  waits: boolean;
}

const named = (name: string) => Object.assign(new Error(name), { name });

const onceStalled = (cues: Cues, act: () => unknown) => async () => {
  await cues.stalled();
  cues.stopping?.();
  return act();
};

/** A busy machine may be slow to connect, and MongoDB's driver leaks a cursor that is closed while it is being opened. */
function timeOutAfterFirstItem(chain: Chain): Chain {
  const items = chain.peekable();
  return aiter.defer(() => items.peek().then(() => items.timeout(100)));
}

const STOPS: Record<string, Stop> = {
  'an early exit': { waits: true, plan: (cues) => ({ step: onceStalled(cues, () => true) }) },
  'an error': {
    waits: true,
    error: 'Failure',
    plan: (cues) => ({ step: onceStalled(cues, () => Promise.reject(named('Failure'))) }),
  },
  'the signal option': {
    waits: true,
    error: 'Reason',
    plan(cues) {
      const controller = new AbortController();
      const step = onceStalled(cues, () => controller.abort(named('Reason')));
      return { step, options: { signal: controller.signal } };
    },
  },
  'the timeout option': {
    waits: true,
    error: 'TimeoutError',
    plan: (cues) => ({
      step: (_item, _index, signal) => new Promise(() => signal!.addEventListener('abort', () => cues.stopping?.())),
      options: { timeout: 30 },
    }),
  },
  'timeout()': {
    waits: false,
    error: 'TimeoutError',
    plan: () => ({ step: () => false, guard: timeOutAfterFirstItem }),
  },
};

interface Shape {
  run(items: Chain, plan: Required<Omit<Plan, 'options'>> & Plan): Promise<unknown>;
  /** It closes its source by a `return()` while a `next()` is pending, which waits for nothing. */
  neverWaits?: boolean;
  cannotExit?: boolean;
  /** A web stream cuts it in two, and `awaitClose` cannot reach across that. */
  isSplit?: boolean;
}

const adapter = (build: (items: Chain) => Chain): Shape => ({
  run(items, { step, options, guard }) {
    const chain = guard(build(items));
    return options ? chain.forEach(step, options) : chain.some(step);
  },
});

const consumer = (method: string): Shape => ({
  run(items, { step, options, guard }) {
    const test = method === 'every' ? async (...args: Parameters<Plan['step']>) => !(await step(...args)) : step;
    return guard(items)[method](test, { concurrency: 2, ...options });
  },
});

const same = async (item: unknown) => item;
const two = { concurrency: 2 };
const mergeAll = ([first, ...others]: Chain[]) => first.merge(...others);

const SHAPES: Record<string, Shape> = {
  'map with concurrency': adapter((items) => items.map(same, two)),
  'map out of order': adapter((items) => items.map(same, { ...two, ordered: false })),
  'map with retry': adapter((items) => items.map(same, { retry: 1 })),
  'map with serialBy': adapter((items) => items.map(same, { ...two, serialBy: () => 0 })),
  mapSettled: adapter((items) => items.mapSettled(same, two)),
  filter: adapter((items) => items.filter(same, two)),
  filterMap: adapter((items) => items.filterMap(same, two)),
  tap: adapter((items) => items.tap(same, two)),
  'flatMap over it': adapter((items) => items.flatMap((item) => [item], two)),
  'flatMap into it': adapter((items) => aiter([0]).flatMap(() => items, two)),
  'switchMap over it': adapter((items) => items.switchMap((item) => [item])),
  'switchMap into it': adapter((items) => aiter([0]).switchMap(() => items)),
  prefetch: adapter((items) => items.prefetch(1)),
  latest: adapter((items) => items.latest()),
  batch: adapter((items) => items.batch(10, 1)),
  debounce: adapter((items) => items.debounce(1)),
  merge: adapter((items) => items.merge(aiter.channel()[1])),
  combineLatest: adapter((items) => items.combineLatest([0])),
  'takeUntil after prefetch': adapter((items) => items.prefetch(1).takeUntil(new AbortController().signal)),
  'progress after prefetch': adapter((items) => items.prefetch(1).progress(() => {}, 5)),
  'through a Node stream': adapter((items) => items.through(new PassThrough({ objectMode: true }))),
  'through a web stream': adapter((items) => items.through(new TransformStream())),
  tee: adapter((items) => mergeAll(items.tee())),
  'tee with a capacity': adapter((items) => mergeAll(items.tee(2, { capacity: 2 }))),
  'toReadableStream after prefetch': {
    ...adapter((items) => aiter(items.prefetch(1).toReadableStream())),
    isSplit: true,
  },
  'toReadableStream into a pipe': {
    ...adapter((items) => aiter(items.toReadableStream().pipeThrough(new TransformStream()))),
    isSplit: true,
    neverWaits: true,
  },
  forEach: { ...consumer('forEach'), cannotExit: true },
  find: consumer('find'),
  some: consumer('some'),
  every: consumer('every'),
  route: {
    // A key that exits leaves the source to the others, so only a failure stops it.
    cannotExit: true,
    run: (items, { step, options, guard }) =>
      guard(items).route(
        () => 0,
        (group) => group.forEach(step, options),
      ),
  },
};

export interface Case {
  title: string;
  /** Whether this stop waits for clean-up, and so heeds `awaitClose`. */
  waits: boolean;
  isSplit?: boolean;
  /** Reads `items`, stops, and checks the outcome. `last` goes before the consumer, unless the stop puts its own there. */
  run(items: Chain, cues: Cues, last?: (chain: Chain) => Chain): Promise<void>;
}

export const CASES: Case[] = Object.entries(SHAPES).flatMap(([shapeName, shape]) =>
  Object.entries(STOPS)
    .filter(([, stop]) => stop.error || !shape.cannotExit)
    .map(([stopName, stop]) => ({
      title: `${shapeName}, stopped by ${stopName}`,
      waits: stop.waits && !shape.neverWaits,
      isSplit: shape.isSplit,
      async run(items, cues, last = (chain) => chain) {
        const running = shape.run(items, { guard: last, ...stop.plan(cues) });
        if (stop.error) await expect(running).rejects.toMatchObject({ name: stop.error });
        else await running;
      },
    })),
);
