// What every operator must do when its chain is left, fails or is aborted.
import { EventEmitter, getEventListeners } from 'node:events';
import { PassThrough } from 'node:stream';
import { aiter, iter } from '../../src';
import { advance, settle, timeline, useFakeTime, watch } from '../support/fakeTime';
import { everyOperator, everyOperatorThatReadsAhead } from './support/operators';
import { counted, endless, failingAfter, idleAfter, item, never, sleep } from './support/sources';

useFakeTime();

const boom = new Error('boom');
const DONE = { done: true, value: undefined };

describe.each(everyOperator)('%s', (_, apply) => {
  test('reads nothing until it is pulled', async () => {
    const source = idleAfter(1);
    apply(aiter(source));
    await advance(1000);
    expect(source.reads).toBe(0);
  });

  describe('beside an idle source', () => {
    test('return() settles every pending next() at once, and does not hang', async () => {
      const source = idleAfter();
      const chain = apply(aiter(source));
      const pending = [watch(chain.next()), watch(chain.next())];
      await advance();
      const closing = watch(chain.return('bye'));
      await advance();
      expect(pending.map(({ value }) => value)).toEqual([DONE, DONE]);
      expect(closing.value).toEqual({ done: true, value: 'bye' });
      expect(source).toMatchObject({ reads: 1, closes: 1 });
      expect(jest.getTimerCount()).toBe(0);
    });

    test('throw() does the same, and rejects', async () => {
      const source = idleAfter();
      const chain = apply(aiter(source));
      const pending = watch(chain.next());
      const throwing = watch(chain.throw(boom));
      await advance();
      expect([pending.value, throwing.reason, source.closes]).toEqual([DONE, boom, 1]);
    });

    test('return() ends a consumer that is waiting', async () => {
      const chain = apply(aiter(idleAfter(1)));
      const all = watch(chain.toArray());
      await advance(100);
      await settle(chain.return());
      expect(all.value).toEqual([1]);
    });

    test('an item is not held back', async () => {
      const first = watch(apply(aiter(idleAfter('only'))).next());
      await advance(10);
      expect(first.value).toEqual({ done: false, value: 'only' });
    });
  });

  describe.each([
    ['throws synchronously', () => JSON.parse('{'), 'SyntaxError'],
    ['rejects', async () => JSON.parse('{'), 'SyntaxError'],
    ['gives no object', async () => 7, 'TypeError'],
  ])('a source whose next() %s', (_, misbehave, name) => {
    test.each([0, 1])('at read %i fails the chain after the items before it', async (good) => {
      const source = counted((index) => (index < good ? item(index) : misbehave()));
      const chain = apply(aiter(source));
      const { value } = await settle(chain.catch((error) => [error.name]).toArray());
      expect(value).toEqual(good ? [0, name] : [name]);
      expect(await chain.next()).toEqual(DONE);
      expect(source).toMatchObject({ reads: good + 1, closes: 0 });
    });
  });

  test('fails even when the error is undefined', async () => {
    expect(await settle(apply(aiter(failingAfter([], undefined))).toArray())).toMatchObject({ status: 'rejected' });
  });

  describe('the source is closed once, and no timer is left,', () => {
    const waysOut: Record<string, (chain: any) => Promise<unknown>> = {
      async 'by break'(chain) {
        for await (const value of chain) if (value === 0) break;
      },
      'by take': (chain) => chain.take(1).toArray(),
      'by a later callback that throws': (chain) => chain.forEach(() => Promise.reject(boom)).catch(() => {}),
      'by return() before the first pull': (chain) => chain.return(),
      'by two return() calls': (chain) => chain.next().then(() => Promise.all([chain.return(), chain.return()])),
      'by disposal': (chain) =>
        chain.next().then(() => chain[Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose')]()),
      'by a bad argument': async (chain) => expect(() => chain.prefetch(0)).toThrow(RangeError),
      'by an abort': (chain) => {
        const controller = new AbortController();
        setTimeout(() => controller.abort(), 5);
        return expect(chain.abortOn(controller.signal).toArray()).rejects.toMatchObject({ name: 'AbortError' });
      },
      'by a timeout': (chain) => expect(chain.timeout(15).toArray()).rejects.toMatchObject({ name: 'TimeoutError' }),
      'by a failing partner in a merge': (chain) =>
        expect(chain.merge(failingAfter([], boom)).toArray()).rejects.toBe(boom),
    };

    test.each(Object.entries(waysOut))('%s', async (_, leave) => {
      const source = counted((index) => (index === 0 ? item(0) : never()));
      const chain = apply(aiter(source));
      const timersLeft = await settle(leave(chain).then(() => jest.getTimerCount()));
      expect(timersLeft).toMatchObject({ status: 'fulfilled', value: 0 });
      expect(source.closes).toBe(1);
      expect(await chain.next()).toEqual(DONE);
    });
  });

  test('return() waits for a source with no read in flight, and reports its error', async () => {
    const source = endless(() => sleep(50).then(() => Promise.reject(boom)));
    expect(await settle(apply(aiter(source)).return())).toMatchObject({ reason: boom, time: 50 });
  });

  test('an error on its way out wins over one from closing', async () => {
    const source = counted(
      (index) => (index === 0 ? item(0) : never()),
      () => Promise.reject(new Error('from closing')),
    );
    expect(await settle(apply(aiter(source)).forEach(() => Promise.reject(boom)))).toMatchObject({ reason: boom });
  });

  test('closing destroys a Node stream and cancels a web stream that have a read in flight', async () => {
    const [nodeStream, cancel] = [new PassThrough(), jest.fn()];
    const webStream = new ReadableStream({ cancel });
    for (const stream of [nodeStream, webStream]) {
      const chain = apply(aiter(stream));
      chain.next();
      await advance();
      await chain.return();
    }
    await advance();
    expect([nodeStream.destroyed, cancel.mock.calls.length, webStream.locked]).toEqual([true, 1, false]);
  });

  test('closing removes the listeners of events and signals', async () => {
    const [emitter, { signal }] = [new EventEmitter(), new AbortController()];
    const chain = apply(aiter.fromEvent(emitter, 'tick', { signal }).abortOn(signal));
    chain.next();
    expect(getEventListeners(signal, 'abort')).toHaveLength(2);
    await chain.return();
    expect([emitter.eventNames(), getEventListeners(signal, 'abort')]).toEqual([[], []]);
  });

  test('once closed, it takes nothing more from a borrowed source', async () => {
    const [writer, items] = aiter.channel();
    const chain = apply(items.byRef());
    chain.next();
    await advance();
    await chain.return();
    await advance();
    writer.push('a');
    writer.push('b');
    writer.close();
    await advance();
    expect(await items.toArray()).toEqual(['a', 'b']);
  });

  test('an earlier callback can close the chain', async () => {
    const source = endless();
    const chain = apply(aiter(source).tap(() => void chain.return()));
    const pending = watch(chain.next());
    await advance();
    expect([pending.value, source.reads, source.closes, jest.getTimerCount()]).toEqual([DONE, 1, 1, 0]);
  });

  test('a sync source that aborts its own chain is closed', async () => {
    const [controller, cleanUp] = [new AbortController(), jest.fn()];
    function* rows() {
      try {
        controller.abort(boom);
        yield 1;
      } finally {
        cleanUp();
      }
    }
    expect(await timeline(apply(aiter(rows())).abortOn(controller.signal))).toEqual([[0, boom]]);
    expect(cleanUp).toHaveBeenCalledTimes(1);
  });

  test('a source that arrives after closing is closed', async () => {
    const source = endless();
    const chain = apply(aiter(sleep(50).then(() => source)));
    chain.next();
    await chain.return();
    await advance(50);
    expect(source).toMatchObject({ reads: 0, closes: 1 });
  });
});

test.each(everyOperatorThatReadsAhead)('%s: return() does not wait behind a read made ahead', async (_, apply) => {
  const source = idleAfter(1);
  const chain = apply(aiter(source));
  await settle(chain.next());
  expect(await settle(chain.return())).toMatchObject({ status: 'fulfilled' });
  expect(source).toMatchObject({ reads: 2, closes: 1 });
});

test('a sync chain whose callback aborts the async chain over it is closed', async () => {
  const controller = new AbortController();
  const source = { next: () => ({ done: false, value: 1 }), return: jest.fn(() => DONE) };
  const rows = iter(source).tap(() => controller.abort(boom));
  expect(await timeline(rows.toAsyncIterator().abortOn(controller.signal))).toEqual([[0, boom]]);
  expect(source.return).toHaveBeenCalledTimes(1);
});

describe.each([
  ['lines', (chain) => chain.lines()],
  ['flatMap', (chain) => chain.flatMap((text) => text.split('\n'))],
  ['rateLimit', (chain) => chain.rateLimit(1, 1000)],
])('a clean-up that hangs elsewhere does not keep open a source under %s', (_, apply) => {
  const text = () => counted(() => item('line\n'.repeat(20)));

  test('a later callback that ignores its signal', async () => {
    const source = text();
    await settle(apply(aiter(source)).map(never, { concurrency: 2 }).timeout(50).next());
    expect(source.closes).toBe(1);
  });

  test('a partner in a merge', async () => {
    const [source, lastSource] = [text(), text()];
    await settle(
      aiter(endless(never))
        .merge(apply(aiter(source)), lastSource)
        .nth(9),
    );
    expect([source.closes, lastSource.closes]).toEqual([1, 1]);
  });
});
