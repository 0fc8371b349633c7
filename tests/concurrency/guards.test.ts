// timeout and abortOn.
import { getEventListeners } from 'node:events';
import { aiter } from '../../src';
import { advance, settle, timeline, useFakeTime } from '../support/fakeTime';
import { at, endless, failingAfter, idleAfter, never, sleep } from './support/sources';

useFakeTime();

const reason = new Error('stop');
const timeoutError = expect.objectContaining({ name: 'TimeoutError' });

function abortAt(ms: number): AbortSignal {
  const controller = new AbortController();
  setTimeout(() => controller.abort(reason), ms);
  return controller.signal;
}

describe('timeout', () => {
  test('applies to each pull, not to the whole', async () => {
    expect(await timeline(aiter(at([40, 80, 200])).timeout(50))).toEqual([
      [40, 40],
      [80, 80],
      [130, timeoutError],
    ]);
  });

  test('does not count the time that the consumer takes', async () => {
    expect(await timeline(aiter([1, 2]).delay(10).timeout(50), () => sleep(500))).toEqual([
      [10, 1],
      [520, 2],
    ]);
  });

  test('is not put off by items that a filter drops', async () => {
    const chain = aiter(endless())
      .delay(10)
      .filter(() => false);
    expect(await timeline(chain.timeout(55))).toEqual([[55, timeoutError]]);
  });

  test('rejects only the first of overlapping pulls', async () => {
    const chain = aiter(idleAfter()).timeout(50);
    const { value } = await settle(Promise.allSettled([chain.next(), chain.next()]));
    expect(value).toMatchObject([{ reason: timeoutError }, { value: { done: true } }]);
  });

  test('over byRef, loses no item that comes late', async () => {
    const source = aiter(at([100, 110]));
    expect(await timeline(source.byRef().timeout(50))).toEqual([[50, timeoutError]]);
    expect((await settle(source.toArray())).value).toEqual([100, 110]);
  });

  test('of Infinity never fires', async () => {
    expect(await timeline(aiter(at([5000])).timeout(Infinity))).toEqual([[5000, 5000]]);
  });
});

describe('abortOn', () => {
  test('closes the source unread if the signal is already aborted', async () => {
    const source = endless();
    await expect(aiter(source).abortOn(AbortSignal.abort(reason)).next()).rejects.toBe(reason);
    expect(source).toMatchObject({ reads: 0, closes: 1 });
  });

  test('closes the source between pulls, and rejects the next one', async () => {
    const source = endless();
    const chain = aiter(source).prefetch(3).abortOn(abortAt(50));
    await chain.next();
    await advance(50);
    expect(source.closes).toBe(1);
    await expect(chain.next()).rejects.toBe(reason);
    expect(await chain.next()).toEqual({ done: true, value: undefined });
  });

  test('stops a loop over an array that never waits', async () => {
    const controller = new AbortController();
    const visit = jest.fn(() => controller.abort(reason));
    await expect(aiter([1, 2, 3]).abortOn(controller.signal).forEach(visit)).rejects.toBe(reason);
    expect(visit).toHaveBeenCalledTimes(1);
  });

  test.each([
    ['ends', () => [1]],
    ['fails', () => failingAfter([1], reason)],
  ])('stops listening when the source %s', async (_, source) => {
    const { signal } = new AbortController();
    const chain = aiter(source()).abortOn(signal);
    expect(getEventListeners(signal, 'abort')).toHaveLength(1);
    await timeline(chain);
    expect(getEventListeners(signal, 'abort')).toHaveLength(0);
  });
});

describe.each([
  ['timeout', (chain) => chain.timeout(50), timeoutError],
  ['abortOn', (chain) => chain.abortOn(abortAt(50)), reason],
])('%s', (_, guard, error) => {
  test('aborts running callbacks, and waits neither for them nor for the source', async () => {
    const source = endless(never);
    const signals: AbortSignal[] = [];
    const stuck = aiter(source).map((_value, _index, signal) => (signals.push(signal), never()), { concurrency: 2 });
    expect(await timeline(guard(stuck))).toEqual([[50, error]]);
    expect([signals.map(({ aborted }) => aborted), source.closes]).toEqual([[true, true], 1]);
  });

  test('cuts short a clean-up that hangs upstream', async () => {
    expect(await timeline(guard(aiter(endless(never)).take(1)))).toEqual([
      [0, 0],
      [50, error],
    ]);
  });

  test('can be caught', async () => {
    expect(await timeline(guard(aiter(idleAfter(1))).catch(() => ['fallback']))).toEqual([
      [0, 1],
      [50, 'fallback'],
    ]);
  });

  test('reads nothing ahead', async () => {
    const source = endless();
    await settle(guard(aiter(source)).next());
    expect(source.reads).toBe(1);
  });

  test('passes values to a generator, and its return value back', async () => {
    async function* echo() {
      return yield 'ready';
    }
    const chain = guard(aiter(echo()));
    await chain.next();
    expect(await chain.next('hello')).toEqual({ done: true, value: 'hello' });
  });
});

test('an abort before a concurrent forEach reaches its callbacks while every worker is busy', async () => {
  const signals: AbortSignal[] = [];
  const untilAborted = (_, __, signal) => {
    signals.push(signal);
    return new Promise((resolve) => signal.addEventListener('abort', resolve));
  };
  const outcome = aiter(endless())
    .abortOn(abortAt(50))
    .flatMap((item) => [item, item, item])
    .forEach(untilAborted, { concurrency: 2 })
    .catch((error) => error);
  await advance(49);
  expect(signals.map((signal) => signal.aborted)).toEqual([false, false]);
  await advance(1);
  expect(signals.map((signal) => signal.aborted)).toEqual([true, true]);
  expect(await outcome).toBe(reason);
});
