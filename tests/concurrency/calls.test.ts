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
