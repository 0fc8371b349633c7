// Random chains, with their reads, callbacks, closes and timers settled in random orders.
// To search further: SEED=7 RUNS=20000 npx jest tests/concurrency/scheduler
import fc from 'fast-check';
import { aiter } from '../../src';
import { useFakeTime, watch } from '../support/fakeTime';
import { upTo } from './support/sources';
import { World } from './support/world';

useFakeTime();

const settings = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 300) };
jest.setTimeout(settings.numRuns * 100);

const timing = fc.constantFrom('scheduled', 'scheduled', 'microtask', 'sync');
const sourcePlan = fc.record({ length: fc.nat(7), fails: fc.boolean(), timing });

/** What a chain gives: its items, then perhaps an error. */
interface Result {
  items: number[];
  error?: unknown;
}

const failOn = (bad) => (value) => {
  if (value === bad) throw `callback failed on ${bad}`;
  return value;
};
const isKept = (value) => value % 3 !== 1;

function pooled(method, fn, ordered) {
  return (chain, { timing, n, buffer, bad }, world) =>
    chain[method](world.callback(timing, n, fn(bad)), { concurrency: n, buffer, ordered });
}

const same = (input: Result) => input;

function upToFailure(input: Result, { bad }): Result {
  const at = input.items.indexOf(bad);
  return at < 0 ? input : { items: input.items.slice(0, at), error: `callback failed on ${bad}` };
}

/** Each step as the library does it and, if the order of events cannot change its result, as plain array code does. */
const steps: Record<string, [build: (chain, plan, world: World) => any, model?: (input: Result, plan) => Result]> = {
  map: [pooled('map', failOn, true), upToFailure],
  filter: [pooled('filter', () => isKept, true), (input) => ({ ...input, items: input.items.filter(isKept) })],
  mapSettled: [
    (chain, plan, world) => pooled('mapSettled', failOn, true)(chain, plan, world).filterMap(({ value }) => value),
    (input, { bad }) => ({ ...input, items: input.items.filter((value) => value !== bad) }),
  ],
  serialMap: [(chain, { timing, bad }, world) => chain.map(world.callback(timing, 1, failOn(bad))), upToFailure],
  take: [
    (chain, { n }) => chain.take(n),
    (input, { n }) => (input.items.length < n ? input : { items: input.items.slice(0, n) }),
  ],
  flatMap: [
    (chain, { timing }, world) => chain.flatMap((value) => world.source({ length: 1, fails: false, timing }, value)),
    same,
  ],
  catch: [(chain) => chain.catch(() => []), ({ items }) => ({ items })],
  prefetch: [(chain, { n }) => chain.prefetch(n), same],
  batch: [(chain, { n }) => chain.batch(n, 5).flat(), same],
  rateLimit: [(chain, { n }) => chain.rateLimit(n, 5), same],
  delay: [(chain) => chain.delay(5), same],
  guards: [(chain) => chain.timeout(Infinity).abortOn(new AbortController().signal), same],
  mergeNothing: [(chain) => chain.merge([]), same],
  unorderedMap: [pooled('map', failOn, false)],
  merge: [(chain, { other }, world) => chain.merge(world.source(other, 100))],
  zip: [(chain, { other }, world) => chain.zip(world.source(other, 100)).map(([value]) => value)],
  teeAndMerge: [(chain) => chain.tee().reduce((left, right) => left.merge(right))],
  latest: [(chain) => chain.latest()],
  debounce: [(chain) => chain.debounce(5)],
};

function chainPlan(names: string[]) {
  const n = fc.integer({ min: 1, max: 4 });
  const step = fc.record({
    name: fc.constantFrom(...names),
    timing,
    n,
    buffer: fc.nat(2),
    bad: fc.nat(14),
    other: sourcePlan,
  });
  return fc.record({ source: sourcePlan, steps: fc.array(step, { minLength: 1, maxLength: 4 }) });
}

const anyChain = chainPlan(Object.keys(steps));
const orderedChain = chainPlan(Object.keys(steps).filter((name) => steps[name][1]));

const build = (plan, world: World) =>
  plan.steps.reduce((chain, step) => steps[step.name][0](chain, step, world), aiter(world.source(plan.source)));

/** Reads like a consumer who takes time over each item, and leaves after `limit` of them. */
async function consume(chain, world: World, timing, limit = Infinity): Promise<Result> {
  const items: number[] = [];
  try {
    for await (const value of chain) {
      if (items.push(value) >= limit) break;
      await world.later(timing, 'consume', () => {});
    }
    return { items };
  } catch (error) {
    return { items, error };
  }
}

/** Notes what is still going on at the moment when `ending` settles. */
function leftovers(world: World, ending: Promise<unknown>) {
  return ending.then(() => {
    world.hasStopped = true;
    return {
      timers: jest.getTimerCount(),
      running: world.running.size,
      unaborted: [...world.running].filter((signal) => !signal.aborted).length,
      open: world.countOpen(),
      closing: world.sources.filter(({ isClosing }) => isClosing).length,
    };
  });
}

const NOTHING_LEFT = { timers: 0, running: 0, unaborted: 0, open: 0, closing: 0 };

/** Checks a property, and that no source or callback was misused on the way. */
function check(arbitraries: fc.Arbitrary<any>[], property: (world: World, ...values: any[]) => Promise<void>) {
  const run = async (scheduler, values) => {
    jest.clearAllTimers();
    const world = new World(scheduler);
    await property(world, ...values);
    expect(world.breaches).toEqual([]);
  };
  return fc.assert(fc.asyncProperty(fc.scheduler(), fc.tuple(...arbitraries), run), settings);
}

const expected = ({ source, steps: plans }): Result =>
  plans.reduce((input, step) => steps[step.name][1]!(input, step), {
    items: upTo(source.length),
    error: source.fails ? 'source failed' : undefined,
  });

test('an ordered chain gives what plain array code gives', () =>
  check([orderedChain, timing], async (world, plan, timing) => {
    const result = watch(consume(build(plan, world), world, timing));
    await world.run();
    expect(result.value).toEqual(expected(plan));
  }));

test('overlapping next() calls get the same, in order', () =>
  check([orderedChain], async (world, plan) => {
    const chain = build(plan, world);
    const answers = upTo(10).map(() => watch(chain.next()));
    await world.run();
    const { items, error } = expected(plan);
    const events = error ? [...items, error] : items;
    const seen = answers.map(({ value, reason }) => reason ?? (value.done ? 'done' : value.value));
    expect(seen).toEqual(upTo(10).map((index) => events[index] ?? 'done'));
  }));

test('merge gives every item once, each source in its own order', () =>
  check([fc.array(sourcePlan, { maxLength: 4 }), timing], async (world, plans, timing) => {
    const sources = plans.map((plan, at) => world.source({ ...plan, fails: false }, at * 100));
    const result = watch(consume(aiter([]).merge(...sources), world, timing));
    await world.run();
    const bySource = result.value.items.sort((a, b) => Math.floor(a / 100) - Math.floor(b / 100));
    expect(bySource).toEqual(plans.flatMap(({ length }, at) => upTo(length).map((n) => at * 100 + n)));
  }));

test('an unordered map gives results in the order that they finish', () =>
  check([sourcePlan, fc.integer({ min: 1, max: 4 }), timing], async (world, plan, concurrency, timing) => {
    const finished: number[] = [];
    const callback = world.callback('scheduled', concurrency, (value) => (finished.push(value), value));
    // It takes no signal, so it still delivers after the source has failed.
    const fn = (value, index) => callback(value, index);
    const result = watch(consume(aiter(world.source(plan)).map(fn, { concurrency, ordered: false }), world, timing));
    await world.run();
    expect(result.value).toEqual({ items: finished, error: plan.fails ? 'source failed' : undefined });
    expect(finished).toHaveLength(plan.length);
  }));

test('a channel delivers just the items whose push said so, in order', () =>
  check(
    [fc.constantFrom('wait', 'drop-newest', 'error'), fc.integer({ min: 1, max: 3 })],
    async (world, overflow, capacity) => {
      const [writer, items] = aiter.channel({ capacity, overflow });
      const pushes: [number, Promise<boolean>][] = [];
      for (const n of upTo(8)) world.later('scheduled', `push ${n}`, () => pushes.push([n, writer.push(n)]));
      world.later('scheduled', 'close', writer.close);
      const result = watch(consume(items, world, 'scheduled'));
      await world.run();
      const wasQueued = await Promise.all(pushes.map(([, push]) => push));
      expect(result.value.items).toEqual(pushes.filter((_, at) => wasQueued[at]).map(([n]) => n));
    },
  ));

test('nothing outlives a loop that ends, fails or breaks', () =>
  check([anyChain, timing, fc.integer({ min: 1, max: 8 })], async (world, plan, timing, limit) => {
    const left = watch(leftovers(world, consume(build(plan, world), world, timing, limit)));
    await world.run();
    expect(left.value).toEqual(NOTHING_LEFT);
  }));

test('nothing outlives a concurrent forEach', () =>
  check([anyChain, timing, fc.nat(8)], async (world, plan, timing, bad) => {
    const done = build(plan, world).forEach(world.callback(timing, 3, failOn(bad)), { concurrency: 3 });
    const left = watch(
      leftovers(
        world,
        done.catch(() => {}),
      ),
    );
    await world.run();
    expect(left.value).toEqual(NOTHING_LEFT);
  }));

const interruptions = {
  'return()'(chain, world: World) {
    world.later('scheduled', 'return', () => chain.return());
    return chain;
  },
  abortOn(chain, world: World) {
    const controller = new AbortController();
    world.later('scheduled', 'abort', () => controller.abort());
    return chain.abortOn(controller.signal);
  },
  timeout: (chain) => chain.timeout(7),
};

test.each(Object.entries(interruptions))('%s at any moment aborts and closes everything', (_, interrupt) =>
  check([anyChain, timing], async (world, plan, timing) => {
    const left = watch(leftovers(world, consume(interrupt(build(plan, world), world), world, timing)));
    await world.run();
    expect(left.value).toMatchObject({ timers: 0, unaborted: 0 });
    expect(world.countOpen()).toBe(0);
    // A close that was already under way releases flatMap's outer source only after its inner one.
    if (plan.steps.every(({ name }) => name !== 'flatMap')) expect(left.value.open).toBe(0);
  }),
);
