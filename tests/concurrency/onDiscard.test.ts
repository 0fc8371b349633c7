import { AsyncLocalStorage } from 'node:async_hooks';
import { aiter } from '../../src';
import { advance, settle, useFakeTime, watch } from '../support/fakeTime';
import { raise } from '../support/outcomes';
import { endless, failingAfter, idleAfter, never, sleep, upTo } from './support/sources';

useFakeTime();

const boom = new Error('boom');

function collector() {
  const discarded: unknown[] = [];
  return { discarded, onDiscard: (value: unknown) => void discarded.push(value) };
}

/** Each yields 0, and then holds 1 and 2. */
const HOLDERS: Record<string, (onDiscard: any, values?: unknown[]) => any> = {
  map: (onDiscard, values = upTo(3)) => aiter(values).map((value) => value, { concurrency: 3, onDiscard }),
  prefetch: (onDiscard, values = upTo(3)) => aiter(values).prefetch(3, { onDiscard }),
  channel(onDiscard, values = upTo(3)) {
    const [writer, items] = aiter.channel({ onDiscard });
    values.forEach(writer.push);
    writer.close();
    return items;
  },
};

describe.each(Object.entries(HOLDERS))('%s', (method, holding) => {
  test('discards nothing that it passes on', async () => {
    const { discarded, onDiscard } = collector();
    expect([await holding(onDiscard).toArray(), discarded]).toStrictEqual([[0, 1, 2], []]);
  });

  test('discards each held value, equal or not, and passes nothing else', async () => {
    const onDiscard = jest.fn();
    await settle(holding(onDiscard, [7, 7, undefined, undefined]).first());
    expect(onDiscard.mock.calls).toStrictEqual([[7], [undefined], [undefined]]);
  });

  test('an early exit and an error wait for all the calls', async () => {
    const onDiscard = (n) => sleep(30 / n);
    expect(await settle(holding(onDiscard).first())).toMatchObject({ value: 0, time: 30 });
    expect(await settle(holding(onDiscard).forEach(() => raise(boom)))).toMatchObject({ reason: boom, time: 60_030 });
  });

  test('a finally after it runs after the calls', async () => {
    const log: unknown[] = [];
    const chain = holding((n) => sleep(10).then(() => log.push(n))).finally(() => log.push('finally'));
    await settle(chain.first());
    expect(log).toStrictEqual([1, 2, 'finally']);
  });

  test.each([
    ['throws', raise],
    ['rejects', async (n) => raise(n)],
  ])('if it %s, the rest are still discarded, and only an early exit reports the first error', async (_, fail) => {
    const onDiscard = jest.fn(fail);
    expect((await settle(holding(onDiscard).first())).reason).toBe(1);
    expect(onDiscard).toHaveBeenCalledTimes(2);
    expect((await settle(holding(fail).forEach(() => raise(boom)))).reason).toBe(boom);
  });

  test("abortOn does not wait for it, and it runs in the reader's context", async () => {
    const storage = new AsyncLocalStorage();
    const stores: unknown[] = [];
    const controller = new AbortController();
    const chain = holding(() => (stores.push(storage.getStore()), never())).tap(never);
    const outcome = watch(storage.run('reader', () => chain.abortOn(controller.signal).toArray()));
    await advance();
    storage.run('aborter', () => controller.abort(boom));
    await advance();
    expect([outcome.reason, stores]).toStrictEqual([boom, ['reader', 'reader']]);
  });

  test.each([null, 'release'])('refuses %p', (onDiscard) => {
    expect(() => holding(onDiscard)).toThrow(TypeError);
    expect(() => holding(onDiscard)).toThrow(`${method}: expected onDiscard to be a function`);
  });
});

describe('map', () => {
  const slow = (n: any) => sleep(10 * n).then(() => n);

  test('discards a result that arrives after the stop, and waits for that', async () => {
    const times: unknown[] = [];
    const onDiscard = (n) => (times.push([performance.now(), n]), sleep(5));
    expect(await settle(aiter(upTo(3)).map(slow, { concurrency: 3, onDiscard }).first())).toMatchObject({ time: 25 });
    expect(times.join(' ')).toBe('10,1 20,2');
  });

  test('discards one that arrives after a stop which did not wait', async () => {
    const { discarded, onDiscard } = collector();
    expect(await settle(aiter([2]).map(slow, { onDiscard }).timeout(5).first())).toMatchObject({ time: 5 });
    expect(discarded).toStrictEqual([2]);
  });

  test('discards the result of an attempt that timed out', async () => {
    const { discarded, onDiscard } = collector();
    const attempts = [3, 1];
    const chain = aiter([0]).map(() => slow(attempts.shift()), {
      timeout: 15,
      retry: { times: 1, delay: 0 },
      onDiscard,
    });
    expect([(await settle(chain.toArray())).value, discarded]).toStrictEqual([[1], [3]]);
  });

  test('discards what recover returned', async () => {
    const { discarded, onDiscard } = collector();
    const chain = aiter([0, 1]).map((n) => (n ? raise(boom) : n), {
      concurrency: 2,
      recover: () => 'spare',
      onDiscard,
    });
    expect([await chain.first(), discarded]).toStrictEqual([0, ['spare']]);
  });

  test('discards the result that it was passing on when a callback aborted the signal', async () => {
    const { discarded, onDiscard } = collector();
    const controller = new AbortController();
    const make = (n) => (n === 1 && controller.abort(boom), n);
    const chain = aiter(endless()).map(make, { buffer: 0, signal: controller.signal, onDiscard });
    const seen: unknown[] = [];
    expect((await settle(chain.forEach((n) => seen.push(n)))).reason).toBe(boom);
    expect([...seen, ...discarded].sort()).toStrictEqual([0, 1]);
  });

  describe('frees its values at once for the callbacks that wait for them', () => {
    /** Lends one connection. */
    function lender() {
      const [free, connections] = aiter.channel();
      void free.push('connection');
      return { connect: () => sleep(5).then(() => connections.next()), onDiscard: () => free.push('connection') };
    }

    test('on an error', async () => {
      const { connect, onDiscard } = lender();
      const open = (n) => (n === 0 ? sleep(10).then(() => raise(boom)) : connect());
      const chain = aiter(upTo(4)).map(open, { concurrency: 4, onDiscard });
      expect((await settle(chain.toArray())).reason).toBe(boom);
    });

    test('when the source fails, and the results may be cut short', async () => {
      const { connect, onDiscard } = lender();
      const open = (_, __, signal) => signal && connect();
      const chain = aiter(failingAfter([0, 1, 2], boom)).map(open, { concurrency: 4, ordered: false, onDiscard });
      expect((await settle(chain.toArray())).reason).toBe(boom);
    });
  });
});

test('prefetch does not wait for a read in flight', async () => {
  const { discarded, onDiscard } = collector();
  const { value } = await settle(aiter(idleAfter(0, 1)).prefetch(5, { onDiscard }).delay(1).first());
  expect([value, discarded]).toStrictEqual([0, [1]]);
});

describe('prefetch discards the item of a read in flight', () => {
  const later = (n: number) => sleep(10).then(() => n);
  async function* asyncItems() {
    for (const n of upTo(9)) yield await later(n);
  }
  function* promises() {
    for (const n of upTo(9)) yield later(n);
  }

  test.each<[string, () => any]>([
    ['an async generator', () => aiter(asyncItems())],
    ['a generator of promises', () => aiter(promises())],
    ['a plain map', () => aiter(upTo(9)).map(later)],
  ])('from %s', async (_, open) => {
    const { discarded, onDiscard } = collector();
    const outcome = await settle(open().prefetch(5, { onDiscard }).delay(15).first());
    expect([outcome.value, outcome.time, discarded]).toStrictEqual([0, 25, [1, 2]]);
  });
});

describe('channel', () => {
  test('takeUntil discards the accepted items that were not read', async () => {
    const { discarded, onDiscard } = collector();
    const [writer, items] = aiter.channel({ onDiscard });
    upTo(100).forEach(writer.push);
    const controller = new AbortController();
    const read = items.takeUntil(controller.signal).tap((n) => n === 2 && controller.abort());
    expect([await read.toArray(), discarded]).toStrictEqual([[0, 1, 2], upTo(100).slice(3)]);
  });

  test.each([
    ['wait', [true, true, false, false], [0, 1]],
    ['error', [true, true, false, false], [0, 1]],
    ['drop-newest', [true, true, false, false], [0, 1]],
    ['drop-oldest', [true, true, true, true], [0, 1, 2, 3]],
  ] as const)(
    'with %s, closing it unread discards just the items whose push said true',
    async (overflow, said, all) => {
      const { discarded, onDiscard } = collector();
      const [writer, items] = aiter.channel({ capacity: 2, overflow, onDiscard });
      const pushes = upTo(4).map(writer.push);
      await items.return();
      expect([await Promise.all(pushes), await writer.push(4), discarded]).toStrictEqual([said, false, all]);
    },
  );

  test('discards an item that a waiting reader had yet to take', async () => {
    const { discarded, onDiscard } = collector();
    const [writer, items] = aiter.channel({ onDiscard });
    const read = items.next();
    await Promise.all([writer.push(0), items.return(), advance()]);
    expect([(await read).done, discarded]).toStrictEqual([true, [0]]);
  });

  test('overflow discards while the chain goes on, and an error of that comes at its end', async () => {
    const onDiscard = jest.fn(raise);
    const [writer, items] = aiter.channel({ capacity: 1, overflow: 'drop-oldest', onDiscard });
    await Promise.all([writer.push('old'), writer.push('new'), advance()]);
    expect([onDiscard.mock.calls, (await items.next()).value]).toStrictEqual([[['old']], 'new']);
    writer.close();
    await expect(items.next()).rejects.toBe('old');
  });
});
