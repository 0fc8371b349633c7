// The options of a callback, on every method that takes them. Each has closer tests in a file of its own.
import { getEventListeners } from 'node:events';
import { aiter } from '../../src';
import { raise } from '../support/outcomes';
import { ADAPTERS, METHODS, recorded, runAll, work } from './support/calls';
import { advance, settle, timeline, useFakeTime, watch } from '../support/fakeTime';
import { endless, idleAfter, never, sleep } from './support/sources';

useFakeTime();

const boom = new Error('boom');

describe.each(METHODS)('%s', (method) => {
  const startsWith = async (items: unknown[], body, options) => {
    const { fn, calls } = recorded(body);
    expect(await settle(runAll(method, aiter(items), fn, options))).toMatchObject({ status: 'fulfilled' });
    expect(jest.getTimerCount()).toBe(0);
    return calls.map(({ start, value }) => `${value}@${start}`).join(' ');
  };

  test.each([
    {},
    { unknown: 1 },
    { concurrency: undefined, signal: undefined, timeout: undefined, retry: undefined, limiter: undefined },
  ])('runs one callback at a time with %j', async (options) => {
    expect(await startsWith(['a', 'b', 'c'], () => sleep(10), options)).toBe('a@0 b@10 c@20');
  });

  test('concurrency', async () => {
    expect(await startsWith(['a', 'b', 'c'], () => sleep(10), { concurrency: 2 })).toBe('a@0 b@0 c@10');
  });

  test('timeout and retry', async () => {
    const hangOnce = (_value, _signal, attempt) => attempt === 1 && never();
    const options = { timeout: 10, retry: { times: 1, delay: 5 } };
    expect(await startsWith(['a', 'b'], hangOnce, options)).toBe('a@0 a@15 b@15 b@30');
  });

  test('limiter', async () => {
    const options = { concurrency: 3, limiter: aiter.limiter(2, 100) };
    expect(await startsWith(['a', 'b', 'c'], () => {}, options)).toBe('a@0 b@0 c@100');
  });

  test('serialBy', async () => {
    const options = { concurrency: 3, serialBy: (value) => value[0] };
    expect(await startsWith(['a1', 'a2', 'b1'], () => sleep(10), options)).toBe('a1@0 b1@0 a2@10');
  });

  describe('signal', () => {
    test('aborts the callbacks, awaits them and the source, and then rejects with the reason', async () => {
      const controller = new AbortController();
      const source = idleAfter(1, 2, 3, 4, 5, 6);
      const { fn, calls } = recorded((_, signal) => work(100, signal, 7));
      const chain = aiter(source).finally(() => sleep(3));
      const outcome = watch(runAll(method, chain, fn, { concurrency: 2, signal: controller.signal }));
      await advance(10);
      controller.abort(boom);
      await advance(1000);
      expect(outcome.reason).toBe(boom);
      expect(outcome.time).toBeGreaterThanOrEqual(17);
      expect(calls.map(({ signal, end }) => [signal.reason, end])).toEqual(Array(2).fill([boom, 17]));
      expect(source.closes).toBe(1);
    });

    test('awaits a source that is slow to close', async () => {
      const controller = new AbortController();
      const source = endless(() => sleep(20));
      const outcome = watch(runAll(method, aiter(source), (_, __, signal) => work(100, signal), controller));
      await advance(10);
      controller.abort(boom);
      await advance(1000);
      expect(outcome).toMatchObject({ reason: boom, time: 30 });
    });

    test('ends an idle read', async () => {
      const controller = new AbortController();
      const source = idleAfter(1);
      const outcome = watch(runAll(method, aiter(source), () => {}, { signal: controller.signal }));
      await advance(10);
      controller.abort(boom);
      await advance();
      expect([outcome.reason, source.closes]).toEqual([boom, 1]);
    });

    test('reads nothing if it is aborted already', async () => {
      const source = endless();
      const outcome = await settle(runAll(method, aiter(source), () => {}, { signal: AbortSignal.abort(boom) }));
      expect(outcome.reason).toBe(boom);
      expect(source).toMatchObject({ reads: 0, closes: 1 });
    });

    test.each([
      ['ends', () => {}],
      ['fails', () => raise(boom)],
    ])('keeps no listener once the chain %s', async (_, fn) => {
      const { signal } = new AbortController();
      await settle(runAll(method, aiter([1, 2]), fn, { signal }));
      expect(getEventListeners(signal, 'abort')).toEqual([]);
    });
  });

  test.each([
    ['concurrency', { concurrency: 0 }, RangeError],
    ['concurrency', { concurrency: null }, TypeError],
    ['ordered', { ordered: 'no' }, TypeError],
    ['buffer', { buffer: -1 }, RangeError],
    ['signal', { signal: new AbortController() }, TypeError],
    ['timeout', { timeout: '10' }, TypeError],
    ['timeout', { timeout: -1 }, RangeError],
    ['timeout', { timeout: NaN }, RangeError],
    ['retry', { retry: true }, TypeError],
    ['retry', { retry: null }, TypeError],
    ['retry', { retry: -1 }, RangeError],
    ['retry', { retry: 1.5 }, RangeError],
    ['retry.times', { retry: { delay: 1 } }, TypeError],
    ['retry.delay', { retry: { times: 1, delay: '1s' } }, TypeError],
    ['retry.delay', { retry: { times: 1, delay: -1 } }, RangeError],
    ['retry.when', { retry: { times: 1, when: true } }, TypeError],
    ['limiter', { limiter: 10 }, TypeError],
    ['limiter', { limiter: {} }, TypeError],
    ['serialBy', { serialBy: 'id' }, TypeError],
  ])('refuses a bad %s by name, and closes the chain: %j', async (name, options, Type) => {
    const source = endless();
    const call = () => aiter(source)[method](() => {}, options);
    const refusal = ADAPTERS.includes(method) ? (async () => call())() : call();
    await expect(refusal).rejects.toThrow(Type);
    await expect(refusal).rejects.toThrow(new RegExp(`^${method}: expected .*${name}.*, got .+`));
    expect(source).toMatchObject({ reads: 0, closes: 1 });
  });
});

describe('signal', () => {
  test('comes before results that are ready but unread', async () => {
    const controller = new AbortController();
    const chain = aiter([1, 2, 3]).map((n) => n, { concurrency: 3, signal: controller.signal });
    expect(await timeline(chain, () => controller.abort(boom))).toEqual([
      [0, 1],
      [0, boom],
    ]);
  });

  test('stops the work at once, even while nobody pulls', async () => {
    const controller = new AbortController();
    const source = endless();
    const { fn, calls } = recorded((n, signal) => n > 0 && work(100, signal));
    await settle(
      aiter(source)
        .map(fn, { concurrency: 2, signal: controller.signal })
        .next()
        .then(() => controller.abort(boom)),
    );
    expect(calls.slice(1).map(({ signal, end }) => [signal.reason, end])).toEqual(Array(2).fill([boom, 0]));
    expect(source.closes).toBe(1);
  });

  test('may be aborted by a callback, and then no other starts', async () => {
    const controller = new AbortController();
    const { fn, calls } = recorded((n) => n === 1 && controller.abort(boom));
    const outcome = await settle(aiter(endless()).forEach(fn, { concurrency: 5, signal: controller.signal }));
    expect([outcome.reason, calls.length]).toEqual([boom, 2]);
  });

  test('wins over an error from closing', async () => {
    const source = endless(() => raise(new Error('closing failed')));
    const outcome = await settle(aiter(source).forEach(() => {}, { signal: AbortSignal.abort(boom) }));
    expect(outcome.reason).toBe(boom);
  });
});

describe('serialBy', () => {
  const byLetter = (value: string) => value[0];

  test('keeps the order of results, and the index of each item', async () => {
    const chain = aiter(['a1', 'a2', 'b1']).map(async (value, index) => (await sleep(10), `${value}:${index}`), {
      concurrency: 2,
      serialBy: byLetter,
    });
    expect(await timeline(chain)).toEqual([
      [10, 'a1:0'],
      [20, 'a2:1'],
      [20, 'b1:2'],
    ]);
  });

  test.each([
    [2, 0],
    [1, 10],
  ])('a waiting item holds no worker, and counts against a buffer of %i', async (buffer, start) => {
    const { fn, calls } = recorded(() => sleep(10));
    await settle(aiter(['a1', 'a2', 'a3', 'b1']).forEach(fn, { concurrency: 2, buffer, serialBy: byLetter }));
    expect(calls.find(({ value }) => value === 'b1')!.start).toBe(start);
  });

  test('one busy key stops the reading at the bound', async () => {
    const source = endless();
    watch(aiter(source).forEach(never, { concurrency: 2, buffer: 3, serialBy: () => 'same' }));
    await advance(100);
    expect(source.reads).toBeLessThanOrEqual(5);
  });

  test('an item keeps its key through its retries', async () => {
    const { fn, starts } = recorded((value, _, attempt) => value === 'a1' && attempt === 1 && raise(boom));
    const options = { concurrency: 2, serialBy: byLetter, retry: { times: 1, delay: 10 } };
    await settle(aiter(['a1', 'a2']).forEach(fn, options));
    expect(starts()).toEqual([
      [0, 'a1'],
      [10, 'a1'],
      [10, 'a2'],
    ]);
  });

  test('after a failure, the next item of that key never starts, but an earlier item of another does', async () => {
    const { fn, calls } = recorded(async (value) => (value === 'b1' ? raise(boom) : (await sleep(10), value)));
    const chain = aiter(['a1', 'a2', 'b1', 'b2']).map(fn, { concurrency: 4, serialBy: byLetter });
    expect((await timeline(chain)).map(([, value]) => value)).toEqual(['a1', 'a2', boom]);
    expect(calls.map(({ value }) => value)).toEqual(['a1', 'b1', 'a2']);
  });

  test('keys are the same as in a Map, and may be promised', async () => {
    const { fn, calls } = recorded(() => sleep(10));
    const serialBy = jest.fn(async (key) => key);
    await settle(aiter([NaN, NaN, 0, -0, undefined, undefined, '0']).forEach(fn, { concurrency: 7, serialBy }));
    expect(calls.filter(({ start }) => start === 0).map(({ index }) => index)).toEqual([0, 2, 4, 6]);
    expect(serialBy.mock.calls.map((args) => args.length)).toEqual(Array(7).fill(1));
  });

  test('an error from the key function comes after the earlier results, and closes the source', async () => {
    const source = endless();
    const serialBy = (n) => (n === 1 ? raise(boom) : n);
    const chain = aiter(source).map(async (n) => (await sleep(10), n), { concurrency: 3, serialBy });
    expect(await timeline(chain)).toEqual([
      [10, 0],
      [10, boom],
    ]);
    expect(source.closes).toBe(1);
  });
});

describe('a fresh signal reaches a callback that takes it', () => {
  const other = new AbortController().signal;
  const makers: Record<string, (note: (signal: any) => unknown) => (...args: any[]) => unknown> = {
    'with a default value':
      (note) =>
      (_value, _index, signal = other) =>
        note(signal),
    'after a default value':
      (note) =>
      (_value, index = -1, signal) =>
        index >= 0 && note(signal),
    'as a rest parameter':
      (note) =>
      (...args) =>
        note(args[2]),
    'from arguments': (note) =>
      function () {
        // eslint-disable-next-line prefer-rest-params
        return note(arguments[2]);
      },
    'through bind': (note) => ((...args) => note(args[2])).bind(undefined),
    'through a Proxy': (note) => new Proxy(() => {}, { apply: (_fn, _this, args) => note(args[2]) }),
    'as a mock': (note) => jest.fn((_value, _index, signal) => note(signal)),
  };

  describe.each(Object.entries(makers))('%s', (_, make) => {
    test.each([{ concurrency: 2 }, { concurrency: 2, timeout: 100, retry: 1 }])('%j', async (options) => {
      const signals: AbortSignal[] = [];
      const fn = make((signal) => sleep(10 * signals.push(signal)));
      await settle(aiter([1, 2]).map(fn, options).first());
      expect(signals.map((signal) => signal.aborted)).toEqual([false, true]);
      expect(new Set([...signals, other]).size).toBe(3);
    });
  });
});
