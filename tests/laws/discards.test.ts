// With `onDiscard`, every value that a step makes or accepts is delivered or discarded, exactly once. The chains are random,
// and so is the order of their reads, callbacks, pushes, timers and stops.
// To search further: SEED=7 RUNS=20000 npx jest tests/laws/discards
import fc from 'fast-check';
import { aiter } from '../../src';
import { upTo } from '../concurrency/support/sources';
import { World } from '../concurrency/support/world';
import { useFakeTime, watch } from '../support/fakeTime';
import { raise } from '../support/outcomes';

useFakeTime();

const settings = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 150) };
jest.setTimeout(settings.numRuns * 200);

const timing = fc.constantFrom('scheduled', 'scheduled', 'microtask', 'sync');
const maybe = <T>(...values: T[]) => fc.constantFrom(undefined, undefined, ...values);

/** What one step did with its values. */
class Account {
  readonly made: unknown[] = [];
  readonly spent: unknown[] = [];
  releasing = 0;

  constructor(
    readonly world: World,
    readonly plan,
  ) {}

  readonly make = (value: unknown) => (this.made.push(value), value);
  readonly deliver = (value: unknown) => void this.spent.push(value);
  readonly onDiscard = (value: unknown) => {
    this.spent.push(value);
    this.releasing++;
    return this.world.later(this.plan.release, 'release', () => this.releasing--);
  };
}

const stepPlan = fc.record({
  kind: fc.constantFrom('map', 'map', 'prefetch', 'channel'),
  /** What follows the step. */
  next: fc.constantFrom('nothing', 'nothing', 'take', 'delay', 'batch', 'merge', 'flatMap', 'catch', 'asyncTap'),
  n: fc.integer({ min: 1, max: 4 }),
  bad: fc.nat(12),
  timing,
  release: timing,
  takesSignal: fc.boolean(),
  hasSignalOption: fc.boolean(),
  overflow: fc.constantFrom('wait', 'drop-oldest', 'drop-newest', 'error'),
  options: fc.record({
    ordered: fc.boolean(),
    buffer: fc.nat(2),
    timeout: maybe(5),
    retry: maybe({ times: 1, delay: 1 }),
    serialBy: maybe((n) => n % 2),
  }),
  onFailure: maybe('onError', 'recover'),
});

/** Each adds a step that takes `onDiscard`. The last callback before it, and the first after it, keep the account. */
const STEPS = {
  map(chain, { world, plan, make, made, onDiscard }: Account, signal: AbortSignal) {
    const fresh = () => make(made.length);
    const fn = (index) => world.later(plan.timing, 'make', () => (index === plan.bad ? raise('bad') : fresh()));
    return chain.map(plan.takesSignal ? (_, index, signal) => signal && fn(index) : (_, index) => fn(index), {
      ...plan.options,
      ...(plan.onFailure && { [plan.onFailure]: plan.onFailure === 'recover' ? fresh : () => {} }),
      concurrency: plan.n,
      signal: plan.hasSignalOption ? signal : undefined,
      onDiscard,
    });
  },
  prefetch: (chain, { world, plan, make, made, onDiscard }: Account) =>
    chain.map(() => world.later(plan.timing, 'make', () => make(made.length))).prefetch(plan.n, { onDiscard }),
  /** The channel takes the place of the chain so far, which is closed with it. */
  channel(chain, { world, plan, make, onDiscard }: Account) {
    const [writer, items] = aiter.channel({ capacity: plan.n, overflow: plan.overflow, onDiscard });
    for (const n of upTo(6)) world.later('scheduled', 'push', () => void writer.push(n).then((ok) => ok && make(n)));
    world.later('scheduled', 'end', () => (plan.bad < 4 ? writer.fail('bad') : writer.close()));
    return { items, rest: chain };
  },
};

const NEXT = {
  nothing: (chain) => chain,
  take: (chain, { n }) => chain.take(n),
  delay: (chain) => chain.delay(3),
  batch: (chain, { n }) => chain.batch(n, 5).flat(),
  merge: (chain) => chain.merge([0, 1]),
  flatMap: (chain, { n }) => aiter([chain]).flatMap((inner) => inner, { concurrency: n }),
  catch: (chain) => chain.catch(() => [0]),
  asyncTap: (chain, { timing }, world) => chain.tap(() => world.later(timing, 'tap', () => {})),
};

function build(world: World, source, plans, signal: AbortSignal) {
  const accounts = plans.map((plan) => new Account(world, plan));
  const chain = accounts.reduce(
    (input, account: Account) => {
      const { plan, deliver } = account;
      const step = STEPS[plan.kind](input, account, signal);
      const counted = plan.kind === 'channel' ? step.items.tap(deliver).merge(step.rest) : step.tap(deliver);
      return NEXT[plan.next](counted, plan, world);
    },
    aiter(world.source(source)),
  );
  return { accounts, chain };
}

type Read = (chain, limit: number, signal: AbortSignal, world: World) => Promise<unknown>;

/** The stops, and whether each waits for `onDiscard`. */
const STOPS: [string, Read, boolean][] = [
  ['the end or an error', (chain) => chain.count(), true],
  ['an early exit', (chain, limit) => chain.nth(limit), true],
  ["the consumer's error", (chain, limit) => chain.forEach((_, index) => index === limit && raise('stop')), true],
  ['takeUntil', (chain, _, signal) => chain.takeUntil(signal).count(), true],
  ['a signal option', (chain, _, signal) => chain.forEach(() => {}, { signal }), true],
  ['abortOn', (chain, _, signal) => chain.abortOn(signal).count(), false],
  ['timeout', (chain) => chain.timeout(4).count(), false],
  [
    'return() at any moment',
    (chain, _, __, world) => Promise.all([world.later('scheduled', 'return', () => chain.return()), chain.count()]),
    false,
  ],
];

const scenario = fc.record({
  source: fc.record({ length: fc.nat(8), fails: fc.boolean(), timing }),
  plans: fc.array(stepPlan, { minLength: 1, maxLength: 3 }),
  limit: fc.nat(4),
});

test.each(STOPS)('after %s, each value has been delivered or discarded once', (_, read, waits) =>
  fc.assert(
    fc.asyncProperty(fc.scheduler(), scenario, async (scheduler, { source, plans, limit }) => {
      jest.clearAllTimers();
      const world = new World(scheduler);
      const controller = new AbortController();
      world.later('scheduled', 'abort', () => controller.abort('abort'));
      const { accounts, chain } = build(world, source, plans, controller.signal);
      // The result of an attempt that timed out, or of a read in flight, may come at any time.
      const awaited = accounts.filter(
        ({ plan }) => waits && !plan.options.timeout && !(plan.kind === 'prefetch' && plan.timing !== 'sync'),
      );
      const ending = read(chain, limit, controller.signal, world).catch(() => {});
      const releasing = watch(ending.then(() => awaited.filter((account) => account.releasing > 0).length));
      await world.run();

      expect(releasing).toMatchObject({ value: 0 });
      for (const { made, spent } of accounts) expect(spent.sort()).toStrictEqual(made.sort());
      expect(world.breaches).toStrictEqual([]);
    }),
    settings,
  ),
);
