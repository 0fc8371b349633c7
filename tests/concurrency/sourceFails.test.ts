// What becomes of the items that a pool has accepted when its source fails, or is ended by a signal.
import { aiter, iter } from '../../src';
import { settle, timeline, useFakeTime } from '../support/fakeTime';
import { pullAll, raise } from '../support/outcomes';
import { recorded, work } from './support/calls';
import { failingAfter, idleAfter, never, sleep, upTo } from './support/sources';

useFakeTime();

const boom = new Error('boom');
const rows = () => aiter(failingAfter([1, 2, 3, 4, 5], boom));

describe('out of order, a callback that takes no signal finishes every accepted item', () => {
  test.each<[string, () => object]>([
    ['no other option', () => ({})],
    ['an idle limiter', () => ({ limiter: aiter.limiter(100, 1000) })],
    ['a busy limiter', () => ({ limiter: aiter.limiter(1, 1000) })],
    ['a limiter and an async cost', () => ({ limiter: aiter.limiter(3, 50), cost: async (batch) => batch.length })],
    ['a limiter and a timeout', () => ({ limiter: aiter.limiter(1, 1000), timeout: 20 })],
    ['serialBy', () => ({ serialBy: () => 'table' })],
  ])('the last batch is saved, with %s', async (_, more) => {
    const saved: unknown[] = [];
    const save = (batch) => sleep(10).then(() => saved.push(...batch));
    const { reason } = await settle(
      rows()
        .batch(3, 1000)
        .forEach(save, { concurrency: 4, ...more() }),
    );
    expect([saved, reason]).toStrictEqual([[1, 2, 3, 4, 5], boom]);
  });

  test.each([0, 10])('an attempt that fails after %i ms is made again', async (ms) => {
    const tried = new Set();
    const flaky = (n) => (tried.has(n) ? n : (tried.add(n), sleep(ms).then(() => raise('flaky'))));
    const chain = rows().map(flaky, { concurrency: 9, ordered: false, retry: { times: 1, delay: 100 } });
    expect((await timeline(chain)).map(([, value]) => value)).toStrictEqual([1, 2, 3, 4, 5, boom]);
  });

  const failOn2 = (n: any) => sleep(10 * n).then(() => (n === 2 ? raise('bad') : n));
  const options = { concurrency: 9, ordered: false };

  test('an item that fails meanwhile goes to onError or recover', async () => {
    const onError = jest.fn();
    await settle(rows().forEach(failOn2, { ...options, onError }));
    expect(onError.mock.calls).toStrictEqual([['bad', 2, 1]]);
    const { value } = await settle(pullAll(rows().map(failOn2, { ...options, recover: String })));
    expect(value).toStrictEqual({ items: [1, 'bad', 3, 4, 5], error: boom });
  });

  test("without those, the source's error still wins", async () => {
    const { value } = await settle(pullAll(rows().map(failOn2, options)));
    expect(value).toStrictEqual({ items: [1, 3, 4, 5], error: boom });
  });

  test('an early exit ends the waits', async () => {
    const save = jest.fn((n) => n);
    const chain = rows().map((n) => save(n), { ...options, limiter: aiter.limiter(1, 1000) });
    expect(await settle(chain.delay(5).first())).toMatchObject({ value: 1, time: 5 });
    expect(save).toHaveBeenCalledTimes(1);
  });

  test.each(['upstream', 'as an option'])('so does an abort %s', async (where) => {
    const controller = new AbortController();
    const { signal } = controller;
    setTimeout(() => controller.abort('stop'), 5);
    const save = jest.fn();
    const limited = { ...options, limiter: aiter.limiter(1, 1000) };
    const saving =
      where === 'upstream'
        ? aiter(idleAfter(1, 2, 3))
            .abortOn(signal)
            .forEach((n) => save(n), limited)
        : rows().forEach((n) => save(n), { ...limited, signal });
    expect(await settle(saving)).toMatchObject({ reason: 'stop', time: 5 });
    expect(save).toHaveBeenCalledTimes(1);
  });
});

describe('a callback that takes a signal', () => {
  async function savedBy(consume: (save: any) => Promise<unknown>) {
    const saved: unknown[] = [];
    const { reason } = await settle(consume((n, _, signal) => work(10, signal).then(() => saved.push(n))));
    expect(reason).toBe(boom);
    return saved;
  }
  const options = () => ({ concurrency: 9, limiter: aiter.limiter(2, 100) });

  test('is aborted in forEach', async () => {
    expect(await savedBy((save) => rows().forEach(save, options()))).toStrictEqual([]);
  });

  test('finishes its items in an ordered tap', async () => {
    expect(await savedBy((save) => rows().tap(save, options()).count())).toStrictEqual([1, 2, 3, 4, 5]);
  });
});

describe('takeUntil', () => {
  function abortedAt(ms: number) {
    const controller = new AbortController();
    setTimeout(() => controller.abort(), ms);
    return controller.signal;
  }

  test('after lines() yields only whole records, and before it also the one that was cut', async () => {
    const chunks = () => aiter(idleAfter('bob,7\nalice,') as AsyncIterable<string>);
    expect((await settle(chunks().lines().takeUntil(abortedAt(5)).toArray())).value).toStrictEqual(['bob,7']);
    expect((await settle(chunks().takeUntil(abortedAt(5)).lines().toArray())).value).toStrictEqual(['bob,7', 'alice,']);
  });

  test.each([
    [100, 102],
    [0, 2],
  ])('with a buffer of %i, lets %i items that wait for one key finish', async (buffer, count) => {
    const { fn, calls } = recorded(() => sleep(10));
    const jobs = aiter(iter.range(Infinity)).takeUntil(abortedAt(5));
    await settle(jobs.forEach(fn, { concurrency: 2, serialBy: () => 'key', buffer }));
    expect(calls.map(({ value, signal }) => signal.aborted || value)).toStrictEqual(upTo(count));
  });
});

// Quadratic work would not end at this size.
test('an ordered pool takes 200,000 items that fail in reverse order', async () => {
  const failures: ((index: number) => void)[] = [];
  const pending = () => new Promise((_, reject) => failures.push(reject));
  const outcome = pullAll(aiter(iter.range(200_000)).map(pending, { concurrency: Infinity }));
  while (failures.length > 0) failures.pop()!(failures.length);
  expect(await outcome).toStrictEqual({ items: [], error: 0 });
});

test('in order, each earlier failure aborts the running items after it, and no others', async () => {
  const failsAt = { 4: 10, 2: 20 };
  const abortTimes = {};
  function run(n, _, signal) {
    signal.addEventListener('abort', () => (abortTimes[n] = performance.now()));
    return n in failsAt ? sleep(failsAt[n]).then(() => raise(n)) : n === 0 ? n : n === 1 ? sleep(30) : never();
  }
  await settle(aiter(upTo(7)).map(run, { concurrency: 7 }).toArray());
  expect(abortTimes).toStrictEqual({ 5: 10, 6: 10, 3: 20 });
});
