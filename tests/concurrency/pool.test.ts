// map, mapSettled, filter and forEach with a concurrency.
import { aiter } from '../../src';
import { advance, settle, timeline, useFakeTime, watch } from '../support/fakeTime';
import { counted, endless, failingAfter, idleAfter, item, never, sleep, upTo } from './support/sources';

useFakeTime();

const boom = new Error('boom');

/** A callback that takes as many milliseconds as its item says, then fails if the item is negative. */
function worker() {
  const log = { starts: [] as number[], signals: [] as AbortSignal[], running: 0, mostRunning: 0 };
  async function work(ms: number, _index: number, signal: AbortSignal) {
    log.starts.push(performance.now());
    log.signals.push(signal);
    log.mostRunning = Math.max(log.mostRunning, ++log.running);
    await sleep(Math.abs(ms));
    log.running--;
    if (ms < 0) throw ms;
    return ms;
  }
  return { work, log, aborted: () => log.signals.map((signal) => signal.aborted) };
}

describe.each(['map', 'mapSettled', 'filter', 'forEach'])('%s', (method) => {
  function start(source, fn, options) {
    const result = aiter(source)[method](fn, options);
    return method === 'forEach' ? result : result.toArray();
  }

  test('runs as many callbacks as it may, and no more', async () => {
    const { work, log } = worker();
    await settle(start(Array(7).fill(10), work, { concurrency: 3 }));
    expect(log).toMatchObject({ starts: [0, 0, 0, 10, 10, 10, 20], mostRunning: 3 });
  });

  test('one slow item does not idle the other workers', async () => {
    const { work, log } = worker();
    await settle(start([100, 10, 10, 10], work, { concurrency: 2 }));
    expect(log.starts).toEqual([0, 0, 10, 20]);
  });

  test('gives a callback the item, its index and a signal', async () => {
    const fn = jest.fn();
    await start(['a', 'b'], fn, { concurrency: Infinity });
    expect(fn.mock.calls).toEqual([
      ['a', 0, expect.any(AbortSignal)],
      ['b', 1, expect.any(AbortSignal)],
    ]);
    expect(fn.mock.calls[0][2]).not.toBe(fn.mock.calls[1][2]);
  });

  test('does not overflow the stack on many sync results', async () => {
    let calls = 0;
    await start(upTo(20_000), (x) => (calls++, x < 0), { concurrency: 2 });
    expect(calls).toBe(20_000);
  });
});

describe('results', () => {
  test('come in order by default', async () => {
    const chain = aiter([30, 10, 20]).map(worker().work, { concurrency: 3 });
    expect(await timeline(chain)).toEqual([
      [30, 30],
      [30, 10],
      [30, 20],
    ]);
  });

  test('come as they finish with ordered: false', async () => {
    const chain = aiter([30, 10, 20]).map(worker().work, { concurrency: 3, ordered: false });
    expect(await timeline(chain)).toEqual([
      [10, 10],
      [20, 20],
      [30, 30],
    ]);
  });

  test('of filter are the items, whatever they are', async () => {
    const items = [undefined, NaN, null, Symbol.iterator, 'dropped', 0];
    const kept = aiter(items).filter(async (x) => x !== 'dropped', { concurrency: 2 });
    expect(await kept.toArray()).toEqual([undefined, NaN, null, Symbol.iterator, 0]);
  });

  test('of mapSettled include failures, which abort nothing', async () => {
    const { work, aborted } = worker();
    const { value } = await settle(aiter([-10, 20]).mapSettled(work, { concurrency: 2 }).toArray());
    expect(value).toEqual([
      { status: 'rejected', reason: -10 },
      { status: 'fulfilled', value: 20 },
    ]);
    expect(aborted()).toEqual([false, false]);
  });

  test('answer overlapping next() calls in order', async () => {
    const chain = aiter([30, 10]).map(worker().work, { concurrency: 2 });
    const { value } = await settle(Promise.all([chain.next(), chain.next(), chain.next()]));
    expect(value.map((result) => result.value)).toEqual([30, 10, undefined]);
  });

  test('forEach resolves to nothing, after its last callback', async () => {
    const done = aiter([30, 10]).forEach(worker().work, { concurrency: 2 });
    expect(await settle(done)).toEqual({ status: 'fulfilled', value: undefined, time: 30 });
  });
});

describe.each([
  [{ concurrency: 3 }, 6],
  [{ concurrency: 3, buffer: 0 }, 3],
  [{ concurrency: 3, buffer: 10 }, 13],
])('with %j, it reads %i ahead', (options, bound) => {
  test.each([true, false])('of a consumer that pauses (ordered: %s)', async (ordered) => {
    const source = endless();
    await settle(
      aiter(source)
        .map(async (x) => x, { ...options, ordered })
        .next(),
    );
    expect(source.reads).toBe(1 + bound);
  });

  test('behind an item that is stuck', async () => {
    const source = endless();
    await settle(
      aiter(source)
        .map((x) => (x === 0 ? never() : x), options)
        .next(),
    );
    expect(source.reads).toBe(bound);
  });
});

describe('when a callback fails', () => {
  test('earlier items finish unaborted and come first; later ones are aborted and awaited', async () => {
    const { work, aborted } = worker();
    const chain = aiter([30, -10, 50, 1, 1]).map(work, { concurrency: 3 });
    expect(await timeline(chain)).toEqual([
      [30, 30],
      [50, -10],
    ]);
    expect(aborted()).toEqual([false, false, true]);
  });

  test('later callbacks are aborted at once, not when the error comes out', async () => {
    const { work, aborted } = worker();
    aiter([30, -10, 50]).map(work, { concurrency: 3 }).next();
    await advance(10);
    expect(aborted()).toEqual([false, false, true]);
  });

  test('the earliest item decides the error, not the earliest failure', async () => {
    expect(await timeline(aiter([-30, -10]).map(worker().work, { concurrency: 2 }))).toEqual([[30, -30]]);
  });

  test('a finished result behind it is dropped', async () => {
    expect(await timeline(aiter([-30, 10]).map(worker().work, { concurrency: 2 }))).toEqual([[30, -30]]);
  });

  test('out of order, all running callbacks are aborted and the first failure wins', async () => {
    const { work, aborted } = worker();
    const chain = aiter([-30, 5, -10, 40]).map(work, { concurrency: 4, ordered: false });
    expect(await timeline(chain)).toEqual([
      [5, 5],
      [40, -10],
    ]);
    expect(aborted()).toEqual([true, false, false, true]);
  });

  test('forEach starts no more, waits for the rest and closes the source', async () => {
    const { work, aborted } = worker();
    const source = counted((index) => item([30, -10][index] ?? 1));
    expect(await settle(aiter(source).forEach(work, { concurrency: 2 }))).toMatchObject({ reason: -10, time: 30 });
    expect([aborted(), source.closes]).toEqual([[true, false], 1]);
  });

  test('synchronously, it is the same', async () => {
    const source = endless();
    const chain = aiter(source).map((x) => (x === 0 ? sleep(10).then(() => x) : JSON.parse('{')), { concurrency: 4 });
    expect(await timeline(chain)).toEqual([
      [10, 0],
      [10, expect.objectContaining({ name: 'SyntaxError' })],
    ]);
    expect(source).toMatchObject({ reads: 2, closes: 1 });
  });

  test('the error does not wait for an idle source', async () => {
    expect(await timeline(aiter(idleAfter(-10)).map(worker().work, { concurrency: 2 }))).toEqual([[10, -10]]);
  });
});

describe('when the source fails', () => {
  test('in order, running callbacks finish unaborted and are delivered', async () => {
    const { work, aborted } = worker();
    const chain = aiter(failingAfter([20, 10], boom)).map(work, { concurrency: 3 });
    expect(await timeline(chain)).toEqual([
      [20, 20],
      [20, 10],
      [20, boom],
    ]);
    expect(aborted()).toEqual([false, false]);
  });

  test('out of order, they are aborted and awaited, and what they give then is dropped', async () => {
    const { work, aborted } = worker();
    const chain = aiter(failingAfter([20, -10], boom)).map(work, { concurrency: 3, ordered: false });
    expect(await timeline(chain)).toEqual([[20, boom]]);
    expect(aborted()).toEqual([true, true]);
  });
});

describe.each(['map', 'mapSettled', 'filter'])('leaving %s', (method) => {
  test('aborts the running callbacks, waits for them and starts no more', async () => {
    const { work, log, aborted } = worker();
    const first = aiter([10, 50, -30, 1, 1])[method](work, { concurrency: 3, buffer: 0 }).first();
    expect(await settle(first)).toMatchObject({ status: 'fulfilled', time: 50 });
    expect(aborted().slice(0, 3)).toEqual([false, true, true]);
    expect(log.starts.filter((time) => time > 10)).toEqual([]);
  });

  test('waits for them through later operators too', async () => {
    const chain = aiter([10, 50])[method](worker().work, { concurrency: 2 }).prefetch(2).merge(idleAfter());
    expect(await settle(chain.first())).toMatchObject({ status: 'fulfilled', time: 50 });
  });

  test('with a next() pending aborts them and waits for nothing', async () => {
    const { work, aborted } = worker();
    const chain = aiter([50, 50])[method](work, { concurrency: 2 });
    const both = Promise.all([chain.next(), chain.return()]);
    expect(await settle(both)).toMatchObject({ value: [{ done: true }, { done: true }], time: 0 });
    expect(aborted()).toEqual([true, true]);
  });

  test('twice makes both calls wait', async () => {
    const chain = aiter([10, 50])[method](worker().work, { concurrency: 2 });
    chain.next();
    await advance(10);
    const calls = [watch(chain.return()), watch(chain.return())];
    await advance(100);
    expect(calls.map(({ time }) => time)).toEqual([50, 50]);
  });
});

test('a finished callback never sees its signal aborted', async () => {
  const { work, aborted } = worker();
  await settle(aiter([10, 10, 50]).map(work, { concurrency: 1 }).nth(1));
  expect(aborted()).toEqual([false, false, true]);
});

test('a callback without options, in flight under prefetch, is not awaited', async () => {
  const chain = aiter([10, 50]).map(sleep).prefetch(2);
  expect(await settle(chain.first())).toMatchObject({ status: 'fulfilled', time: 10 });
});
