// `timeout`, `retry` and `limiter`, which shape each attempt at an item, and `aiter.limiter`.
import { getEventListeners } from 'node:events';
import { aiter } from '../../src';
import { raise } from '../support/outcomes';
import { recorded, work } from './support/calls';
import { advance, settle, timeline, useFakeTime, watch } from '../support/fakeTime';
import { endless, failingAfter, never, sleep, upTo } from './support/sources';

useFakeTime();
afterEach(() => void jest.restoreAllMocks());

const boom = new Error('boom');
const timesOf = (calls: { start: number }[]) => calls.map(({ start }) => start);

describe('timeout', () => {
  test('aborts that attempt, and fails with the same TimeoutError after the earlier results', async () => {
    const source = endless();
    const { fn, calls } = recorded((n) => (n === 1 ? never() : n));
    const [first, [time, error]] = await timeline(aiter(source).map(fn, { timeout: 50 }));
    expect([first, time, error.name]).toEqual([[0, 0], 50, 'TimeoutError']);
    expect(error.message).toMatch(/^map: .*50 ms/);
    expect(calls[1].signal.reason).toBe(error);
    expect([calls[0].signal.aborted, source.closes]).toEqual([false, 1]);
  });

  test('counts from the start of each attempt, and gives up the place of one that hangs', async () => {
    const { fn, calls } = recorded((ms) => (ms === Infinity ? never() : sleep(ms)));
    const events = await timeline(aiter([40, Infinity, 40]).mapSettled(fn, { timeout: 50 }));
    expect(events.map(([, { status }]) => status)).toEqual(['fulfilled', 'rejected', 'fulfilled']);
    expect(timesOf(calls)).toEqual([0, 40, 90]);
  });

  test('drops a late result and a late error', async () => {
    const { fn } = recorded(async (_, __, attempt) => {
      await sleep(attempt < 3 ? 25 : 19);
      return attempt === 2 ? raise(boom) : attempt;
    });
    expect(await timeline(aiter([1]).map(fn, { timeout: 20, retry: { times: 2, delay: 0 } }))).toEqual([
      [expect.any(Number), 3],
    ]);
  });

  test('is the error even if the callback answers the abort with another', async () => {
    const fn = (_, __, signal) => work(100, signal).catch(() => raise(boom));
    expect((await settle(aiter([1]).forEach(fn, { timeout: 10 }))).reason.name).toBe('TimeoutError');
  });

  test('bounds the wait of an early exit for a callback that ignores its signal', async () => {
    const chain = aiter([0, 1]).map((n) => n && never(), { concurrency: 2, timeout: 50 });
    expect(await settle(chain.first())).toMatchObject({ value: 0, time: 50 });
  });

  test.each([2 ** 31, Infinity])('%d ms does not overflow the timer', async (timeout) => {
    expect((await settle(aiter([1]).forEach(() => sleep(1000), { timeout }))).status).toBe('fulfilled');
    expect(jest.getTimerCount()).toBe(0);
  });

  test('leaves no timer after a callback that throws at once', async () => {
    await expect(aiter([1]).forEach(() => raise(boom), { timeout: 50 })).rejects.toBe(boom);
    expect(jest.getTimerCount()).toBe(0);
  });
});

describe('retry', () => {
  const alwaysFailing = () => recorded((_, __, attempt) => raise(attempt));

  test.each([0, 1, 3])('%i makes that many further attempts, and the last error comes out', async (retry) => {
    const { fn, calls } = alwaysFailing();
    expect((await settle(aiter(['a']).forEach(fn, { retry }))).reason).toBe(retry + 1);
    expect(calls.map(({ value, index }) => [value, index])).toEqual(Array(retry + 1).fill(['a', 0]));
  });

  test('counts for each item anew', async () => {
    const { fn } = recorded((value, _, attempt) => (attempt < 3 ? raise(boom) : value));
    expect((await settle(aiter([1, 2, 3]).map(fn, { retry: 2 }).toArray())).value).toEqual([1, 2, 3]);
  });

  test.each([0.5, 0.25])('waits by default %d of a limit that doubles from 100 ms up to 30 s', async (random) => {
    jest.spyOn(Math, 'random').mockReturnValue(random);
    const { fn, calls } = alwaysFailing();
    await settle(aiter([1]).forEach(fn, { retry: 11 }));
    const limits = [100, 200, 400, 800, 1600, 3200, 6400, 12_800, 25_600, 30_000, 30_000];
    expect(calls.slice(1).map(({ start }, at) => start - calls[at].start)).toEqual(limits.map((ms) => ms * random));
  });

  test.each([
    ['plain', (value) => value],
    ['promised', async (value) => value],
  ])('asks `when` and `delay` with the error and the attempt, for a %s answer', async (_, give) => {
    const { fn, calls } = recorded((_, __, attempt) => raise(`error ${attempt}`));
    const when = jest.fn((_error, attempt) => give(attempt < 3));
    const delay = jest.fn((_error, attempt) => give(attempt * 10));
    const outcome = await settle(aiter([1]).forEach(fn, { retry: { times: Infinity, when, delay } }));
    expect(outcome).toMatchObject({ reason: 'error 3', time: 30 });
    expect(timesOf(calls)).toEqual([0, 10, 30]);
    expect(when.mock.calls).toEqual([1, 2, 3].map((attempt) => [`error ${attempt}`, attempt]));
    expect(delay.mock.calls).toEqual(when.mock.calls.slice(0, 2));
  });

  test.each(['when', 'delay'])('an error from `%s` fails the item', async (name) => {
    const retry = { times: 3, [name]: () => raise(boom) };
    expect((await settle(aiter([1]).forEach(alwaysFailing().fn, { retry }))).reason).toBe(boom);
  });

  test.each([undefined, NaN, -1, '10'])('a `delay` that gives %p is named, and the cause is kept', async (ms: any) => {
    const { reason } = await settle(aiter([1]).forEach(() => raise(boom), { retry: { times: 1, delay: () => ms } }));
    expect(reason.message).toMatch(/^forEach: expected retry\.delay/);
    expect(reason.cause).toBe(boom);
  });

  test('an item keeps its place while it waits', async () => {
    const { fn, calls } = recorded((value, _, attempt) => value === 'a' && attempt === 1 && raise(boom));
    await settle(aiter(['a', 'b']).forEach(fn, { retry: { times: 1, delay: 30 } }));
    expect(timesOf(calls)).toEqual([0, 30, 30]);
  });

  test('the attempt after a timeout has a signal that is not aborted', async () => {
    const { fn, calls } = recorded((_, __, attempt) => attempt === 1 && never());
    await settle(aiter([1]).forEach(fn, { timeout: 10, retry: 1 }));
    expect(calls.map(({ signal }) => signal.aborted)).toEqual([true, false]);
  });

  test.each([
    ['a wait', () => raise(boom)],
    ['an attempt', (signal) => work(1000, signal)],
  ])('an early exit during %s ends it, and nothing is tried again', async (_, body) => {
    const { fn, calls } = recorded((n, signal) => (n === 0 ? sleep(10) : body(signal)));
    const first = watch(
      aiter([0, 1])
        .map(fn, { concurrency: 2, retry: { times: 5, delay: 100 } })
        .first(),
    );
    await advance(10);
    expect([first.status, calls.length, jest.getTimerCount()]).toEqual(['fulfilled', 2, 0]);
  });

  test('an earlier item is still tried again after a later one has failed for good', async () => {
    const { fn } = recorded((n, _, attempt) => (n === 1 ? raise(boom) : attempt === 1 ? raise('flaky') : n));
    const retry = { times: 1, delay: 10, when: (error) => error !== boom };
    expect(await timeline(aiter([0, 1]).map(fn, { concurrency: 2, retry }))).toEqual([
      [10, 0],
      [10, boom],
    ]);
  });

  test('does not cover the source', async () => {
    const source = failingAfter([], boom);
    expect((await settle(aiter(source).forEach(() => {}, { retry: 3 }))).reason).toBe(boom);
    expect(source.reads).toBe(1);
  });
});

describe('limiter', () => {
  test('holds for retries too', async () => {
    const { fn, calls } = recorded((_, __, attempt) => attempt === 1 && raise(boom));
    const options = { concurrency: 2, limiter: aiter.limiter(1, 100), retry: { times: 1, delay: 1 } };
    await settle(aiter([1, 2]).forEach(fn, options));
    expect(timesOf(calls)).toEqual([0, 100, 200, 300]);
  });

  test('is awaited outside the timeout', async () => {
    const options = { limiter: { wait: () => sleep(100) }, timeout: 20 };
    expect(await settle(aiter([1]).forEach(() => sleep(10), options))).toMatchObject({
      status: 'fulfilled',
      time: 110,
    });
  });

  test('is shared by chains', async () => {
    const limiter = aiter.limiter(2, 100);
    const { fn, calls } = recorded(() => {});
    await settle(Promise.all(upTo(3).map(() => aiter([1, 2]).forEach(fn, { limiter }))));
    expect(timesOf(calls)).toEqual([0, 0, 100, 100, 200, 200]);
  });

  test('may be any object: its wait is called as a method, with a signal that a stop aborts', async () => {
    const limiter = {
      signals: [] as AbortSignal[],
      wait(signal) {
        this.signals.push(signal);
        return work(100, signal);
      },
    };
    const controller = new AbortController();
    const { fn, calls } = recorded(() => {});
    const outcome = watch(aiter([1]).forEach(fn, { limiter, signal: controller.signal }));
    await advance(10);
    controller.abort(boom);
    await advance(1000);
    expect([outcome.reason, limiter.signals.map(({ reason }) => reason), calls]).toEqual([boom, [boom], []]);
  });

  test('an error from its wait fails the item before the callback', async () => {
    const { fn, calls } = recorded(() => {});
    const outcome = await settle(aiter([1]).forEach(fn, { limiter: { wait: () => Promise.reject(boom) } }));
    expect([outcome.reason, calls]).toEqual([boom, []]);
  });

  test('an early exit gives back the turns that were waited for', async () => {
    const limiter = aiter.limiter(1, 100);
    await aiter(upTo(5))
      .map((n) => n, { concurrency: 5, limiter })
      .first();
    expect(jest.getTimerCount()).toBe(0);
    expect((await settle(limiter.wait())).time).toBe(100);
  });
});

describe('aiter.limiter', () => {
  test('lets n waits through in any window, first come first served', async () => {
    const limiter = aiter.limiter(2, 100);
    const waits = [watch(limiter.wait())];
    await advance(60);
    waits.push(...upTo(3).map(() => watch(limiter.wait())));
    await advance(100);
    waits.push(watch(limiter.wait()));
    await advance(1000);
    expect(waits.map(({ time }) => time)).toEqual([0, 60, 100, 160, 200]);
  });

  test('saves up no more than n places while it is idle, and holds no timer', async () => {
    const limiter = aiter.limiter(2, 100);
    await limiter.wait();
    expect(jest.getTimerCount()).toBe(0);
    await advance(1000);
    const waits = upTo(3).map(() => watch(limiter.wait()));
    await advance(1000);
    expect(waits.map(({ time }) => time)).toEqual([1000, 1000, 1100]);
  });

  test.each([0, 1, 2])('an aborted wait, at %i in line, rejects at once and uses no place', async (at) => {
    const limiter = aiter.limiter(1, 100);
    await limiter.wait();
    const controllers = upTo(3).map(() => new AbortController());
    const waits = controllers.map(({ signal }) => watch(limiter.wait(signal)));
    await advance(10);
    controllers[at].abort(boom);
    await advance(1000);
    expect(waits.splice(at, 1)).toEqual([{ status: 'rejected', reason: boom, time: 10 }]);
    expect(waits.map(({ time }) => time)).toEqual([100, 200]);
    expect(controllers.flatMap(({ signal }) => getEventListeners(signal, 'abort'))).toEqual([]);
  });

  test('a signal that is aborted already uses no place either', async () => {
    const limiter = aiter.limiter(1, 100);
    await expect(limiter.wait(AbortSignal.abort(boom))).rejects.toBe(boom);
    expect((await settle(limiter.wait())).time).toBe(0);
  });

  test.each([
    [[0, 10], RangeError],
    [[1.5, 10], RangeError],
    [[1, -1], RangeError],
    [['1', 10], TypeError],
    [[1], TypeError],
  ])('refuses %j', (args, Type) => {
    const call = () => (aiter.limiter as any)(...args);
    expect(call).toThrow(Type);
    expect(call).toThrow(/^limiter: expected .+, got .+/);
  });

  test('wait refuses what is no signal', async () => {
    await expect(aiter.limiter(1, 10).wait({} as any)).rejects.toThrow(/wait: expected .*AbortSignal/);
  });
});
