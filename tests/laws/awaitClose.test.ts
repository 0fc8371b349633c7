// Behind `awaitClose`, a stop that waits has waited for the reads in flight, and for the clean-up queued behind them.
import { aiter } from '../../src';
import { ADAPTERS, CONSUMERS, ALL_SOURCES, TICK, type Entry } from '../support/catalogue';
import { idle, useFakeTime } from '../support/fakeTime';
import { SLOW } from '../support/flavours';
import { errorOf, raise } from '../support/outcomes';
import { CALLBACK_ERROR, CLOSE_ERROR, type Probe } from '../support/probe';
import { callbacksOf, givesSource, law, provoking, takesSources, type Trial } from '../support/trial';

useFakeTime();

const SLOW_TO_CLOSE = { source: { closesSlowly: true }, others: { closesSlowly: true } };

/** Each reads an item at least, and then stops the chain in a way that waits. */
const STOPS: Record<string, (chain: any) => Promise<unknown>> = {
  'first()': (chain) => chain.first(),
  'take()': (chain) => chain.take(2).toArray(),
  'leaving a loop': async (chain) => {
    for await (const value of chain) return value;
  },
  'return() between pulls': async (chain) => {
    await chain.next();
    await idle(TICK / 2);
    await chain.return();
  },
  'an error in a later callback': (chain) => errorOf(() => chain.chain([0]).forEach(() => raise(CALLBACK_ERROR))),
  'a signal option': (chain) => {
    const controller = new AbortController();
    void idle(2 * TICK).then(() => controller.abort());
    return errorOf(() => chain.chain(new Promise(() => {})).forEach(() => {}, { signal: controller.signal }));
  },
};

/** A slow probe finishes closing only after its read in flight. */
const stillBusy = (probes: Probe[]) =>
  [...probes.keys()].filter((n) => !probes[n].isSpent && !probes[n].hasFinishedClosing);

/** Cancelling a web stream that is being read is a `return()` during a `next()`, which waits for nothing. */
const closers = ADAPTERS.filter(({ leavesOpen, givesStream }) => !leavesOpen && !givesStream);
const opensSources = (entry: Entry) => callbacksOf(entry).some(givesSource);

/** Where `awaitClose` stands. The `prefetch` sees to it that a read is in flight, whatever the entry does. */
const PLACES: Record<string, [Entry[], (run: Trial) => any, (run: Trial) => Probe[]]> = {
  after: [
    [...closers, ...ALL_SOURCES.filter(opensSources)],
    (run) => {
      if (!run.entry.isSource) run.input = run.input.prefetch(1);
      return run.start().prefetch(1).awaitClose();
    },
    (run) => run.probes,
  ],
  'right after': [
    closers.filter(({ only }) => only === 'async'),
    (run) => run.start().awaitClose(),
    (run) => run.probes,
  ],
  before: [
    closers,
    (run) => {
      run.input = run.input.prefetch(1).awaitClose();
      return run.start();
    },
    (run) => [run.source],
  ],
};

for (const [place, [entries, build, upstreamOf]] of Object.entries(PLACES)) {
  law(
    `${place} the method, every stop that waits leaves nothing running, even for a finally downstream`,
    entries,
    async (trial) => {
      for (const [stop, leave] of Object.entries(STOPS)) {
        const run = trial(SLOW_TO_CLOSE);
        let atFinally: number[] | undefined;
        await leave(build(run).finally(() => (atFinally = stillBusy(upstreamOf(run)))));
        expect({ stop, atFinally, after: stillBusy(upstreamOf(run)) }).toStrictEqual({
          stop,
          atFinally: [],
          after: [],
        });
        await idle();
        run.expectReleased();
      }
    },
    [SLOW],
  );

  law(
    `${place} the method, an exit hears the error of a clean-up behind a read`,
    entries.filter(({ isSource, reads }) => !isSource && reads[0] !== 0),
    async (trial) => {
      const run = trial({ source: { failsToClose: true } });
      const chain = build(run);
      // A borrower's pull leaves a read in flight and, once the borrower is closed, no `next()` pending.
      const borrower = chain.byRef();
      void borrower.next();
      await idle(TICK / 2);
      await borrower.return();
      expect(await errorOf(() => chain.return())).toBe(CLOSE_ERROR);
      await idle();
    },
    [SLOW],
  );
}

law(
  'after the method, it also waits for what the other sources left running when they stopped themselves',
  [...closers, ...ALL_SOURCES].filter((entry) => (takesSources(entry) || opensSources(entry)) && !entry.hidesSource),
  async (trial, entry) => {
    const present = ({ iterator }: Probe) => aiter(iterator).prefetch(1).take(1);
    const run = trial({ others: { closesSlowly: true }, present, ...provoking(entry) });
    await run.start().awaitClose().count();
    expect(run.others).not.toStrictEqual([]);
    expect(stillBusy(run.others)).toStrictEqual([]);
    await idle();
  },
  [SLOW],
);

const GIVING_UP: Record<string, (chain: any) => any> = {
  timeout: (chain) => chain.timeout(TICK / 2),
  abortOn(chain) {
    const controller = new AbortController();
    void idle(TICK / 2).then(() => controller.abort());
    return chain.abortOn(controller.signal);
  },
};

for (const [name, guard] of Object.entries(GIVING_UP)) {
  law(
    `with a time limit, after the method and ${name}, it leaves nothing running`,
    closers,
    async (trial) => {
      const run = trial(SLOW_TO_CLOSE);
      const chain = guard(run.start().chain(new Promise(() => {}))).awaitClose(10 * TICK);
      await errorOf(() => chain.count());
      expect(stillBusy(run.probes)).toStrictEqual([]);
      await idle();
      run.expectReleased();
    },
    [SLOW],
  );
}

law(
  'a consumer answers only when nothing is left running',
  CONSUMERS.filter(({ leavesOpen }) => !leavesOpen),
  async (trial) => {
    const run = trial(SLOW_TO_CLOSE);
    run.input = run.input.prefetch(1).awaitClose();
    run.expectResult(await run.run());
    expect(stillBusy([run.source])).toStrictEqual([]);
    await idle();
  },
  [SLOW],
);

law(
  'without it, the same stop does leave a read running',
  ADAPTERS.filter(({ readsAhead = Infinity }) => readsAhead < Infinity),
  async (trial) => {
    const run = trial(SLOW_TO_CLOSE);
    await STOPS['return() between pulls'](run.start());
    expect(stillBusy(run.probes)).not.toStrictEqual([]);
    await idle();
  },
  [SLOW],
);
