/** Runs each test of the file on a fake clock, where `performance.now()` starts at 0. */
export function useFakeClock(): void {
  beforeEach(() => void jest.useFakeTimers());
  afterEach(() => void jest.useRealTimers());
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
