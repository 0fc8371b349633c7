import { aiter } from '../../src';
import { advance, settle, timeline, useFakeTime, watch } from '../support/fakeTime';
import { pullAll, raise } from '../support/outcomes';
import { METHODS, recorded, runAll, work } from './support/calls';
import { at, endless, failingAfter, idleAfter, never, sleep, upTo } from './support/sources';

useFakeTime();

const boom = new Error('boom');
const WITHOUT = ['mapSettled', 'find', 'some', 'every'];
const failsAtB = (value: unknown) => (value === 'b' ? raise(boom) : value);
let onError: jest.Mock;

beforeEach(() => void (onError = jest.fn()));

describe.each(METHODS.filter((method) => !WITHOUT.includes(method)))('%s', (method) => {
  test('tells it once of the last error, the item and its index, and goes on', async () => {
    const { fn, calls } = recorded((value, _, attempt) => value === 'b' && raise(`attempt ${attempt}`));
    const options = { retry: 2, serialBy: () => 'same', onError };
    expect((await settle(runAll(method, aiter('abc'), fn, options))).status).toBe('fulfilled');
    expect(onError.mock.calls).toStrictEqual([['attempt 3', 'b', 1]]);
    expect(calls.map(({ value }) => value).join('')).toBe('abbbc');
  });

  test('awaits it, and the item keeps its place meanwhile', async () => {
    const { fn, starts } = recorded(() => raise(boom));
    const outcome = await settle(runAll(method, aiter('abc'), fn, { concurrency: 2, onError: () => sleep(10) }));
    expect([starts().join(' '), outcome.time]).toStrictEqual(['0,a 0,b 10,c', 20]);
  });

  test.each([() => raise('rethrown'), () => Promise.reject('rethrown')])('fails with what it throws', async (fail) => {
    const source = endless();
    onError.mockImplementation(fail);
    await expect(runAll(method, aiter(source), () => raise(boom), { onError })).rejects.toBe('rethrown');
    expect([onError.mock.calls.length, source.closes]).toStrictEqual([1, 1]);
  });

  test('tells it of a timeout', async () => {
    await settle(runAll(method, aiter('a'), never, { timeout: 10, onError }));
    expect(onError.mock.calls).toMatchObject([[{ name: 'TimeoutError' }, 'a', 0]]);
  });

  test.each([true, false])("keeps the source's error from it, with ordered %p", async (ordered) => {
    const options = { concurrency: 3, ordered, onError };
    const running = runAll(method, aiter(failingAfter([1, 2], boom)), (_, __, signal) => work(10, signal), options);
    expect([(await settle(running)).reason, onError.mock.calls]).toStrictEqual([boom, []]);
  });

  test.each([
    ['a call', {}],
    ['the wait for a retry', { timeout: 2, retry: { times: 1, delay: 100 } }],
    ['the wait for a limiter', { limiter: { wait: (signal) => work(100, signal) } }],
  ])('keeps from it an abort during %s', async (_, more) => {
    const controller = new AbortController();
    setTimeout(() => controller.abort(boom), 5);
    const options = { ...more, signal: controller.signal, onError };
    const running = runAll(method, aiter('ab'), (_, __, signal) => work(10, signal), options);
    expect([(await settle(running)).reason, onError.mock.calls]).toStrictEqual([boom, []]);
  });

  test('a stop waits for a dead letter that is being written', async () => {
    const controller = new AbortController();
    setTimeout(() => controller.abort(boom), 5);
    const options = { signal: controller.signal, onError: () => sleep(30) };
    const outcome = await settle(runAll(method, aiter(idleAfter('b')), failsAtB, options));
    expect(outcome).toStrictEqual({ status: 'rejected', reason: boom, time: 30 });
  });
});

test.each(WITHOUT)('%s ignores it, as any unknown option', async (method) => {
  const outcome = await runAll(method, aiter('b'), failsAtB, { onError }).catch((reason) => [{ reason }]);
  expect([outcome[0].reason, onError.mock.calls]).toStrictEqual([boom, []]);
});

test('gives what a loop with try and catch gives', async () => {
  const check = async (n: number) => (await sleep((n * 7) % 5), n % 3 ? -n : raise(n % 2 ? undefined : `bad ${n}`));
  const [results, letters] = [[] as unknown[], [] as unknown[]];
  async function loop() {
    for (const n of upTo(20)) {
      try {
        results.push(await check(n));
      } catch (error) {
        letters.push([error, n, n]);
      }
    }
  }
  await settle(loop());
  const { value } = await settle(aiter(upTo(20)).map(check, { concurrency: 4, onError }).toArray());
  expect(value).toStrictEqual(results);
  expect(onError.mock.calls.sort((a, b) => a[2] - b[2])).toStrictEqual(letters);
});

test('in order, the results before an item whose onError throws come first', async () => {
  const slowA = (value) => (value === 'a' ? sleep(10).then(() => value) : failsAtB(value));
  const chain = aiter('abc').map(slowA, { concurrency: 3, onError: raise });
  expect((await settle(pullAll(chain))).value).toStrictEqual({ items: ['a'], error: boom });
});

test('it hears neither an error downstream nor the aborts that follow', async () => {
  const chain = aiter([1, 20]).map((ms, _, signal) => work(ms, signal), { concurrency: 2, onError });
  expect([(await settle(chain.forEach(() => raise(boom)))).reason, onError.mock.calls]).toStrictEqual([boom, []]);
});

describe.each(['flatMap', 'switchMap'])('%s', (method) => {
  test.each<[string, () => unknown, unknown]>([
    ['an error', () => failingAfter(['before'], boom), boom],
    ['a timeout', () => aiter(idleAfter('before')).timeout(5), expect.objectContaining({ name: 'TimeoutError' })],
  ])('tells it of %s in reading a result, whose items so far come out, with no retry', async (_, open, error) => {
    const chain = aiter(at([10, 20]))[method]((time) => (time === 10 ? open() : ['after']), { retry: 1, onError });
    expect((await timeline(chain)).join(' ')).toBe('10,before 20,after');
    expect(onError.mock.calls).toStrictEqual([[error, 10, 0]]);
  });

  test('aborts the signal of a result that failed, whose read may still be open', async () => {
    const { fn, calls } = recorded((time) => (time === 10 ? aiter(idleAfter()).timeout(5) : []));
    const items = aiter(at([10, 20]));
    await settle(items[method](fn, { onError }).count());
    expect(calls.map(({ signal }) => signal.aborted)).toStrictEqual([true, false]);
  });

  test('awaits it then too, and fails with what it throws', async () => {
    const chain = aiter([1])[method](() => failingAfter(['before'], 'bad'), {
      onError: () => sleep(10).then(() => raise(boom)),
    });
    expect(await timeline(chain)).toStrictEqual([
      [0, 'before'],
      [10, boom],
    ]);
  });
});

describe('switchMap', () => {
  test('one failed search does not end a typeahead, and a stale one is no failure', async () => {
    const search = (time, _, signal) => work(10, signal).then(() => (time === 5 ? raise(boom) : [time]));
    expect(await timeline(aiter(at([0, 5, 30])).switchMap(search, { onError }))).toStrictEqual([[40, 30]]);
    expect(onError.mock.calls).toStrictEqual([[boom, 5, 1]]);
  });

  test('a new item ends the retries of the one before', async () => {
    const { fn, starts } = recorded((time, _, attempt) => (attempt < 3 ? raise(boom) : [time]));
    const chain = aiter(at([0, 15])).switchMap(fn, { retry: { times: 5, delay: 10 }, onError });
    expect(await timeline(chain)).toStrictEqual([[35, 15]]);
    expect([starts().join(' '), onError.mock.calls]).toStrictEqual(['0,0 10,0 15,15 25,15 35,15', []]);
  });

  test('an item that goes stale while it waits for the limiter takes no place', async () => {
    const { fn, starts } = recorded(() => []);
    await timeline(aiter(at([0, 10, 20])).switchMap(fn, { limiter: aiter.limiter(2, 100), cost: () => 2 }));
    expect(starts().join(' ')).toBe('0,0 100,20');
  });

  test('a timeout covers the call, and not the reading of its result', async () => {
    const chain = aiter(at([0, 100])).switchMap((time) => (time ? never() : at([50])), { timeout: 10 });
    expect(await timeline(chain)).toMatchObject([
      [50, 50],
      [110, { name: 'TimeoutError' }],
    ]);
  });

  test('its signal closes both sources', async () => {
    const [controller, outer, inner] = [new AbortController(), idleAfter(1), idleAfter()];
    const outcome = watch(
      aiter(outer)
        .switchMap(() => inner, { signal: controller.signal, onError })
        .count(),
    );
    await advance();
    controller.abort(boom);
    await advance();
    expect([outcome.reason, outer.closes, inner.closes, onError.mock.calls]).toStrictEqual([boom, 1, 1, []]);
  });
});
