import { AsyncLocalStorage } from 'node:async_hooks';
import fc from 'fast-check';
import { aiter, iter } from '../../src';
import { idle, inFakeTime, useFakeTime, watch } from '../support/fakeTime';
import { ASYNC, SLOW } from '../support/flavours';
import { afterCollecting, Perishables } from '../support/garbage';
import { share } from '../support/operatorsEntry';
import { DONE, errorOf, item, pull, pullAll } from '../support/outcomes';
import { CLOSE_ERROR, expectReleased, SOURCE_ERROR, type Probe, type ProbeOptions } from '../support/probe';
import { forAll } from '../support/property';

useFakeTime();

const timed = (title: string, body: () => Promise<unknown>) => test(title, () => inFakeTime(body));
const upTo = (length: number) => iter.range(length).toArray();

/** Shares a new probe for each call of the factory. */
function shared(options?: object, probeOptions?: ProbeOptions, { probe } = ASYNC) {
  const [probes, signals]: [Probe[], AbortSignal[]] = [[], []];
  const items = share((signal) => {
    signals.push(signal);
    probes.push(probe(upTo(8), probeOptions));
    return probes.at(-1)!.iterator;
  }, options);
  return { probes, signals, join: (): any => aiter(items) };
}

describe('reading', () => {
  timed('the factory is called at the first pull, and each item is read once, when a reader waits for it', async () => {
    const { probes, join } = shared({}, {}, SLOW);
    const readers = [join(), join(), join()];
    await idle();
    expect(probes).toHaveLength(0);
    expect(await Promise.all(readers.map((reader) => pull(reader, 2)))).toStrictEqual(Array(3).fill([0, 1]));
    await idle();
    expect(probes.map(({ reads }) => reads)).toStrictEqual([2]);
  });

  test.each([
    [0, [3, 4]],
    [2, [1, 2, 3, 4]],
    [Infinity, [0, 1, 2, 3, 4]],
  ])('with replay: %d, a late reader starts from the moment that it joined', async (replay, expected) => {
    const { join } = shared({ replay, capacity: 2 });
    const early = join();
    await pull(early, 3);
    const late = join();
    await pull(early, 2);
    expect(await pull(late, expected.length)).toStrictEqual(expected);
  });

  timed('readers that start together and keep up get every item, even of a sync source', async () => {
    const items = share(() => iter.range(500), { capacity: 1 });
    expect(await Promise.all(upTo(5).map(() => aiter(items).count()))).toStrictEqual(Array(5).fill(500));
  });

  timed("the source's error reaches each reader after its items", async () => {
    const { join } = shared({}, { failsAt: 2 });
    for (const reader of [join(), join()]) {
      expect(await pullAll(reader)).toStrictEqual({ items: [0, 1], error: SOURCE_ERROR });
    }
  });

  timed('the source runs in the context of a reader that is waiting, also after that one has left', async () => {
    const storage = new AsyncLocalStorage();
    const items = share(() =>
      aiter(upTo(3))
        .delay(10)
        .map(() => storage.getStore()),
    );
    const [first, second] = [aiter(items), aiter(items)];
    expect(await storage.run('first', () => first.next())).toStrictEqual(item('first'));
    void storage.run('first', () => first.next());
    const reading = storage.run('second', () => second.toArray());
    await idle(5);
    await first.return();
    expect(await reading).toStrictEqual(['first', 'second', 'second']);
  });
});

describe('a reader that is too far behind', () => {
  timed('fails alone, after the items that it had, and no longer keeps the source open', async () => {
    const { probes, join } = shared({ capacity: 3 });
    const [fast, stalled] = [join(), join()];
    expect(await fast.take(6).toArray()).toStrictEqual(upTo(6));
    expect(probes[0].closes).toBe(1);
    const { items, error } = await pullAll(stalled);
    expect(items).toStrictEqual([0, 1, 2]);
    expect(String(error)).toMatch(/^RangeError: share: a reader is more than 3 items behind; raise capacity/);
  });

  test('is one with more than 256 unread items, by default', async () => {
    const items = share(() => iter.range(257));
    const [fast, stalled] = [aiter(items), aiter(items)];
    await fast.count();
    expect(await pullAll(stalled)).toStrictEqual({ items: upTo(256), error: expect.any(RangeError) });
  });

  test.each([
    ['drop-oldest', [5, 6, 7]],
    ['drop-newest', [0, 1, 2]],
  ])('misses items with %s', async (overflow, expected) => {
    const { join } = shared({ capacity: 3, overflow });
    const [fast, slow] = [join(), join()];
    expect([await fast.toArray(), await slow.toArray()]).toStrictEqual([upTo(8), expected]);
  });

  timed('holds the others back with wait, until it reads or leaves', async () => {
    const { probes, join } = shared({ capacity: 3, overflow: 'wait' });
    const [fast, slow] = [join(), join()];
    const reading = fast.toArray();
    expect(await idle().then(() => probes[0].reads)).toBe(3);
    await slow.next();
    expect(await idle().then(() => probes[0].reads)).toBe(4);
    await slow.return();
    expect(await reading).toStrictEqual(upTo(8));
  });
});

describe('leaving', () => {
  timed('the last reader closes the source and waits for that, and a later one starts afresh', async () => {
    const { probes, signals, join } = shared({ replay: 5 }, { closesSlowly: true });
    const [reader, unread] = [join(), join()];
    await reader.take(2).toArray();
    expect([probes[0].closes, signals[0].aborted]).toStrictEqual([0, false]);
    await unread.return();
    expect([probes[0].hasFinishedClosing, signals[0].aborted]).toStrictEqual([true, true]);
    expect(await join().toArray()).toStrictEqual(upTo(8));
    expect(probes).toHaveLength(2);
    expectReleased(...probes);
  });

  timed('a reader that joins after a failure starts afresh, though an earlier one has not heard of it', async () => {
    const { probes, join } = shared({}, { failsAt: 1 });
    const [reader, stalled] = [join(), join()];
    await pullAll(reader);
    const late = join();
    expect(await late.next()).toStrictEqual(item(0));
    await stalled.return();
    expect(probes.map(({ closes }) => closes)).toStrictEqual([0, 0]);
  });

  timed('only the last reader hears of a failure to close', async () => {
    const { join } = shared({}, { failsToClose: true });
    const [first, last] = [join(), join()];
    expect(await first.first()).toBe(0);
    expect(await errorOf(() => last.first())).toBe(CLOSE_ERROR);
  });

  timed('readers of a silent source leave at once, and the last closes it', async () => {
    const { probes, join } = shared({}, { stallsAt: 0 });
    const readers = [join(), join(), join()];
    const pending = readers.map((reader) => watch(reader.next()));
    for (const at of [1, 0, 2]) {
      await idle();
      expect([pending[at].status, probes[0].closes]).toStrictEqual(['pending', 0]);
      await readers[at].return();
    }
    await idle();
    expect(pending.map(({ value }) => value)).toStrictEqual([DONE, DONE, DONE]);
    expect(probes[0]).toMatchObject({ reads: 1, closes: 1 });
  });

  timed("the reason of the last reader's abort reaches the factory's signal and a web stream's cancel", async () => {
    const [controller, reason, reasons] = [new AbortController(), new Error('the reason'), [] as unknown[]];
    const items = share((signal) => {
      signal.addEventListener('abort', () => reasons.push(signal.reason));
      return new ReadableStream({ cancel: (why) => void reasons.push(why) });
    });
    void idle().then(() => controller.abort(reason));
    expect(await errorOf(() => aiter(items).abortOn(controller.signal).count())).toBe(reason);
    await idle();
    expect(reasons.map((each) => each === reason)).toStrictEqual([true, true]);
  });

  test.each([
    ['waits for the clean-up behind a read', (chain) => chain.awaitClose(), true],
    ['is needed for that', (chain) => chain, false],
  ])('awaitClose %s', (_, finish, isWaitedFor) =>
    inFakeTime(async () => {
      const { probes, join } = shared({}, { closesSlowly: true }, SLOW);
      await finish(join().prefetch(1)).delay(1).first();
      expect(probes[0].hasFinishedClosing).toBe(isWaitedFor);
      await idle();
    }),
  );
});

test('whenever readers join and leave, each gets a run of items with no gap, and each source is closed once', () => {
  const reader = fc.record({ joinsAt: fc.nat(150), leavesAfter: fc.nat(150), pauseMs: fc.nat(40) });
  const settings = fc.record({ replay: fc.nat(3), capacity: fc.integer({ min: 1, max: 3 }) });
  return forAll(fc.tuple(fc.array(reader, { minLength: 1, maxLength: 5 }), settings), 150, ([readers, options]) =>
    inFakeTime(async () => {
      const { probes, join } = shared({ ...options, overflow: 'wait' }, {}, SLOW);
      const reading = readers.map(async ({ joinsAt, leavesAfter, pauseMs }) => {
        const chain = await idle(joinsAt).then(join);
        const leaving = idle(leavesAfter).then(() => chain.return());
        const items = await pull({ next: () => idle(pauseMs).then(() => chain.next()) });
        expect(items).toStrictEqual(items.map((_, at) => items[0] + at));
        await leaving;
      });
      await Promise.all(reading);
      await idle();
      expectReleased(...probes);
    }),
  );
});

describe('memory', () => {
  test('it holds the items to replay and those that a reader has yet to get', async () => {
    const items = new Perishables(60);
    const all = share(() => items, { replay: 2, capacity: 3, overflow: 'drop-newest' });
    const [fast, stalled] = [aiter(all), aiter(all)];
    for (let n = 0; n < 30; n++) await fast.next();
    await afterCollecting(() => expect(items.survivors).toStrictEqual([0, 1, 2, 28, 29]));
    await Promise.all([fast.return(), stalled.return()]);
    await afterCollecting(() => expect(items.survivors).toStrictEqual([]));
  });

  test('it forgets the readers that have left a silent source', async () => {
    const all = share(() => ASYNC.probe([], { stallsAt: 0 }).iterator);
    const staying = aiter(all);
    async function visit() {
      const state = {};
      const reader = aiter(all).map(() => state);
      await Promise.all([reader.next(), reader.return()]);
      return new WeakRef(state);
    }
    const states = [];
    for (let n = 0; n < 10; n++) states.push(await visit());
    await afterCollecting(() => expect(states.filter((state) => state.deref()).length).toBeLessThanOrEqual(1));
    await staying.return();
  });
});
