/** Fakes the clock for a whole file. `setImmediate` stays real, to tell when all promise jobs have run. */
export function useFakeTime(): void {
  beforeAll(() => void jest.useFakeTimers({ doNotFake: ['setImmediate', 'nextTick', 'queueMicrotask'] }));
  afterEach(() => void jest.clearAllTimers());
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
  return new Promise((resolve) => setTimeout(resolve, ms));
}

export function promiseJobs(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}
