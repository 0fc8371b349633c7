import fc from 'fast-check';
import { ADAPTERS, CONSUMERS, methodsOf, OPERATORS, type Call } from '../support/catalogue';
import { idle, inFakeTime, useFakeTime } from '../support/fakeTime';
import { ASYNC, ASYNC_READY, FLAVOURS, SYNC, type Flavour } from '../support/flavours';
import { DONE, pull, pullAll, raise } from '../support/outcomes';
import { plain } from '../support/parameters';
import { CALLBACK_ERROR, expectReleased } from '../support/probe';
import { forAll } from '../support/property';
import { randomCall, randomChain, randomItems } from '../support/randomCalls';
import { modelOf, Spies } from '../support/trial';

useFakeTime();

const SHARED_CONSUMERS = methodsOf(CONSUMERS, ({ only }) => !only);
const SHARED_ADAPTERS = methodsOf(ADAPTERS, ({ only }) => !only);
const FLUSHING = methodsOf(ADAPTERS, ({ edge }) => edge === 'flushes');
const INTERRUPTING = methodsOf(ADAPTERS, ({ edge }) => edge === 'interrupts');

const MIXES = [
  { mix: 'any adapters', methods: SHARED_ADAPTERS },
  { mix: 'flushing and stopping adapters', methods: [...FLUSHING, ...INTERRUPTING, ...INTERRUPTING] },
];

const build = (spies: Spies, input: unknown, calls: Call[]) =>
  calls.reduce((chain, call) => spies.apply(chain, call), input);
const model = (items: unknown[], calls: Call[]) => calls.reduce((input, call) => modelOf(input, call), items);

describe.each(MIXES)('random chains of $mix', ({ methods }) => {
  const scenario = fc.tuple(randomItems, randomChain(methods), randomCall(SHARED_CONSUMERS));

  test.each(FLAVOURS)('give what array code gives, $name', (flavour) =>
    forAll(scenario, 250, async ([items, adapters, consumer]) => {
      const start = (calls: Call[]) => build(new Spies(flavour), flavour.from(items), calls);
      expect(await pull(start(adapters))).toStrictEqual(model(items, adapters));
      expect(await start([...adapters, ...consumer])).toStrictEqual(model(items, [...adapters, ...consumer]));
    }),
  );

  const mishaps = fc.record({
    items: randomItems,
    calls: randomChain(methods),
    pulls: fc.nat(15),
    sourceFailsAt: fc.nat(20),
    callbackFailsAt: fc.nat(40),
    failsToClose: fc.boolean(),
  });
  type Mishaps = typeof mishaps extends fc.Arbitrary<infer T> ? T : never;

  /** Everything that can be seen of a run that may fail or be left early. `link` goes between the stages. */
  async function trace(flavour: Flavour, mishap: Mishaps, link = (chain: any) => chain) {
    const { items, calls, pulls, sourceFailsAt, callbackFailsAt, failsToClose } = mishap;
    const source = flavour.probe(items, { failsAt: sourceFailsAt, failsToClose });
    const spies = new Spies(flavour, {
      onCallback: () => spies.calls.length === callbackFailsAt && raise(CALLBACK_ERROR),
    });
    const chain = calls.reduce((input, call) => link(spies.apply(input, call)), flavour.from(source.iterator));
    const outcome = await pullAll(chain, pulls);
    const closing = await pullAll({ next: () => chain.return() });

    const probes = [source, ...spies.others];
    if (!calls.some(({ method }) => OPERATORS[method].leavesOpen)) expectReleased(...probes);
    return { outcome, closing, calls: spies.calls, uses: probes.map(({ reads, closes }) => ({ reads, closes })) };
  }

  test('fail and close as if each stage were an iterator of its own', () =>
    forAll(mishaps, 400, async (mishap) => {
      const opaque = (chain: any) => SYNC.from({ next: () => chain.next(), return: () => chain.return() });
      expect(await trace(SYNC, mishap)).toStrictEqual(await trace(SYNC, mishap, opaque));
    }));

  test('read, call back, fail and close alike when sync and async', () =>
    forAll(mishaps, 250, async (mishap) => {
      const expected = await trace(SYNC, mishap);
      expect(await trace(ASYNC_READY, mishap)).toStrictEqual(expected);
      expect(await trace(ASYNC, mishap)).toStrictEqual(expected);
    }));
});

describe('random chains with operators of concurrency and time', () => {
  const pooled = methodsOf(ADAPTERS, ({ pooled }) => pooled);
  const asyncOnly = methodsOf(ADAPTERS, ({ only }) => only === 'async');
  // What a view or a cache reads from is left open, so its timers would run on.
  const closing = methodsOf(ADAPTERS, ({ only, leavesOpen }) => only !== 'sync' && !leavesOpen);
  const chains = fc
    .tuple(randomChain([...closing, ...asyncOnly, ...asyncOnly, ...pooled, ...pooled]), fc.integer({ min: 1, max: 3 }))
    .map(([calls, concurrency]) =>
      calls.map((call) =>
        pooled.includes(call.method) ? { ...call, args: [...call.args, plain({ concurrency })] } : call,
      ),
    );

  test('give what array code gives', () =>
    forAll(fc.tuple(randomItems, chains, randomCall(methodsOf(CONSUMERS))), 250, ([items, adapters, consumer]) =>
      inFakeTime(async () => {
        const source = ASYNC.probe(items);
        const spies = new Spies(ASYNC);
        const chain = build(spies, ASYNC.from(source.iterator), adapters);
        expect(await build(spies, chain, consumer)).toStrictEqual(model(items, [...adapters, ...consumer]));
        await chain.return();
        expectReleased(source, ...spies.others);
      }),
    ));

  test('release everything and call nothing more, whenever they are closed and whatever has failed', () => {
    const moments = fc.record({
      pulls: fc.nat(6),
      ticks: fc.nat(40),
      failsAt: fc.nat(20),
      callbackFailsAt: fc.nat(30),
    });
    return forAll(
      fc.tuple(randomItems, chains, moments),
      400,
      ([items, calls, { pulls, ticks, failsAt, callbackFailsAt }]) =>
        inFakeTime(async () => {
          const source = ASYNC.probe(items, { failsAt, closesSlowly: true });
          const spies = new Spies(ASYNC, {
            onCallback: ({ of }) => !of.isCalledAtEnd && spies.workDone === callbackFailsAt && raise(CALLBACK_ERROR),
          });
          const chain = build(spies, ASYNC.from(source.iterator), calls);
          const answers = Promise.allSettled(Array.from({ length: pulls }, () => chain.next()));
          for (let tick = 0; tick < ticks; tick++) await undefined;

          const closed = chain.return();
          const callsAtClose = spies.workDone;
          await Promise.all([closed, answers, idle()]);
          expect([await chain.next(), spies.workDone]).toStrictEqual([DONE, callsAtClose]);
          expectReleased(source, ...spies.others);
        }),
    );
  });
});

test('random chains give the same across toAsyncIterator', () =>
  forAll(
    fc.tuple(randomItems, randomChain(SHARED_ADAPTERS, 3), randomChain(SHARED_ADAPTERS, 3)),
    100,
    async ([items, before, after]) => {
      const chain = build(new Spies(ASYNC), build(new Spies(SYNC), SYNC.from(items), before).toAsyncIterator(), after);
      expect(await chain.toArray()).toStrictEqual(model(items, [...before, ...after]));
    },
  ));
