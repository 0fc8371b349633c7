// Several readers on one chain, and stops that overlap or leave work behind.
import { AsyncLocalStorage } from 'node:async_hooks';
import { aiter, iter } from '../../src';
import { advance, settle, useFakeTime, watch } from '../support/fakeTime';
import { raise } from '../support/outcomes';
import { CHILD_TIMEOUT, inChild } from './support/child';
import { at, counted, idleAfter, item, sleep, upTo } from './support/sources';

const failure = new Error('failed');

describe('on a fake clock', () => {
  useFakeTime();

  describe('readers of one chain are served in the order in which they asked', () => {
    const slow = () => aiter(counted((index) => sleep(10).then(() => item(index))));

    test.each([
      ['an async callback', () => slow().map(async (n) => n), [0, 1, 2, 3]],
      ['a filter', () => slow().filter((n: any) => n % 2), [1, 3, 5, 7]],
      ['a delay', () => slow().delay(5), [0, 1, 2, 3]],
    ])('when %s makes the first wait again', async (_, make, expected) => {
      const chain = make();
      const { value } = await settle(Promise.all(upTo(4).map(() => chain.byRef().first())));
      expect(value).toEqual(expected);
    });

    test('when each wants several items', async () => {
      const chain = slow();
      const { value } = await settle(Promise.all(upTo(3).map(() => chain.byRef().take(2).toArray())));
      expect(value).toEqual([
        [0, 1],
        [2, 3],
        [4, 5],
      ]);
    });
  });

  test('a view that a callback of its own input pulls is answered', async () => {
    let answer;
    const chain = aiter([1, 2, 3]).tap(() => void (answer ??= watch(view.next())));
    const view = chain.byRef();
    await settle(chain.next());
    expect(answer).toMatchObject({ status: 'fulfilled', value: { value: 2 } });
  });

  test('a callback that starts after an async onError serves the latest pull', async () => {
    const reader = new AsyncLocalStorage<string>();
    const readers: unknown[] = [];
    async function work(n: number) {
      readers[n] = reader.getStore();
      await sleep([1, 20, 60, 1][n]);
      return n === 1 ? raise(failure) : n;
    }
    const chain = aiter(upTo(4)).map(work, { concurrency: 2, ordered: false, onError: async () => {} });
    void reader.run('first', () => chain.next());
    await advance(5);
    await settle(reader.run('second', () => chain.next()));
    expect(readers).toEqual(['first', 'first', 'first', 'second']);
  });

  test.each([
    ['for the read in flight', 5],
    ['still for a callback', 60],
  ])('a timeout ends the wait of awaitClose while the stop is waiting %s', async (_, workMs) => {
    const cleanUp = jest.fn();
    const chain = aiter(idleAfter(0, 1))
      .map((n) => sleep(n ? workMs : 1), { concurrency: 3 })
      .awaitClose(2000)
      .finally(cleanUp);
    const outcome = watch(chain.take(1).timeout(30).toArray());
    await advance(100);
    expect(outcome).toMatchObject({ status: 'rejected', time: 31 });
    expect(cleanUp).toHaveBeenCalledTimes(1);
    expect(jest.getTimerCount()).toBe(0);
  });

  describe('awaitClose waits for a source that arrives after an earlier stop', () => {
    /** Arrives in two steps, 10 ms each, and takes 10 ms to close. */
    const arriving = () => sleep(10).then(() => counted(item, () => sleep(10)));
    const late = () => sleep(10).then(() => aiter(arriving()).map((n) => n));

    test('that take made', async () => {
      const chain = aiter(late()).merge([1]).take(1).awaitClose();
      expect(await settle(chain.toArray())).toMatchObject({ value: [1], time: 30 });
    });

    test('that a failed callback made', async () => {
      const chain = aiter([0, 1]).flatMap((n) => (n ? late() : sleep(1).then(() => raise(failure))), {
        concurrency: 2,
        ordered: false,
      });
      expect(await settle(chain.awaitClose().toArray())).toMatchObject({ reason: failure, time: 30 });
    });

    test('that a failed source made', async () => {
      const outer = counted((index) => (index === 0 ? item(0) : Promise.reject(failure)));
      const chain = aiter(outer).flatMap(late, { concurrency: 2, ordered: false });
      expect(await settle(chain.awaitClose().toArray())).toMatchObject({ reason: failure, time: 30 });
    });
  });

  test('awaitClose waits for a read that an earlier stop has yet to give up', async () => {
    const controller = new AbortController();
    const options = { concurrency: 2, signal: controller.signal };
    const chain = aiter(at([0, 50]))
      .flatMap(
        () =>
          counted(
            () => ({ done: false, value: 0 }),
            () => sleep(10),
          ),
        options,
      )
      .awaitClose();
    await chain.next();
    controller.abort();
    expect(await settle(chain.return())).toMatchObject({ status: 'fulfilled', time: 50 });
  });

  test('a timed inner chain leaves no timer when the outer one is closed', async () => {
    const chain = aiter([0]).flatMap(() => aiter(at([10])).merge([]));
    const timers = watch(
      chain
        .next()
        .then(() => chain.return())
        .then(() => jest.getTimerCount()),
    );
    await advance(10);
    expect(timers.value).toBe(0);
  });
});

describe('a timed chain that is always ready lets the event loop run', () => {
  afterEach(() => void jest.restoreAllMocks());

  test.each([
    ['toArray(max)', (chain) => chain.toArray(2)],
    ['a view', (chain) => chain.byRef().first()],
    [
      'views inside flatMap',
      (chain) =>
        aiter([0, 1])
          .flatMap(() => chain.byRef().take(2))
          .count(),
    ],
  ])('when it is read in parts by %s', async (_, readPart) => {
    let now = 0;
    jest.spyOn(performance, 'now').mockImplementation(() => now);
    const chain = aiter(iter.repeat(0)).abortOn(new AbortController().signal);
    let hasTurned = false;
    setImmediate(() => (hasTurned = true));
    for (; now < 1000 && !hasTurned; now++) await readPart(chain);
    expect(hasTurned).toBe(true);
  });
});

test(
  'no promises pile up behind an inner source whose last read is never answered',
  async () => {
    const growth = await inChild(async ({ aiter, iter }) => {
      const { queryObjects } = require('node:v8');
      const never = new Promise(() => {});
      function source(n) {
        let reads = 0;
        const answer = Promise.resolve({ done: false, value: n });
        return {
          next: () => (reads++ > 0 && n === 0 ? never : answer.then((result) => result)),
          return: async () => ({}),
        };
      }
      const growth: number[] = [];
      for (const options of [undefined, { concurrency: 2 }]) {
        const chain = aiter(iter.range(Infinity)).flatMap((n) => aiter(source(n)).prefetch(1).take(1), options);
        await chain.byRef().nth(100);
        const before = queryObjects(Promise, { format: 'count' });
        await chain.byRef().nth(2000);
        growth.push(queryObjects(Promise, { format: 'count' }) - before);
        await chain.return();
      }
      // Reading it here keeps it alive, as a socket keeps its read.
      return never && growth;
    });
    expect(Math.max(...growth)).toBeLessThan(50);
  },
  CHILD_TIMEOUT,
);

test.each([true, false])('items come up through thousands of nested pools, with ordered: %p', async (ordered) => {
  const nested = (depth) =>
    aiter([depth]).flatMap(async () => (depth > 0 ? nested(depth - 1) : ['a', 'b']), { concurrency: 2, ordered });
  expect(await nested(3000).toArray()).toEqual(['a', 'b']);
});
