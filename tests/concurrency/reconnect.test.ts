// `defer` with `retry`.
import { aiter } from '../../src';
import { advance, settle, timeline, useFakeTime, watch } from '../support/fakeTime';
import { afterCollecting } from '../support/garbage';
import { DONE, pullAll, raise } from '../support/outcomes';
import { work } from './support/calls';
import { endless, failingAfter, idleAfter, sleep, upTo } from './support/sources';

useFakeTime();

const boom = new Error('boom');
const retry = (times: number, more?: object) => ({ retry: { times, delay: 10, ...more } });

/** A factory that makes each of these calls in turn. */
function inTurn(...connections: ((signal: AbortSignal) => any)[]) {
  return jest.fn<any, [AbortSignal, unknown?]>((signal) => connections.shift()!(signal));
}

const dropsAfter =
  (...items: unknown[]) =>
  () =>
    failingAfter(items, boom);

test('starts a factory or source that fails again, with a new signal and the last item given', async () => {
  const factory = inTurn(
    () => raise(boom),
    dropsAfter('a', 'b'),
    () => Promise.reject(boom),
    dropsAfter(null),
    () => ['c'],
  );
  expect((await timeline(aiter.defer(factory, retry(2)))).join(' ')).toBe('10,a 10,b 30, 40,c');
  expect(factory.mock.calls.map(([, last]) => last)).toStrictEqual([undefined, undefined, 'b', 'b', null]);
  expect(new Set(factory.mock.calls.map(([signal]) => signal)).size).toBe(5);
});

test('without retry, the factory gets the signal alone, and only one call', async () => {
  const factory = inTurn(dropsAfter(1));
  expect(await pullAll(aiter.defer(factory, {}))).toStrictEqual({ items: [1], error: boom });
  expect(factory.mock.calls).toStrictEqual([[expect.any(AbortSignal)]]);
});

test('an item starts the count afresh, and the last error comes out', async () => {
  const when = jest.fn(() => true);
  const factory = inTurn(dropsAfter(), dropsAfter(), dropsAfter(1), dropsAfter(), () => raise('last'));
  expect((await timeline(aiter.defer(factory, retry(2, { when })))).join(' ')).toBe('20,1 40,last');
  expect(when.mock.calls).toStrictEqual([1, 2, 1, 2].map((attempt) => [boom, attempt]));
});

test.each([
  ['a count of 0', { retry: 0 }],
  ['a `when` that says no', retry(5, { when: async () => false })],
])('%s lets the error out at once', async (_, options) => {
  expect(await timeline(aiter.defer(dropsAfter(1), options))).toStrictEqual([
    [0, 1],
    [0, boom],
  ]);
});

test('an error downstream is not retried, and closes the source', async () => {
  const source = endless();
  const factory = inTurn(() => source);
  await expect(aiter.defer(factory, retry(5)).forEach(() => raise(boom))).rejects.toBe(boom);
  expect([factory.mock.calls.length, factory.mock.calls[0][0].aborted, source.closes]).toStrictEqual([1, true, 1]);
});

test('neither is an error that the reader throws in', async () => {
  const factory = jest.fn(async function* () {
    yield 1;
  });
  const chain = aiter.defer(factory, retry(5));
  await chain.next();
  expect(await settle(chain.throw(boom))).toStrictEqual({ status: 'rejected', reason: boom, time: 0 });
  expect([await chain.next(), factory.mock.calls.length]).toStrictEqual([DONE, 1]);
});

test('a chain that fails is closed before the next starts', async () => {
  const source = endless(() => sleep(100));
  const factory = inTurn(
    () => aiter(source).map(() => raise(boom)),
    () => ['again'],
  );
  expect(await timeline(aiter.defer(factory, retry(1)))).toStrictEqual([[110, 'again']]);
});

test('a timeout inside restarts a silent source, and stops no work downstream', async () => {
  const silent = idleAfter('a');
  const when = jest.fn((error) => error.name === 'TimeoutError');
  const factory = inTurn(
    () => aiter(silent).timeout(50),
    () => ['b'],
  );
  const chain = aiter
    .defer(factory, retry(1, { when }))
    .map((item, _, signal) => work(100, signal).then(() => item), { concurrency: 2, ordered: false });
  expect((await timeline(chain)).join(' ')).toBe('100,a 160,b');
  expect(silent.closes).toBe(1);
});

test('the signal of each attempt that fails is aborted, which alone can hang up an idle generator', async () => {
  const hangUps: unknown[] = [];
  async function* silent(signal: AbortSignal) {
    yield await work(1000, signal).catch((reason) => hangUps.push([performance.now(), reason.name]));
  }
  const chain = aiter.defer((signal) => aiter(silent(signal)).timeout(50), retry(1));
  expect(await timeline(chain)).toMatchObject([[110, { name: 'TimeoutError' }]]);
  expect(hangUps.join(' ')).toBe('50,TimeoutError 110,TimeoutError');
});

test('that of a source which ends is not', async () => {
  const factory = inTurn(dropsAfter(1), () => [2]);
  await settle(aiter.defer(factory, retry(1)).count());
  expect(factory.mock.calls.map(([signal]) => signal.aborted)).toStrictEqual([true, false]);
});

describe.each<[string, (signal: AbortSignal) => any]>([
  ['the wait for a restart', dropsAfter()],
  ['the call of the factory', (signal) => work(100, signal)],
  ['a read', (signal) => ({ next: () => work(100, signal) })],
])('during %s', (_, connect) => {
  test.each<[string, (chain: any) => Promise<unknown>]>([
    ['return()', (chain) => Promise.all([chain.next(), sleep(5).then(() => chain.return())])],
    ['a timeout downstream', (chain) => chain.timeout(5).count()],
    ['an early exit', (chain) => chain.merge(aiter([1]).delay(5)).first()],
  ])('%s ends it for good', async (_, stop) => {
    const factory = inTurn(connect);
    const outcome = watch(stop(aiter.defer(factory, retry(Infinity))));
    await advance(5);
    expect([outcome.time, jest.getTimerCount()]).toStrictEqual([5, 0]);
    await advance(1000);
    expect(factory.mock.calls.map(([signal]) => signal.aborted)).toStrictEqual([true]);
  });
});

test('10,000 restarts give every item once, and cost no stack or memory', async () => {
  const refs: WeakRef<object>[] = [];
  const depths = new Set<number>();
  function connect(signal: AbortSignal, last = -1) {
    const source = failingAfter([last + 1], boom);
    if (last % 1000 === 0) refs.push(new WeakRef(source), new WeakRef(signal));
    if (last % 1000 === 0) depths.add(new Error().stack!.split('\n').length);
    return source;
  }
  jest.replaceProperty(Error, 'stackTraceLimit', Infinity);
  const chain = aiter.defer(connect, retry(1, { delay: 0 }));
  const outcome = watch(chain.toArray(10_000));
  // `advance` would take a real turn of the event loop for each timer.
  for (let ms = 0; outcome.status === 'pending' && ms < 1e6; ms++) jest.advanceTimersByTime(await Promise.resolve(1));
  jest.restoreAllMocks();
  expect(outcome.value).toStrictEqual(upTo(10_000));
  expect(depths.size).toBe(1);
  await afterCollecting(() => expect(refs.filter((ref) => ref.deref())).toStrictEqual([]));
  await chain.return();
});
