// The rules hold when things take time, so that timers fire and callbacks run between the items.
// An error that escapes from a timer fails `inFakeTime`, and Jest fails a test during which a rejection goes unhandled.
import { CATALOGUE, ALL_SOURCES, TICK } from '../support/catalogue';
import { idle, inFakeTime, libraryTimers, useFakeTime } from '../support/fakeTime';
import { SLOW, SLOW_WITH_SYNC_CALLBACKS } from '../support/flavours';
import { DONE, errorOf, pull, pullAll, raise } from '../support/outcomes';
import type { Argument } from '../support/parameters';
import { CALLBACK_ERROR } from '../support/probe';
import { callbacksOf, law, passesOn, provoking, takesCallback, type Trial, type TrialOptions } from '../support/trial';

useFakeTime();

const withCallback = [...CATALOGUE, ...ALL_SOURCES].filter(takesCallback);
const LONG_PAUSE = 4 * TICK;

test.failing('the check can see a throw from a timer', () =>
  inFakeTime(() => (setTimeout(() => raise(CALLBACK_ERROR), 1), idle())),
);

/** The first two calls of each callback in a healthy run, and its last. */
function someCalls(healthy: Trial): [callback: Argument, n: number][] {
  return callbacksOf(healthy.entry).flatMap((callback) => {
    const { length } = healthy.callsOf(callback);
    expect(length).toBeGreaterThan(0);
    return [...new Set([0, Math.min(1, length - 1), length - 1])].map((n): [Argument, number] => [callback, n]);
  });
}

law(
  "each callback's error comes out, whoever made the call and whether or not a pull is waiting",
  withCallback,
  async (trial, entry) => {
    for (const pauseMs of entry.only === 'async' && !entry.isLossy ? [0, LONG_PAUSE] : [0]) {
      const healthy = trial(provoking(entry));
      await healthy.run(pauseMs);
      for (const [callback, n] of someCalls(healthy)) {
        let failedAt = 0;
        const run = trial({
          ...provoking(entry),
          onCallback({ of }) {
            if (of !== callback || run.callsOf(of).length !== n + 1) return;
            failedAt = performance.now();
            throw CALLBACK_ERROR;
          },
        });
        if (passesOn(entry, callback)) {
          expect(await errorOf(() => run.run(pauseMs))).toBe(CALLBACK_ERROR);
          // With no earlier item to give first, it does not wait for the source, which might never answer.
          if (!pauseMs && !entry.readsAhead) expect(performance.now()).toBe(failedAt);
        } else {
          await run.run(pauseMs);
        }
        await idle();
        run.expectReleased();
      }
    }
  },
  [SLOW, SLOW_WITH_SYNC_CALLBACKS],
);

/** How much is pulled before the stop: one item, so that only work done ahead goes on, or all that will come. */
const PULLS = [1, Infinity];

/** Closes the chain, and from then on looks for any sign of life, often enough to see a timer that fires only once. */
async function expectSilenceAfterClosing(run: Trial, chain: any): Promise<void> {
  const [workDone, calls] = [run.workDone, run.calls.length];
  await chain.return().catch((error) => expect(error).toBe(CALLBACK_ERROR));
  const timers: number[] = [];
  for (const ms of [0, TICK / 2, TICK / 2, TICK / 2, TICK / 2]) timers.push(await idle(ms).then(libraryTimers));
  await idle();
  expect({ timers: Math.max(...timers), workDone: run.workDone, next: await chain.next() }).toStrictEqual({
    timers: 0,
    workDone,
    next: DONE,
  });
  expect(run.calls.length).toBeLessThanOrEqual(calls + 1);
  run.expectReleased();
}

const chains = [...CATALOGUE, ...ALL_SOURCES].filter(({ isConsumer }) => !isConsumer);

law(
  'leaves no timer and calls nothing, at whatever time it is closed',
  chains.filter(({ only }) => only === 'async'),
  async (trial) => {
    for (const pulls of PULLS) {
      for (const ticks of [0.7, 1.7, 2.7, 4.7]) {
        const run = trial();
        const chain = run.start();
        const reading = pull(chain, pulls);
        await idle(ticks * TICK);
        await Promise.all([reading, expectSilenceAfterClosing(run, chain)]);
      }
    }
  },
  [SLOW],
);

/** Each has `close` called at some point of the chosen call. */
const MOMENTS: Record<string, (isChosen: (of: Argument) => boolean, close: () => void) => TrialOptions> = {
  'by a callback': (isChosen, close) => ({ onCallback: ({ of }) => isChosen(of) && close() }),
  'under a callback that then answers': (isChosen, close) => ({
    during: ({ of }) => (isChosen(of) ? busyDuring(close) : undefined),
  }),
  'under a callback that then rejects': (isChosen, close) => ({
    during: ({ of }) => (isChosen(of) ? busyDuring(close).then(() => raise(CALLBACK_ERROR)) : undefined),
  }),
};

/** Takes a while, in the middle of which someone else does `action`. */
function busyDuring(action: () => void): Promise<void> {
  void idle(1).then(action);
  return idle(2);
}

for (const [moment, arrange] of Object.entries(MOMENTS)) {
  law(
    `leaves no timer, no rejection and calls nothing when it is closed ${moment}`,
    chains.filter((entry) => callbacksOf(entry).some(({ kind }) => kind !== 'comparator')),
    async (trial, entry) => {
      for (const callback of callbacksOf(entry)) {
        for (const pulls of entry.only === 'async' ? PULLS : [Infinity]) {
          let closed: Promise<void> | undefined;
          // The second call comes after the first item, so in `PULLS`' first case with no pull waiting.
          const isChosen = (of: Argument) => of === callback && run.callsOf(of).length === (pulls === 1 ? 2 : 1);
          const close = () => void (closed ??= expectSilenceAfterClosing(run, chain)).catch(() => {});
          const run = trial({ ...provoking(entry), ...arrange(isChosen, close) });
          const chain = run.start();
          await pullAll(chain, pulls);
          await idle();
          // One that does no work ahead makes no second call.
          if (pulls === 1) close();
          expect(closed).toBeDefined();
          await closed;
        }
      }
    },
    [SLOW],
  );
}
