// Stopping while a read is in flight: the second return(), and awaitClose.
import { PassThrough, Readable } from 'node:stream';
import { aiter } from '../../src';
import { advance, settle, useFakeTime, watch } from '../support/fakeTime';
import { raise } from '../support/outcomes';
import { counted, idleAfter, item, never, sleep } from './support/sources';

useFakeTime();

const boom = new Error('boom');

describe('an iterator that answers return() at once during a read', () => {
  function cursor(lateRead: () => unknown) {
    let reads = 0;
    return {
      next: () => (reads++ === 0 ? item(0) : sleep(10).then(lateRead)),
      return: jest.fn(() => ({ done: true })),
    };
  }

  test.each([
    ['gives an item', () => ({ done: false, value: 1 }), 2],
    ['ends', () => ({ done: true }), 1],
    ['fails', () => raise(boom), 1],
  ])('is told again only if it goes on: one that %s', async (_, lateRead, closes) => {
    const source = cursor(lateRead);
    expect(
      await settle(
        aiter<any>(source as any)
          .prefetch(1)
          .first(),
      ),
    ).toMatchObject({ value: 0, time: 0 });
    expect(source.return).toHaveBeenCalledTimes(closes);
  });

  test('but with a promise gets only one', async () => {
    const source = counted((index) => sleep(10).then(() => item(index)));
    await settle(aiter(source).prefetch(1).first());
    expect(source.closes).toBe(1);
  });
});

describe('awaitClose', () => {
  /** Each read takes 10 ms, and the clean-up 5 more. */
  async function* rows(cleanUp: () => unknown = () => {}) {
    try {
      for (let n = 0; ; n++) yield await sleep(10).then(() => n);
    } finally {
      await sleep(5);
      cleanUp();
    }
  }
  const ahead = (cleanUp?: () => unknown) => aiter(rows(cleanUp)).prefetch(1);

  test.each<[string, (chain: any) => Promise<unknown>]>([
    ['an exit after it', (chain) => chain.awaitClose().first()],
    ['an exit before it', (chain) => chain.take(1).awaitClose().toArray()],
    ['an exit behind another reader', (chain) => chain.take(1).prefetch(1).awaitClose().toArray()],
    ['an error after it', (chain) => chain.awaitClose().forEach(() => raise(boom))],
    [
      'an error before it',
      (chain) =>
        chain
          .map(() => raise(boom), { retry: 0 })
          .awaitClose()
          .count(),
    ],
    [
      'an error that is caught',
      (chain) =>
        chain
          .map(() => raise(boom))
          .catch(() => {})
          .awaitClose()
          .count(),
    ],
    ['return()', (chain) => ((chain = chain.awaitClose()), chain.next().then(() => chain.return()))],
    [
      'an inner source',
      (chain) =>
        aiter([0])
          .flatMap(() => chain.take(1))
          .awaitClose()
          .count(),
    ],
    [
      'an inner source read ahead',
      (chain) =>
        aiter([0])
          .flatMap(() => chain.take(1), {})
          .awaitClose()
          .count(),
    ],
    ['a custom operator', (chain) => chain.pipe(firstOnly).awaitClose().count()],
    ['the last copy of a tee', (chain) => chain.tee(1)[0].awaitClose().first()],
  ])('waits for the read and the clean-up on %s', async (_, stop) => {
    const cleanUp = jest.fn();
    expect((await settle(stop(ahead(cleanUp)))).time).toBe(25);
    expect(cleanUp).toHaveBeenCalledTimes(1);
  });

  async function* firstOnly(items) {
    for await (const value of items) return yield value;
  }

  test('a stop without it does not wait, nor one that is beside it or after it', async () => {
    expect((await settle(ahead().first())).time).toBe(10);
    for (const chain of [
      aiter([0]).awaitClose().zip(ahead()),
      aiter([0])
        .awaitClose()
        .flatMap(() => ahead()),
    ]) {
      const start = performance.now();
      expect((await settle(chain.first())).time).toBe(start + 10);
    }
  });

  test('it may stand before the method that reads ahead', async () => {
    expect(
      (
        await settle(
          aiter(rows())
            .awaitClose()
            .map((n) => n, { retry: 1 })
            .first(),
        )
      ).time,
    ).toBe(25);
  });

  test('a signal option waits too', async () => {
    const controller = new AbortController();
    const outcome = watch(
      aiter(rows())
        .awaitClose()
        .forEach(() => {}, controller),
    );
    await advance(12);
    controller.abort(boom);
    await advance(100);
    expect(outcome).toMatchObject({ reason: boom, time: 25 });
  });

  test.each<[string, (chain: any) => any]>([
    ['before it', (chain) => chain.timeout(5).awaitClose()],
    ['after it', (chain) => chain.awaitClose().timeout(5)],
  ])('a timeout %s waits for nothing', async (_, guard) => {
    expect(await settle(guard(ahead()).count())).toMatchObject({ reason: { name: 'TimeoutError' }, time: 5 });
  });

  describe.each<[string, (chain: any) => any, string]>([
    ['timeout', (chain) => chain.timeout(5), 'TimeoutError'],
    ['abortOn', (chain) => chain.abortOn(abortingAt(5)), 'AbortError'],
  ])('after %s', (_, guard, name) => {
    test.each<[string, (cleanUp: () => void) => any]>([
      ['a generator', (cleanUp) => aiter(rows(cleanUp))],
      ['a generator that is read ahead', ahead],
      ['a callback with options', (cleanUp) => aiter([15]).map((ms) => sleep(ms).then(cleanUp), { concurrency: 2 })],
      ['a page', (cleanUp) => aiter.paginate(() => sleep(15).then(cleanUp), Boolean)],
      ['an inner source', (cleanUp) => aiter([0]).flatMap(() => rows(cleanUp), {})],
      [
        'a source that arrives late',
        (cleanUp) => aiter(sleep(10).then(() => counted(never, () => sleep(5).then(cleanUp)))),
      ],
      ['a slow finally', (cleanUp) => aiter([sleep(8)]).finally(() => sleep(10).then(cleanUp))],
      ['a closing that had begun', (cleanUp) => aiter(counted(item, () => sleep(15).then(cleanUp))).take(0)],
      ['an awaitClose that was waiting', (cleanUp) => aiter([0]).merge(rows(cleanUp)).awaitClose().take(1)],
      [
        'what an earlier timeout left',
        (cleanUp) =>
          aiter(rows(cleanUp))
            .timeout(1)
            .catch(() => [sleep(8)]),
      ],
    ])('with a limit, it waits for %s', async (_, source) => {
      const cleanUp = jest.fn();
      const last = jest.fn(() => cleanUp.mock.calls.length);
      const outcome = watch(guard(source(cleanUp)).awaitClose(5000).finally(last).count());
      await advance(15);
      expect(outcome).toMatchObject({ reason: { name }, time: 15 });
      expect([last.mock.results[0].value, jest.getTimerCount()]).toEqual([1, 0]);
    });

    test.each<[string, (chain: any) => any]>([
      ['a pool', (chain) => chain.map(String, { concurrency: 2, ordered: false })],
      ['an awaitClose with no limit', (chain) => chain.awaitClose()],
      ['a catch', (chain) => chain.catch(() => {})],
    ])('it waits behind %s too', async (_, between) => {
      expect(
        (
          await settle(
            between(guard(aiter(rows())))
              .awaitClose(5000)
              .count(),
          )
        ).time,
      ).toBe(15);
    });

    test('the limit bounds the wait for an idle source', async () => {
      const outcome = await settle(guard(aiter(idleAfter())).awaitClose(30).count());
      expect(outcome).toMatchObject({ reason: { name }, time: 35 });
    });

    test('with no limit it waits for nothing', async () => {
      expect(await settle(guard(ahead()).awaitClose().count())).toMatchObject({ reason: { name }, time: 5 });
    });

    test("the clean-up's error loses", async () => {
      const outcome = await settle(
        guard(ahead(() => raise(boom)))
          .awaitClose(30)
          .count(),
      );
      expect(outcome).toMatchObject({ reason: { name }, time: 15 });
    });
  });

  function abortingAt(ms: number): AbortSignal {
    const controller = new AbortController();
    setTimeout(() => controller.abort(), ms);
    return controller.signal;
  }

  test('a timeout cuts its wait short, and leaves no timer', async () => {
    const cleanUp = jest.fn();
    const outcome = watch(aiter(idleAfter(1)).prefetch(1).awaitClose(500).finally(cleanUp).take(1).timeout(20).count());
    await advance(20);
    expect([outcome.reason.name, jest.getTimerCount(), cleanUp.mock.calls.length]).toEqual(['TimeoutError', 0, 1]);
  });

  test('maxWaitMs bounds the wait for an idle source', async () => {
    expect(await settle(aiter(idleAfter(1)).prefetch(1).awaitClose(30).first())).toMatchObject({ value: 1, time: 30 });
  });

  test("an exit hears the clean-up's error, and an earlier error wins", async () => {
    const failing = () => ahead(() => raise(boom)).awaitClose();
    expect((await settle(failing().first())).reason).toBe(boom);
    expect((await settle(failing().forEach(() => raise('first')))).reason).toBe('first');
  });

  test('an error of the read that nobody wanted is not heard', async () => {
    const source = counted((index) => (index === 0 ? item(0) : sleep(10).then(() => raise(boom))));
    expect(await settle(aiter(source).prefetch(1).awaitClose().first())).toMatchObject({ value: 0, time: 10 });
  });

  test('a finally before it can end an idle read, and one after it runs last', async () => {
    const log: string[] = [];
    let endRead;
    const source = counted((index) => (index === 0 ? item(0) : new Promise((resolve) => (endRead = resolve))));
    const chain = aiter(source)
      .finally(() => void sleep(10).then(() => (log.push('read ended'), endRead({ done: true }))))
      .prefetch(1)
      .awaitClose()
      .finally(() => log.push('last'));
    await settle(chain.first());
    expect(log).toEqual(['read ended', 'last']);
  });

  test.each<[string, () => any]>([
    ['a callback without options', () => aiter([0, 20]).map(sleep)],
    ['a promise in an array', () => aiter([0, sleep(20)])],
    ['a successor', () => aiter.successors(0, () => sleep(20))],
    ['a source that arrives late', () => aiter([0]).chain(sleep(15).then(() => counted(never, () => sleep(5))))],
  ])('waits for %s', async (_, source) => {
    expect((await settle(source().prefetch(1).awaitClose().first())).time).toBe(20);
  });

  test("waits for a Node stream's 'close', read or not, if it will emit one", async () => {
    const slowToClose = (options = {}) =>
      new Readable({
        read() {
          this.push('x');
        },
        destroy: (_, done) => void sleep(10).then(() => done(null)),
        ...options,
      });
    const [read, unread] = [slowToClose(), slowToClose()];
    expect(
      (await settle(Promise.all([aiter(read).awaitClose().first(), aiter(unread).awaitClose().return()]))).time,
    ).toBe(10);
    const closed = new PassThrough().destroy();
    await advance();
    for (const stream of [slowToClose({ emitClose: false }), closed])
      expect((await settle(aiter(stream).awaitClose().return())).status).toBe('fulfilled');
  });
});
