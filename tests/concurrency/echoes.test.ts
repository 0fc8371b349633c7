// The chain's own abort is never an outcome.
import { aiter, iter } from '../../src';
import { settle, timeline, useFakeTime } from '../support/fakeTime';
import { raise } from '../support/outcomes';
import { work } from './support/calls';
import { counted, endless, idleAfter, item, sleep } from './support/sources';

useFakeTime();

const boom = new Error('boom');

/** Fails to close once it is aborted, as a fetch body does. */
const body = (signal: AbortSignal, wrap = (reason: unknown) => reason) =>
  endless(() => signal.aborted && raise(wrap(signal.reason)));

describe.each<[string, (open: (signal: AbortSignal) => any) => any]>([
  ['defer', (open) => aiter.defer(open)],
  ['flatMap', (open) => aiter([0]).flatMap((_, __, signal) => open(signal), { concurrency: 2 })],
  ['flatMap with a timeout', (open) => aiter([0]).flatMap((_, __, signal) => open(signal), { timeout: 99 })],
  ['switchMap', (open) => aiter(idleAfter(0)).switchMap((_, __, signal) => open(signal))],
])('leaving %s', (_, chainOf) => {
  const leave = (open) => settle(chainOf(open).delay(5).first());

  test.each([
    ['the reason', (reason) => reason],
    ['an AbortError', () => Object.assign(new Error(), { name: 'AbortError' })],
    ['an error that it caused', (cause) => new Error('failed', { cause })],
  ])('does not report %s', async (_, wrap) => {
    expect(await leave((signal) => body(signal, wrap))).toMatchObject({ value: 0 });
  });

  test('reports any other error of the clean-up', async () => {
    expect((await leave((signal) => body(signal, () => boom))).reason).toBe(boom);
  });
});

test('an AbortError from clean-up is reported if the chain aborted nothing', async () => {
  const error = new DOMException('not ours', 'AbortError');
  expect((await settle(aiter(endless(() => raise(error))).first())).reason).toBe(error);
});

test('a source that an earlier failure aborted is no error of a later exit', async () => {
  const open = (n, _, signal) => (n === 0 ? ['a', 'b'] : n === 1 ? sleep(1).then(() => raise(boom)) : body(signal));
  expect(await settle(aiter([0, 1, 2]).flatMap(open, { concurrency: 3 }).delay(5).first())).toMatchObject({
    value: 'a',
  });
});

describe('out of order, after the source fails', () => {
  const cut = () => aiter(counted((index) => (index < 3 ? item(index) : sleep(5).then(() => raise(boom)))));
  const options = { concurrency: 16, ordered: false };
  const outcomes = async (chain) => (await timeline(chain)).map(([, value]) => value);
  const fulfilled = (value) => ({ status: 'fulfilled', value });

  test('an aborted callback is not reported as rejected', async () => {
    expect(await outcomes(cut().mapSettled((_, __, signal) => work(50, signal), options))).toEqual([boom]);
  });

  test('an answer that was cut short quietly is not delivered', async () => {
    const ask = (_, __, signal) =>
      work(50, signal).then(
        () => 'whole',
        () => 'half',
      );
    expect(await outcomes(cut().map(ask, options))).toEqual([boom]);
  });

  test('an item that the limiter never admitted has no outcome, if the callback takes a signal', async () => {
    const chain = cut().mapSettled((n, _, signal) => signal && n, { ...options, limiter: aiter.limiter(1, 100) });
    expect(await outcomes(chain)).toEqual([fulfilled(0), boom]);
  });

  test('nor has one that was waiting for another attempt', async () => {
    const chain = cut().mapSettled((_, __, signal) => signal && raise('flaky'), {
      ...options,
      retry: { times: 1, delay: 100 },
    });
    expect(await outcomes(chain)).toEqual([boom]);
  });

  test('a callback that takes no signal still delivers', async () => {
    const chain = cut().mapSettled((n) => sleep(50).then(() => (n === 1 ? raise('bad') : n)), options);
    expect(await outcomes(chain)).toEqual([fulfilled(0), { status: 'rejected', reason: 'bad' }, fulfilled(2), boom]);
  });
});

test.each(['some', 'find', 'every'])(
  '%s aborts each running callback once, however many match late',
  async (method) => {
    const abort = jest.spyOn(AbortController.prototype, 'abort');
    const match = (n, _, signal) => sleep(1 + n).then(() => signal && method !== 'every');
    await settle(aiter(iter.range(50))[method](match, { concurrency: 50 }));
    expect(abort).toHaveBeenCalledTimes(49);
    abort.mockRestore();
  },
);
