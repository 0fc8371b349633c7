import { ADAPTERS, CATALOGUE } from '../support/catalogue';
import { idle, useFakeTime } from '../support/fakeTime';
import { ASYNC, BOTH } from '../support/flavours';
import { DONE, errorOf, item, pull, raise } from '../support/outcomes';
import { CALLBACK_ERROR, CLOSE_ERROR } from '../support/probe';
import { law, type Trial } from '../support/trial';

useFakeTime();

const WAYS_OUT: Record<string, (chain: any) => unknown> = {
  'return()': async (chain) => expect(await chain.return('bye')).toStrictEqual({ value: 'bye', done: true }),
  'two return() calls at once': (chain) => Promise.all([chain.return(), chain.return()]),
  'throw()': async (chain) => expect(await errorOf(() => chain.throw(CALLBACK_ERROR))).toBe(CALLBACK_ERROR),
  disposal: (chain) => (chain[Symbol.asyncDispose] ?? chain[Symbol.dispose]).call(chain),
  'return() on a later adapter': (chain) => chain.map(String).return(),
  'take(0)': (chain) => chain.take(0).toArray(),
  'first()': (chain) => chain.first(),
  'leaving a loop': async (chain) => {
    for await (const value of chain) return value;
  },
  'an error in a later callback': (chain) => errorOf(() => chain.chain([0]).forEach(() => raise(CALLBACK_ERROR))),
};

const closable = ADAPTERS.filter(({ staysOpen }) => !staysOpen);
const closers = ADAPTERS.filter(({ leavesOpen }) => !leavesOpen);

async function startAndPull(run: Trial, pulls: number): Promise<any> {
  const chain = run.start();
  await pull(chain, pulls);
  await idle();
  return chain;
}

for (const [way, leave] of Object.entries(WAYS_OUT)) {
  law(
    `closes each source once on ${way}, and stays done`,
    closable,
    async (trial) => {
      for (const pulls of [0, 1, 3]) {
        const run = trial();
        const chain = await startAndPull(run, pulls);
        await leave(chain);
        const calls = run.calls.length;
        expect([await chain.next(), await chain.toArray(), await chain.return()]).toStrictEqual([DONE, [], DONE]);
        await idle();
        run.expectReleased();
        expect(run.calls).toHaveLength(calls);
      }
    },
    BOTH,
  );
}

law('running to the end closes just the sources that did not finish', CATALOGUE, async (trial) => {
  const run = trial();
  await run.run();
  run.expectReleased();
});

law(
  'the same holds with stages before the method',
  CATALOGUE,
  async (trial) => {
    const run = trial();
    run.input = run.input.drop(0);
    await (run.entry.isConsumer ? run.start() : run.start().first());
    run.expectReleased();
  },
  BOTH,
);

law(
  'stays done after finishing, even if the source would go on',
  ADAPTERS.filter(({ isEndless }) => !isEndless),
  async (trial, entry) => {
    const items = [...entry.items];
    const run = trial({ items, source: { cannotClose: true } });
    const chain = run.start();
    await pull(chain);
    items.push(...entry.items);
    expect([await chain.next(), await chain.toArray()]).toStrictEqual([DONE, []]);
    expect(run.source.lateReads).toBe(0);
  },
  BOTH,
);

law(
  'reads nothing once closed, even from sources that cannot be closed',
  closable.filter(({ isBareWrapper }) => !isBareWrapper),
  async (trial) => {
    const run = trial({ source: { cannotClose: true }, others: { cannotClose: true } });
    const chain = run.start();
    let readsAtClose: number[] = [];
    // Closed along with the chain, it notes the moment.
    const witness = { next: () => item(0), return: () => (readsAtClose = run.probes.map(({ reads }) => reads)) };
    await chain.chain(witness).first();
    await idle();
    expect(await chain.next()).toStrictEqual(DONE);
    expect(run.probes.map(({ reads }) => reads)).toStrictEqual(readsAtClose);
  },
);

law(
  'a view as the input stays open when the chain on it is closed',
  ADAPTERS,
  async (trial, entry) => {
    const run = trial();
    run.input = run.input.byRef();
    await run.start().return();
    expect(await run.input.toArray()).toStrictEqual(entry.items);
  },
  BOTH,
);

law(
  'a failure to close is reported, and the other sources are closed all the same',
  closers,
  async (trial) => {
    const run = trial({ source: { failsToClose: true }, others: { failsToClose: true } });
    const chain = run.start();
    expect(await errorOf(() => chain.return())).toBe(CLOSE_ERROR);
    expect([await chain.next(), await chain.return()]).toStrictEqual([DONE, DONE]);
    run.expectReleased();
  },
  BOTH,
);

law(
  'an early exit reports a failure to close',
  CATALOGUE.filter(({ isConsumer, leavesOpen, reads, items }) => isConsumer && !leavesOpen && reads[0] <= items.length),
  async (trial) => {
    const run = trial({ source: { failsToClose: true } });
    expect(await errorOf(() => run.run())).toBe(CLOSE_ERROR);
    run.expectReleased();
  },
  BOTH,
);

law(
  'return() says done, whatever the sources say to theirs',
  closable.filter(({ isBareWrapper }) => !isBareWrapper),
  async (trial, _, flavour) => {
    const run = trial();
    run.input = flavour.from({ ...run.source.iterator, return: () => ({ value: 'not yet', done: false }) });
    expect(await run.start().return('bye')).toStrictEqual({ value: 'bye', done: true });
  },
  BOTH,
);

law(
  'return() waits until the sources are closed',
  closers,
  async (trial) => {
    for (const pulls of [0, 1]) {
      const run = trial({ source: { closesSlowly: true }, others: { closesSlowly: true } });
      const chain = await startAndPull(run, pulls);
      await chain.return();
      for (const probe of run.probes) expect(probe.hasFinishedClosing).toBe(!probe.isSpent);
    }
  },
  [ASYNC],
);

law(
  'return() ends a pending next() and closes a source that never answers',
  ADAPTERS.filter(({ reads }) => reads[0] !== 0),
  async (trial) => {
    const run = trial({ source: { stallsAt: 0 }, others: { stallsAt: 0 } });
    const chain = run.start();
    const pending = [chain.next(), chain.next()];
    await idle();
    await chain.return();
    expect(await Promise.all(pending)).toStrictEqual([DONE, DONE]);
    run.expectReleased();
  },
  [ASYNC],
);

law(
  'return() leaves nothing open, whenever it comes during a pull',
  ADAPTERS,
  async (trial, entry) => {
    for (let ticks = 0; ticks < 8; ticks++) {
      // With this many items no source ends, which would race with closing it.
      const run = trial({ items: Array(9).fill(entry.items).flat() });
      const chain = run.start();
      const pending = chain.next();
      for (let tick = 0; tick < ticks; tick++) await undefined;
      await Promise.all([pending, chain.return()]);
      await idle();
      expect(await chain.next()).toStrictEqual(DONE);
      run.expectReleased();
    }
  },
  [ASYNC],
);
