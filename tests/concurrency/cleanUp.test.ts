// `finally`, `aiter.defer`, and chains that are closed twice or from within.
import { aiter, HAsyncIterator, HIterator, iter } from '../../src';
import { DONE, errorOf, raise } from '../support/outcomes';
import { CLOSE_ERROR, Probe, SOURCE_ERROR } from '../support/probe';
import { work } from './support/calls';
import { advance, settle, timeline, useFakeTime, watch } from '../support/fakeTime';
import { endless, idleAfter, never, sleep } from './support/sources';

useFakeTime();

const boom = new Error('boom');

describe.each<[string, any]>([
  ['sync', iter],
  ['async', aiter],
])('finally, %s', (name, from) => {
  const probeOf = (options = {}) => new Probe([1, 2, 3], name === 'async', options);

  test.each<[string, object, (chain: any) => unknown, number]>([
    ['the end', {}, (chain) => chain.toArray(), 0],
    ['an early exit', {}, (chain) => chain.take(1).toArray(), 1],
    ['closing it unread', {}, (chain) => chain.return(), 1],
    ['closing it unread from further down', {}, (chain) => chain.map(String).chunks(2).return(), 1],
    ['closing it as an unread argument', {}, (chain) => from([0]).chain(chain).first(), 1],
    ['an error of the source', { failsAt: 1 }, (chain) => errorOf(() => chain.toArray()), 0],
    ['an error further down', {}, (chain) => errorOf(() => chain.forEach(() => raise(boom))), 1],
    ['a bad argument further down', {}, (chain) => errorOf(() => chain.take(-1)), 1],
    ['throw()', {}, (chain) => errorOf(() => chain.throw(boom)), 1],
  ])('runs once, with no argument and after the source was closed, on %s', async (_, options, end, closes) => {
    const probe = probeOf(options);
    const seen: unknown[] = [];
    const chain = from(probe.iterator).finally((...args) => seen.push([args, probe.closes]));
    await end(chain);
    await advance();
    expect(seen).toEqual([[[], closes]]);
    await chain.return();
    expect([await chain.next(), seen.length]).toEqual([DONE, 1]);
  });

  test('runs when the chain up to it ends, and several run in order', async () => {
    const log: unknown[] = [];
    await from([1])
      .finally(() => log.push('first'))
      .finally(() => log.push('second'))
      .chain([2])
      .forEach((n) => log.push(n));
    expect(log).toEqual([1, 'first', 'second', 2]);
  });

  test('runs on an early exit over an array, which then stays done', async () => {
    const fn = jest.fn();
    const chain = from([1, 2, 3]).finally(fn);
    expect([await chain.first(), fn.mock.calls.length, await chain.toArray()]).toEqual([1, 1, []]);
  });

  test('does not run while the chain is left open', async () => {
    const fn = jest.fn();
    const chain = from([1, 2, 3]).finally(fn);
    expect([await chain.toArray(1), await chain.byRef().first(), fn.mock.calls]).toEqual([[1], 2, []]);
  });

  test.each<[string, object, string, Error]>([
    ['comes out at the end', {}, 'toArray', boom],
    ['comes out of an early exit', {}, 'first', boom],
    ['loses to that of the source', { failsAt: 1 }, 'toArray', SOURCE_ERROR],
    ['loses to that of closing', { failsToClose: true }, 'first', CLOSE_ERROR],
  ])('its error %s', async (_, options, consumer, expected) => {
    const fn = jest.fn(() => raise(boom));
    expect(await errorOf(() => from(probeOf(options).iterator).finally(fn)[consumer]())).toBe(expected);
    expect(fn).toHaveBeenCalledTimes(1);
  });
});

describe('an async finally', () => {
  test.each<[string, (chain: any) => Promise<unknown>]>([
    ['the end', (chain) => chain.toArray()],
    ['an early exit', (chain) => chain.first()],
    ['an error', (chain) => chain.forEach(() => raise(boom))],
    ['a signal option', (chain) => chain.forEach(() => {}, { signal: AbortSignal.abort() })],
  ])('is awaited on %s', async (_, end) => {
    expect((await settle(end(aiter([1, 2]).finally(() => sleep(10))))).time).toBe(10);
  });

  test('starts once the source has finished closing and the callbacks before it have ended', async () => {
    let time;
    const chain = aiter(endless(() => sleep(5)))
      .map((n, _, signal) => work(n === 0 ? 1 : 100, signal, 20), { concurrency: 2 })
      .finally(() => (time = performance.now()));
    const outcome = await settle(chain.first());
    expect(time).toBeGreaterThanOrEqual(21);
    expect(outcome.time).toBe(time);
  });

  test('is awaited when a signal option ends an idle read', async () => {
    const controller = new AbortController();
    const outcome = watch(
      aiter(idleAfter())
        .finally(() => sleep(10))
        .forEach(() => {}, controller),
    );
    await advance(5);
    controller.abort(boom);
    await advance(100);
    expect(outcome).toMatchObject({ reason: boom, time: 15 });
  });

  test('is called but not awaited on a timeout', async () => {
    const fn = jest.fn(never);
    const outcome = await settle(aiter(idleAfter()).finally(fn).timeout(10).toArray());
    expect([outcome.reason.name, outcome.time, fn.mock.calls.length]).toEqual(['TimeoutError', 10, 1]);
  });
});

describe('aiter.defer', () => {
  test('calls the factory once, at the first pull', async () => {
    const factory = jest.fn<any, [AbortSignal]>(() => [1, 2]);
    const chain = aiter.defer(factory).map((n) => n * 2);
    await advance(10);
    expect(factory).not.toHaveBeenCalled();
    expect(await chain.toArray()).toEqual([2, 4]);
    await chain.return();
    expect(factory.mock.calls.map(([signal]) => signal.aborted)).toEqual([false]);
  });

  test('never calls it if the chain is closed first', async () => {
    const factory = jest.fn(() => [1]);
    const chain = aiter.defer(factory);
    await chain.return();
    expect([await chain.next(), factory.mock.calls]).toEqual([DONE, []]);
  });

  test.each<[string, () => any]>([
    ['a string', () => 'ab'],
    ['a promise of promises', async () => [Promise.resolve('a'), 'b']],
    ['a bare iterator', () => new Probe(['a', 'b'], true).iterator],
    ['a chain', () => aiter('ab')],
    ['a web stream', async () => aiter('ab').toReadableStream()],
  ])('reads %s', async (_, factory) => {
    expect(await aiter.defer(factory).toArray()).toEqual(['a', 'b']);
  });

  test.each([() => raise(boom), async () => raise(boom)])('fails with the error of %s, once', async (factory) => {
    expect(await timeline(aiter.defer(factory))).toEqual([[0, boom]]);
  });

  test('says what is wrong with a factory or its result', async () => {
    expect(() => aiter.defer([] as any)).toThrow(/^defer: expected .*function/);
    await expect(aiter.defer(() => 7 as any).next()).rejects.toThrow(/^defer: expected an iterable.*, got 7/);
    await expect(aiter.defer(async () => 7 as any).next()).rejects.toThrow(/^defer: expected an iterable.*, got 7/);
  });

  test('an early exit aborts the signal and closes the source', async () => {
    const source = endless();
    const factory = jest.fn<any, [AbortSignal]>(() => source);
    await aiter.defer(factory).first();
    expect([factory.mock.calls[0][0].aborted, source.closes]).toEqual([true, 1]);
  });

  test('a stop while the factory works gives it the reason, and closes what it gives later', async () => {
    const late = endless();
    const factory = jest.fn<any, [AbortSignal]>(() => sleep(50).then(() => late));
    const { reason, time } = await settle(aiter.defer(factory).timeout(10).toArray());
    expect(factory.mock.calls[0][0].reason).toBe(reason);
    expect([time, late.reads, late.closes]).toEqual([10, 0, 1]);
  });

  test('a factory that rejects on the abort troubles nobody', async () => {
    const chain = aiter.defer((signal) => work(50, signal).then(() => []));
    const pending = watch(chain.next());
    await advance(10);
    expect([(await settle(chain.return())).status, pending.value]).toEqual(['fulfilled', DONE]);
  });
});

describe.each([{}, { retry: 2 }, { timeout: 1000 }, { retry: 2, timeout: 1000, limiter: { wait() {} } }])(
  "with %j, a callback may await its own chain's return()",
  (options) => {
    describe.each(['map', 'flatMap'])('%s', (method) => {
      const closingAt = (closer: number, before: (() => unknown) | undefined) => {
        const source = endless();
        const returned: number[] = [];
        const chain = aiter(source)[method](
          async (n, _, signal) => {
            if (n !== closer) return work(n === 0 ? 1 : 100, signal).then(() => [n]);
            if (before) await before();
            await chain.return();
            returned.push(performance.now());
          },
          { concurrency: 3, ...options },
        );
        return { source, chain, returned };
      };

      test.each<[string, (() => unknown) | undefined, number]>([
        ['at once', undefined, 0],
        ['after a promise job', () => {}, 0],
        ['after a timer', () => sleep(10), 10],
      ])('%s', async (_, before, time) => {
        const { chain, source, returned } = closingAt(1, before);
        expect((await settle(chain.toArray())).status).toBe('fulfilled');
        expect([returned, source.closes]).toEqual([[time], 1]);
      });

      test('while nobody pulls', async () => {
        const { chain, source, returned } = closingAt(1, () => sleep(10));
        await settle(chain.next());
        expect([returned, source.closes]).toEqual([[10], 1]);
      });

      test('while the reader is closing it too', async () => {
        const { chain, source, returned } = closingAt(1, () => sleep(10));
        expect(await settle(chain.first())).toMatchObject({ status: 'fulfilled', time: 10 });
        expect([returned, source.closes]).toEqual([[10], 1]);
      });
    });
  },
);

describe.each<[string, any]>([
  ['HIterator', HIterator],
  ['HAsyncIterator', HAsyncIterator],
])('a subclass of %s that is left by break and then disposed gets return() once', (_, Base) => {
  const isAsync = Base === HAsyncIterator;
  const give = (result) => (isAsync ? Promise.resolve(result) : result);

  class Counting extends Base {
    closes = 0;
    next() {
      return give({ done: false, value: 1 });
    }
  }
  class WithMethod extends Counting {
    return() {
      this.closes++;
      return give(DONE);
    }
  }
  class WithField extends Counting {
    return = () => (this.closes++, give(DONE));
  }

  describe.each([WithMethod, WithField])('%p', (Subclass) => {
    test.each([
      ['itself', (it) => it],
      ['a chain over it', (it) => it.map(String)],
    ])('looping over %s', async (_, view) => {
      const it: any = new Subclass();
      if (isAsync) {
        await using held = it;
        for await (const value of view(held)) if (value) break;
      } else {
        using held = it;
        for (const value of view(held)) if (value) break;
      }
      expect(it.closes).toBe(1);
    });
  });
});
