// Readers, feeds and timers that compete for the same event loop or the same chain.
import { AsyncLocalStorage } from 'node:async_hooks';
import { aiter, iter } from '../../src';
import { advance, settle, useFakeTime, watch } from '../support/fakeTime';
import { endless, idleAfter, never, sleep } from './support/sources';

const reason = new Error('stop');

describe('beside a source that never rests', () => {
  afterEach(() => void jest.restoreAllMocks());

  /**
   * Runs `start(work)`, where `work(ms)` moves a fake clock. Timers fire between turns of the real event loop. Unlike
   * Jest's, and like real ones, a timer that another sets waits for the next turn.
   */
  async function race(start: (work: (ms: number) => void) => Promise<unknown>) {
    let now = 0;
    const timers = new Map<() => void, number>();
    jest.spyOn(performance, 'now').mockImplementation(() => now);
    jest.spyOn(globalThis, 'setTimeout').mockImplementation((fire, ms): any => (timers.set(fire, now + ms!), fire));
    jest.spyOn(globalThis, 'clearTimeout').mockImplementation((fire: any) => timers.delete(fire));
    const outcome = watch(start((ms) => (now += ms)));
    for (let turn = 0; turn < 200 && outcome.status === 'pending'; turn++) {
      await new Promise(setImmediate);
      for (const [fire, time] of [...timers]) if (time <= now && timers.delete(fire)) fire();
    }
    return outcome;
  }

  const onlyZero = (work) => aiter(iter.range(9000)).filter((n) => (work(1), n === 0));

  test.each([
    ['batch', (chain) => chain.batch(10, 20).first(), [0]],
    ['debounce', (chain) => chain.debounce(20).first(), 0],
    ['merge', (chain) => chain.drop(1).merge(['other']).first(), 'other'],
    [
      'timeout',
      (chain) =>
        chain
          .prefetch(1)
          .timeout(50)
          .count()
          .catch(({ name }) => name),
      'TimeoutError',
    ],
    [
      'flatMap',
      (chain) =>
        aiter([chain.drop(1), ['other']])
          .flatMap((inner) => inner, { concurrency: 2, ordered: false })
          .timeout(Infinity)
          .first(),
      'other',
    ],
  ])('%s gets its turn', async (_, read, value) => {
    expect(await race((work) => read(onlyZero(work)))).toMatchObject({ value });
  });

  test('a timeout does not blame its source for a pause', async () => {
    const run = (work) =>
      aiter(endless())
        .take(12)
        .timeout(20)
        .tap(() => work(30))
        .count();
    expect(await race((work) => Promise.all([run(work), run(work)]))).toMatchObject({ value: [12, 12] });
  });
});

describe('on a fake clock', () => {
  useFakeTime();

  function abortAt(ms: number): AbortSignal {
    const controller = new AbortController();
    setTimeout(() => controller.abort(reason), ms);
    return controller.signal;
  }

  test.each([
    ['batch', (chain) => chain.batch(100, 1000), [[1, 2]]],
    ['debounce', (chain) => chain.debounce(1000), [2]],
    ['an ordered map', (chain) => chain.map((n) => sleep(n * 20).then(() => n), { concurrency: 3 }), [1, 2]],
  ])('a forEach with room gets what %s held, and then the abort', async (_, hold, items) => {
    const saved: unknown[] = [];
    const chain = hold(aiter(idleAfter(1, 2)).abortOn(abortAt(10)));
    expect(await settle(chain.forEach((item) => saved.push(item), { concurrency: 2 }))).toMatchObject({ reason });
    expect(saved).toEqual(items);
  });

  test('a held item that takes the last worker is told of the abort', async () => {
    const untilAborted = (_item, _index, signal) => new Promise((resolve) => signal.addEventListener('abort', resolve));
    const batches = aiter(idleAfter(1, 2)).abortOn(abortAt(10)).batch(100, 1000);
    expect(await settle(batches.forEach(untilAborted, {}))).toMatchObject({ reason, time: 10 });
  });

  test('a callback may pull the merge that it is reading', async () => {
    const [[left, lefts], [right, rights]] = [aiter.channel(), aiter.channel()];
    const merged = lefts.merge(rights);
    const pairs = merged.map(async (item) => [item, (await merged.next()).value]).toArray();
    left.push(1);
    right.push(2);
    left.close();
    right.close();
    expect(await settle(pairs)).toMatchObject({ value: [[1, 2]] });
  });

  test.each([true, false])(
    'flatMap gives the same with many sources open as with one (ordered: %s)',
    async (ordered) => {
      async function* threeOf(n: number) {
        yield* [n, n + 0.25, n + 0.5];
      }
      const read = (concurrency) => aiter(iter.range(20)).flatMap(threeOf, { concurrency, ordered }).toArray();
      const [one, many] = [await read(1), await read(8)];
      expect(ordered ? many : many.sort((a, b) => a - b)).toEqual(one);
    },
  );

  test('merge takes sources that are ready in turns', async () => {
    expect(await aiter([1, 2, 3, 4]).merge([11, 12, 13, 14]).join(' ')).toBe('1 11 2 12 3 13 4 14');
  });

  test("a finally that was never reached runs in the reader's context on an abort", async () => {
    const storage = new AsyncLocalStorage();
    const controller = new AbortController();
    const seen: unknown[] = [];
    const later = aiter([2]).finally(() => seen.push(storage.getStore()));
    storage.run('reader', () => watch(aiter(idleAfter()).chain(later).abortOn(controller.signal).count()));
    storage.run('aborter', () => controller.abort());
    await advance();
    expect(seen).toEqual(['reader']);
  });

  test('a timeout releases an outer source that was waiting for a stuck inner one', async () => {
    const outer = endless();
    const chain = aiter(outer)
      .flatMap(() => endless(never))
      .take(1);
    expect(await settle(chain.timeout(20).count())).toMatchObject({ reason: { name: 'TimeoutError' } });
    expect(outer.closes).toBe(1);
  });

  test('a catch handler does not start after an abort', async () => {
    const [controller, handler] = [new AbortController(), jest.fn()];
    const failing = aiter([1]).map(() => (controller.abort(reason), JSON.parse('{')));
    await expect(failing.catch(handler).abortOn(controller.signal).count()).rejects.toBe(reason);
    expect(handler).not.toHaveBeenCalled();
  });

  test("a callback that awaits its chain's return() is found even if stack traces are rewritten", async () => {
    const { prepareStackTrace } = Error;
    Error.prepareStackTrace = () => 'rewritten';
    const chain = aiter([1]).map(async () => (await sleep(1), await chain.return()), {});
    const outcome = await settle(chain.count());
    Error.prepareStackTrace = prepareStackTrace;
    expect(outcome.status).toBe('fulfilled');
  });
});
