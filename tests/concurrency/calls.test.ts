// `paginate` and `attempt`: the options of a callback, for calls that have no items.
import { getEventListeners } from 'node:events';
import { aiter } from '../../src';
import { advance, settle, timeline, useFakeTime, watch } from '../support/fakeTime';
import { DONE, pullAll, raise } from '../support/outcomes';
import { recorded, work } from './support/calls';
import { never, sleep } from './support/sources';

useFakeTime();

const boom = new Error('boom');

describe('paginate', () => {
  /** An API whose pages name these cursors in turn. */
  const pagesWith = (...cursors: unknown[]) => jest.fn((_cursor, index: number) => ({ next: cursors[index] }));
  const nextOf = (page) => page.next;
  const forEver = () => 'more';

  test.each([null, undefined, false, ''])('ends at a cursor of %p, after the page that has it', async (last) => {
    const getPage = pagesWith('a', last, 'stray');
    expect(await aiter.paginate(getPage, nextOf).toArray()).toStrictEqual([{ next: 'a' }, { next: last }]);
    expect(getPage).toHaveBeenCalledTimes(2);
  });

  test('starts with undefined, and passes on any other cursor, 0 included', async () => {
    const cursors = [0, 0n, '0', true, {}, []];
    const getPage = pagesWith(...cursors);
    await aiter.paginate(getPage, async (page) => page.next).count();
    const expected = [undefined, ...cursors].map((cursor, index) => [cursor, index, expect.any(AbortSignal)]);
    expect(getPage.mock.calls).toStrictEqual(expected);
  });

  test.each([[undefined], [null], [''], [[1, 2]]])(
    'gives a page of %p whole, and to nextCursor alone',
    async (page) => {
      const nextCursor = jest.fn(() => null);
      expect(await aiter.paginate(() => page, nextCursor).toArray()).toStrictEqual([page]);
      expect(nextCursor.mock.calls).toStrictEqual([[page]]);
    },
  );

  test('asks for no page that the answer does not need', async () => {
    const getPage = jest.fn(async () => [1, 2]);
    const rows = aiter.paginate(getPage, forEver).flat();
    await advance();
    expect(getPage).toHaveBeenCalledTimes(0);
    expect(await rows.take(4).toArray()).toStrictEqual([1, 2, 1, 2]);
    expect(getPage).toHaveBeenCalledTimes(2);
  });

  test('closing aborts the call that is running, and none that has answered, whose body may be unread', async () => {
    const { fn, calls } = recorded((_, signal) => work(10, signal));
    const pages = aiter.paginate(fn, forEver);
    const pulls = Promise.all([pages.next(), pages.next()]);
    await advance(15);
    await pages.return();
    expect((await pulls)[1]).toStrictEqual(DONE);
    expect(calls.map(({ signal }) => signal.aborted)).toStrictEqual([false, true]);
  });

  test('a retry asks for the same page, and each page has its own attempts and time', async () => {
    const { fn, starts } = recorded((cursor = 0, _, attempt) => (attempt === 1 ? never() : cursor + 1));
    const pages = aiter.paginate(fn, (page) => page < 2 && page, { timeout: 10, retry: { times: 1, delay: 5 } });
    expect((await timeline(pages)).join(' ')).toBe('15,1 30,2');
    expect(starts().join(' ')).toBe('0, 15, 15,1 30,1');
  });

  test('the pages before a failure come out, and then its last error', async () => {
    const pages = aiter.paginate((cursor) => (cursor ? raise(boom) : 'page'), forEver, { retry: 2 });
    expect((await settle(pullAll(pages))).value).toStrictEqual({ items: ['page'], error: boom });
  });

  test('an error of nextCursor comes after its page, and is not retried', async () => {
    const nextCursor = jest.fn(() => raise(boom));
    const pages = aiter.paginate(() => 'page', nextCursor, { retry: 2 });
    expect(await pullAll(pages)).toStrictEqual({ items: ['page'], error: boom });
    expect(nextCursor).toHaveBeenCalledTimes(1);
  });

  describe.each<[string, (page: number[]) => unknown]>([
    ['nextCursor', (page) => page.at(-1)],
    ['a slow nextCursor', (page) => sleep(5).then(() => page.at(-1))],
  ])('%s sees each page before a reader', (_, nextCursor) => {
    const rows = [1, 2, 3, 4, 5, 6, 7, 8, 9];
    const getPage = async (after = 0) => rows.slice(after, after + 3);

    test.each<[string, (page: number[]) => number[], number[]]>([
      ['sorts', (page) => page.sort((a, b) => b - a), [3, 2, 1, 6, 5, 4, 9, 8, 7]],
      ['empties', (page) => page.splice(0), rows],
    ])('that %s it in place', async (_, read, expected) => {
      const pages = aiter.paginate(getPage, nextCursor as (page: number[]) => number);
      expect((await settle(pages.flatMap(read).toArray())).value).toStrictEqual(expected);
    });
  });

  test('a rejection of nextCursor comes after its page too, and an early exit does not hear it', async () => {
    const pages = () =>
      aiter.paginate(
        () => 'page',
        async () => raise(boom),
      );
    expect(await pullAll(pages())).toStrictEqual({ items: ['page'], error: boom });
    expect(await pages().first()).toBe('page');
  });

  describe('a long poll that only closing the client can end', () => {
    type Build = (pages: (options?: object) => any, close: () => void, signal: AbortSignal) => any;

    test.each<[string, Build]>([
      ['takeUntil after it', (pages, close, signal) => pages().finally(close).takeUntil(signal)],
      ['takeUntil before it', (pages, close, signal) => pages().takeUntil(signal).finally(close)],
      ['its own signal', (pages, close, signal) => pages({ signal }).finally(close)],
      ['a signal option', (pages, close, signal) => pages({ retry: 3 }).finally(close).tap(Boolean, { signal })],
      ['take before it', (pages, close) => pages().prefetch(1).delay(10).take(1).finally(close)],
      ['take after it', (pages, close) => pages().finally(close).prefetch(1).delay(10).take(1)],
      [
        'an error before it',
        (pages, close) =>
          pages()
            .prefetch(1)
            .delay(10)
            .tap(() => raise(boom))
            .finally(close),
      ],
      [
        'takeUntil, inside defer',
        (pages, close, signal) =>
          aiter
            .defer(() => pages())
            .finally(close)
            .takeUntil(signal),
      ],
      [
        'takeUntil, inside flatMap',
        (pages, close, signal) =>
          aiter([0])
            .flatMap(() => pages(), {})
            .takeUntil(signal)
            .finally(close),
      ],
      ['takeUntil, in a merge', (pages, close, signal) => aiter([]).merge(pages().takeUntil(signal)).finally(close)],
    ])('is ended by a finally, on a stop by %s', async (_, build) => {
      let hangUp;
      // It can see its signal, but ignores it.
      const poll = (...[cursor]: unknown[]) => (cursor ? new Promise((_, fail) => (hangUp = fail)) : 'page');
      const close = jest.fn(() => hangUp(new Error('closed')));
      const controller = new AbortController();
      setTimeout(() => controller.abort(boom), 10);
      const chain = build((options) => aiter.paginate(poll, forEver, options), close, controller.signal);
      expect(await settle(chain.count().catch((error) => expect(error).toBe(boom)))).toMatchObject({
        status: 'fulfilled',
        time: 10,
      });
      expect(close).toHaveBeenCalledTimes(1);
    });
  });

  test.each<[string, (pages: any) => any]>([
    ['with no finally', (pages) => pages],
    [
      'with a finally upstream',
      (pages) =>
        aiter([0])
          .finally(Boolean)
          .flatMap(() => pages),
    ],
    ['with a finally beside it', (pages) => aiter([]).finally(Boolean).merge(pages)],
    ['with awaitClose after a finally', (pages) => pages.finally(Boolean).awaitClose()],
    [
      'with awaitClose before a finally',
      (pages) => pages.awaitClose().finally(() => expect(performance.now()).toBe(18)),
    ],
  ])("a stop waits for the running call's clean-up, %s", async (_, build) => {
    const controller = new AbortController();
    setTimeout(() => controller.abort(), 15);
    const pages = aiter.paginate((_, __, signal) => work(10, signal, 3), forEver);
    expect(await settle(build(pages).takeUntil(controller.signal).count())).toMatchObject({ value: 1, time: 18 });
  });

  test('each page waits for the limiter, and the end does not', async () => {
    const pages = aiter.paginate(pagesWith('a', 'b'), nextOf, { limiter: aiter.limiter(1, 100) });
    expect(await settle(pages.count())).toMatchObject({ value: 3, time: 200 });
  });

  test("its signal aborts the running call, and fails the chain after that call's clean-up", async () => {
    const controller = new AbortController();
    setTimeout(() => controller.abort(boom), 15);
    const pages = aiter.paginate((_, __, signal) => work(10, signal, 3), forEver, {
      signal: controller.signal,
      retry: 5,
    });
    expect(await timeline(pages)).toStrictEqual([
      [10, undefined],
      [18, boom],
    ]);
  });

  test('50,000 pages that take no time cost no stack', async () => {
    const pages = aiter.paginate(
      (_: unknown, index) => index,
      (page) => page < 49_999,
    );
    expect(await pages.count()).toBe(50_000);
  });
});

describe('attempt', () => {
  test.each([[undefined], [null], [[1, 2]], ['text']])('gives a result of %p as it is', async (result) => {
    expect(await aiter.attempt(() => result)).toBe(result);
    expect(await aiter.attempt(async () => result, { retry: 1, timeout: 10 })).toBe(result);
    expect(jest.getTimerCount()).toBe(0);
  });

  test('calls once, with a signal alone, which success does not abort', async () => {
    const fn = jest.fn((signal) => signal);
    const { signal: outer } = new AbortController();
    const signal = await aiter.attempt(fn, { timeout: 10, signal: outer });
    await advance(100);
    expect([fn.mock.calls, signal.aborted]).toStrictEqual([[[signal]], false]);
    expect(getEventListeners(outer, 'abort')).toStrictEqual([]);
  });

  test('without retry, a throw is a rejection', async () => {
    const fn = jest.fn(() => raise(boom));
    await expect(aiter.attempt(fn)).rejects.toBe(boom);
    expect(fn).toHaveBeenCalledTimes(1);
  });

  test('tries again while `when` holds, and gives the last error', async () => {
    const fn = () => raise(`at ${performance.now()}`);
    const retry = { times: 9, when: (_, attempt) => attempt < 3, delay: (_, attempt) => 10 * attempt };
    expect((await settle(aiter.attempt(fn, { retry }))).reason).toBe('at 30');
  });

  test('a timeout aborts that attempt alone, and waits for none', async () => {
    const signals: AbortSignal[] = [];
    const attempting = aiter.attempt((signal) => (signals.push(signal), never()), {
      timeout: 10,
      retry: { times: 1, delay: 5 },
    });
    const { reason, time } = await settle(attempting);
    expect([reason.name, reason.message, time]).toStrictEqual([
      'TimeoutError',
      'attempt: the call took more than 10 ms',
      25,
    ]);
    expect(signals.map((signal) => signal.reason === reason)).toStrictEqual([false, true]);
  });

  test.each([
    [undefined, []],
    [0, [0]],
    [7, [7]],
  ])('each attempt tells the limiter of a cost of %p', async (cost, passed) => {
    const wait = jest.fn();
    await settle(aiter.attempt(() => raise(boom), { limiter: { wait }, cost, retry: 1 }));
    expect(wait.mock.calls).toStrictEqual(Array(2).fill([expect.any(AbortSignal), ...passed]));
  });

  test.each<[string, (signal: AbortSignal) => unknown, object, number]>([
    ['the call, which it awaits', (signal) => work(100, signal, 5), {}, 15],
    ['a call that ignores it', () => sleep(30), {}, 30],
    ['the wait for a retry', () => raise('failed'), { retry: { times: 1, delay: 100 } }, 10],
    ['the wait for a limiter', () => {}, { limiter: { wait: never } }, 10],
  ])('an abort during %s gives its reason', async (_, fn, options, time) => {
    const controller = new AbortController();
    const outcome = watch(aiter.attempt(fn, { ...options, signal: controller.signal }));
    await advance(10);
    controller.abort(boom);
    await advance(30);
    expect([outcome, jest.getTimerCount()]).toStrictEqual([{ status: 'rejected', reason: boom, time }, 0]);
  });

  test('makes no call if its signal is aborted already', async () => {
    const fn = jest.fn();
    await expect(aiter.attempt(fn, { signal: AbortSignal.abort(boom) })).rejects.toBe(boom);
    expect(fn).not.toHaveBeenCalled();
  });
});
