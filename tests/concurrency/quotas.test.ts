// Costs and pauses of a limiter.
import fc from 'fast-check';
import { aiter } from '../../src';
import { advance, settle, useFakeTime, watch } from '../support/fakeTime';
import { raise } from '../support/outcomes';
import { forAll } from '../support/property';
import { METHODS, recorded, runAll } from './support/calls';
import { sleep } from './support/sources';

useFakeTime();

/** The times, from now, at which waits of these costs are admitted. */
async function admissions(limiter, costs: (number | undefined)[]): Promise<number[]> {
  const start = performance.now();
  const waits = costs.map((cost) => limiter.wait(undefined, cost).then(() => performance.now() - start));
  return (await settle(Promise.all(waits))).value;
}

describe('wait with a cost', () => {
  test('takes that many places, and a cheap wait does not pass a dear one', async () => {
    expect(await admissions(aiter.limiter(10, 100), [6, 5, undefined, 0, 4, 10])).toStrictEqual([
      0, 100, 100, 100, 100, 200,
    ]);
  });

  test('admits each as soon as the costs of the last window leave room', () =>
    forAll(fc.array(fc.nat(5), { maxLength: 12 }), 50, async (costs) => {
      let [time, used] = [0, 0];
      const expected = costs.map((cost) => ((used += cost) > 5 ? ((used = cost), (time += 100)) : time));
      expect(await admissions(aiter.limiter(5, 100), costs)).toStrictEqual(expected);
    }));

  test('waits for as many earlier places as it needs', async () => {
    const limiter = aiter.limiter(3, 100);
    for (let n = 0; n < 3; n++) await Promise.all([limiter.wait(), advance(10)]);
    expect((await settle(limiter.wait(undefined, 2))).time).toBe(110);
  });

  test('fractions leave no dust that would block the whole quota', async () => {
    expect(await admissions(aiter.limiter(1, 100), [0.1, 0.2, 0.3, 1])).toStrictEqual([0, 0, 0, 100]);
  });

  test('when a dear wait is aborted, the cheap one behind it goes at once', async () => {
    const [limiter, controller] = [aiter.limiter(3, 100), new AbortController()];
    const waits = [limiter.wait(), limiter.wait(controller.signal, 3), limiter.wait()].map(watch);
    await advance(10);
    controller.abort('gone');
    await advance();
    expect(waits).toMatchObject([{ time: 0 }, { reason: 'gone', time: 10 }, { status: 'fulfilled', time: 10 }]);
    expect(jest.getTimerCount()).toBe(0);
  });

  test.each<[any, ErrorConstructor]>([
    [4, RangeError],
    [-1, RangeError],
    [NaN, RangeError],
    ['1', TypeError],
    [null, TypeError],
  ])('refuses %p, and holds up nobody', async (cost, Type) => {
    const limiter = aiter.limiter(3, 100);
    await expect(limiter.wait(undefined, cost)).rejects.toThrow(Type);
    await expect(limiter.wait(undefined, cost)).rejects.toThrow(/^limiter.wait: expected a cost from 0 to 3, got /);
    expect(await admissions(limiter, [3])).toStrictEqual([0]);
  });
});

describe('a host that drops the timers of a request that has ended', () => {
  test('cannot jam the line: a later wait brings its own timer', async () => {
    const limiter = aiter.limiter(1, 100);
    const dropTimers = jest.spyOn(globalThis, 'setTimeout').mockImplementation((() => 0) as any);
    void Promise.all([limiter.wait(), limiter.wait()]);
    dropTimers.mockRestore();
    const { time } = await settle(limiter.wait());
    expect(time).toBeGreaterThanOrEqual(200);
    expect(time).toBeLessThan(210);
  });

  test('costs a long line few timers', async () => {
    const limiter = aiter.limiter(1, 1);
    const setTimer = jest.spyOn(globalThis, 'setTimeout');
    const { time } = await settle(Promise.all(Array.from({ length: 1000 }, () => limiter.wait())));
    const timers = setTimer.mock.calls.length;
    setTimer.mockRestore();
    expect(time).toBe(999);
    expect(timers).toBeLessThan(10_000);
  });
});

describe('pause', () => {
  test('admits nobody for that long, and then keeps to the limit', async () => {
    const limiter = aiter.limiter(2, 100);
    limiter.pause(30);
    expect(jest.getTimerCount()).toBe(0);
    expect(await admissions(limiter, [0, 1, 1, 1])).toStrictEqual([30, 30, 30, 130]);
  });

  test.each([
    [[500], 500],
    [[50], 100],
    [[500, 200, 0], 500],
    [[200, 500], 500],
  ])('of %p holds a wait that was due at 100 until %i', async (pauses, time) => {
    const limiter = aiter.limiter(1, 100);
    const [, second] = [limiter.wait(), limiter.wait()];
    pauses.forEach(limiter.pause);
    expect((await settle(second)).time).toBe(time);
  });

  test('lets a wait be aborted, which leaves no timer', async () => {
    const [limiter, controller] = [aiter.limiter(1, 100), new AbortController()];
    limiter.pause(500);
    const wait = limiter.wait(controller.signal);
    controller.abort('gone');
    await expect(wait).rejects.toBe('gone');
    expect(jest.getTimerCount()).toBe(0);
  });

  test('after a 429 holds back the retry and every other worker', async () => {
    const limiter = aiter.limiter(100, 1);
    const { fn, starts } = recorded(async (value, _, attempt) => {
      if (value !== 'a' || attempt > 1) return sleep(20);
      await sleep(10);
      limiter.pause(1000);
      raise(429);
    });
    await settle(aiter('abc').forEach(fn, { concurrency: 2, limiter, retry: { times: 1, delay: 0 } }));
    expect(starts().join(' ')).toBe('0,a 0,b 1010,a 1010,c');
  });

  test.each<[any, ErrorConstructor]>([
    [-1, RangeError],
    [NaN, RangeError],
    ['5', TypeError],
    [undefined, TypeError],
  ])('refuses %p', (ms, Type) => {
    expect(() => aiter.limiter(1, 1).pause(ms)).toThrow(Type);
    expect(() => aiter.limiter(1, 1).pause(ms)).toThrow(/^limiter.pause: expected a time/);
  });
});

describe.each(METHODS)('the cost option of %s', (method) => {
  const argumentsOfWait = async (options: object) => {
    const wait = jest.fn();
    const { fn } = recorded((value, _, attempt) => value === 'a' && attempt === 1 && raise('again'));
    await settle(runAll(method, aiter(['a', 'bc']), fn, { limiter: { wait }, retry: 1, ...options }));
    return wait.mock.calls.map((args) => args.slice(1));
  };

  test('is passed to wait second, for each attempt', async () => {
    expect(await argumentsOfWait({ cost: async (text) => text.length })).toStrictEqual([[1], [1], [2]]);
  });

  test('is not passed if it is absent', async () => {
    expect(await argumentsOfWait({})).toStrictEqual([[], [], []]);
  });

  test.each([undefined, NaN, -1, '2'])('fails an item whose cost is %p, which must not pass for 1', async (cost) => {
    const fn = jest.fn();
    const running = runAll(method, aiter([1]), fn, { limiter: aiter.limiter(5, 100), cost: () => cost });
    const error = await running.then(
      (results) => results?.[0]?.reason,
      (reason) => reason,
    );
    expect(error?.message).toMatch(new RegExp(`^${method}: expected cost to give a number of 0 or more, got `));
    expect(fn).not.toHaveBeenCalled();
  });
});

test('an item that costs more than the whole quota is a dead letter, and the rest go on', async () => {
  const onError = jest.fn();
  const chain = aiter([3, 9, 3]).map(String, { limiter: aiter.limiter(5, 100), cost: (n) => n, onError });
  expect(await settle(chain.toArray())).toMatchObject({ value: ['3', '3'], time: 100 });
  expect(onError.mock.calls).toStrictEqual([[expect.any(RangeError), 9, 1]]);
});
