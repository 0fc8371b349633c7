// The fake clock. A test moves it by hand, with `advance`, `settle` or `timeline`, or has `inFakeTime` do that.

/** How many of the pending timers are the test's own. */
let idlers = 0;

/**
 * Runs each test of the file on a fake clock, where `performance.now()` starts at 0.
 * `setImmediate` stays real, to tell when all promise jobs have run.
 */
export function useFakeTime(): void {
  beforeAll(() => void jest.useFakeTimers({ doNotFake: ['setImmediate', 'nextTick', 'queueMicrotask'] }));
  afterEach(() => {
    // This also turns the clock back.
    jest.clearAllTimers();
    idlers = 0;
  });
  afterAll(() => void jest.useRealTimers());
}

/** Runs `body`, skipping to the next timer whenever it waits. A hang, or a timer left behind, fails at once. */
export async function inFakeTime(body: () => Promise<unknown>): Promise<void> {
  let isSettled = false;
  const outcome = body().finally(() => (isSettled = true));
  outcome.catch(() => {});
  for (await promiseJobs(); !isSettled; await promiseJobs()) {
    if (jest.getTimerCount() === 0) throw new Error('The test is waiting for something that will never happen');
    jest.advanceTimersToNextTimer();
  }
  await outcome;
  if (jest.getTimerCount() > 0) throw new Error('A timer was left behind');
}

/** Inside `inFakeTime`: lets everything that can happen within `ms` happen. */
export function idle(ms = 100): Promise<void> {
  idlers++;
  return new Promise((resolve) => setTimeout(() => resolve(void idlers--), ms));
}

/** The pending timers that `idle` did not set. */
export const libraryTimers = (): number => jest.getTimerCount() - idlers;

export function promiseJobs(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/** Moves the clock on. With no argument, lets everything happen that needs no time. */
export const advance = (ms = 0): Promise<void> => jest.advanceTimersByTimeAsync(ms);

export interface Outcome {
  status: 'pending' | 'fulfilled' | 'rejected';
  value?: any;
  reason?: any;
  time?: number;
}

/** Shows how a promise stands, so that a test of something that hangs fails instead of hanging too. */
export function watch(promise: Promise<unknown>): Outcome {
  const outcome: Outcome = { status: 'pending' };
  promise.then(
    (value) => Object.assign(outcome, { status: 'fulfilled', value, time: performance.now() }),
    (reason) => Object.assign(outcome, { status: 'rejected', reason, time: performance.now() }),
  );
  return outcome;
}

/** Gives the outcome after more time than any test needs. */
export async function settle(promise: Promise<unknown>): Promise<Outcome> {
  const outcome = watch(promise);
  await advance(60_000);
  return outcome;
}

/** Reads a chain to its end, and lists `[time, item]` for each item, then `[time, error]` if it fails. */
export async function timeline(chain: AsyncIterable<unknown>, afterEachItem?: () => unknown) {
  const events: [number, any][] = [];
  async function read() {
    for await (const value of chain) {
      events.push([performance.now(), value]);
      await afterEachItem?.();
    }
  }
  const { status, reason, time } = await settle(read());
  if (status === 'pending') throw new Error(`The chain hung after ${JSON.stringify(events)}`);
  return status === 'rejected' ? [...events, [time, reason]] : events;
}
