import { addAbortSignal, Readable } from 'node:stream';
import { aiter } from '../../src';
import { advance, settle, timeline, useFakeTime } from '../support/fakeTime';
import { DONE, raise } from '../support/outcomes';
import { recorded, work } from './support/calls';
import { at, counted, endless, idleAfter, item, sleep } from './support/sources';

useFakeTime();

const boom = new Error('boom');

function abortsAt(ms: number): AbortSignal {
  const controller = new AbortController();
  setTimeout(() => controller.abort(new Error('shut down')), ms);
  return controller.signal;
}

test('gives up an idle read, closes the source and ends', async () => {
  const source = idleAfter(1, 2);
  const outcome = await settle(aiter(source).takeUntil(abortsAt(10)).toArray());
  expect([outcome, source.closes]).toStrictEqual([{ status: 'fulfilled', value: [1, 2], time: 10 }, 1]);
});

test('reads nothing if the signal is aborted already, even from an array', async () => {
  const source = endless();
  for (const items of [source, [1]]) expect(await aiter(items).takeUntil(AbortSignal.abort()).count()).toBe(0);
  expect(source).toMatchObject({ reads: 0, closes: 1 });
});

test('closes the source at the abort, not at the next pull', async () => {
  const source = endless();
  const chain = aiter(source).takeUntil(abortsAt(10));
  await chain.next();
  await advance(10);
  expect(source).toMatchObject({ reads: 1, closes: 1 });
  expect(await chain.next()).toStrictEqual(DONE);
});

test.each([true, false])('lets the jobs downstream finish, with ordered %p', async (ordered) => {
  const { fn, calls } = recorded((n, signal) => work(20, signal).then(() => n));
  const chain = aiter(endless()).takeUntil(abortsAt(30)).map(fn, { concurrency: 2, ordered });
  expect((await timeline(chain)).join(' ')).toBe('20,0 20,1 40,2 40,3');
  expect(calls.filter(({ signal }) => signal.aborted)).toStrictEqual([]);
});

test('lets their retries go on too', async () => {
  const { fn, starts } = recorded((_, __, attempt) => attempt === 1 && raise(boom));
  const running = aiter(endless())
    .takeUntil(abortsAt(5))
    .forEach(fn, { retry: { times: 1, delay: 10 } });
  expect([(await settle(running)).status, starts().join(' ')]).toStrictEqual(['fulfilled', '0,0 10,0']);
});

test.each<[string, (chain: any) => any, unknown[]]>([
  ['chunks', (chain) => chain.chunks(5), [[2, 1]]],
  ['batch', (chain) => chain.batch(5, 100), [[2, 1]]],
  ['sort', (chain) => chain.sort(), [1, 2]],
  ['chain', (chain) => chain.chain([3]), [2, 1, 3]],
])('to %s it is the end of the source', async (_, build, value) => {
  const chain = build(aiter(idleAfter(2, 1)).takeUntil(abortsAt(10)));
  expect(await settle(chain.toArray())).toStrictEqual({ status: 'fulfilled', value, time: 10 });
});

test('what is upstream is stopped, not flushed, and its abort is no error', async () => {
  const chain = aiter([1, 100])
    .map((ms, _, signal) => work(ms, signal, 5), { concurrency: 2 })
    .chunks(5);
  expect(await settle(chain.takeUntil(abortsAt(10)).toArray())).toStrictEqual({
    status: 'fulfilled',
    value: [],
    time: 15,
  });
});

describe.each<[string, (signal: AbortSignal) => any]>([
  [
    'a response body',
    (signal) =>
      new ReadableStream({
        start(controller) {
          controller.enqueue(1);
          signal.addEventListener('abort', () => controller.error(signal.reason));
        },
      }),
  ],
  ['a Node stream', (signal) => addAbortSignal(signal, Readable.from(idleAfter(1)))],
  [
    'an iterator',
    (signal) =>
      counted(
        (n) => (n ? work(100, signal) : item(1)),
        () => signal.throwIfAborted(),
      ),
  ],
])('%s that fails by the same signal', (_, open) => {
  test.each([
    ['during a read', 0],
    ['between reads', 20],
  ])('gives no error %s', async (_, pauseMs) => {
    const signal = abortsAt(10);
    const chain = aiter(open(signal)).takeUntil(signal);
    expect(await timeline(chain, () => sleep(pauseMs))).toStrictEqual([[0, 1]]);
  });

  test('gives none to awaitClose either', async () => {
    const signal = abortsAt(10);
    expect(await timeline(aiter(open(signal)).takeUntil(signal).awaitClose(50))).toStrictEqual([[0, 1]]);
  });
});

test('an abort from a callback upstream gives up that item, and one from downstream does not', async () => {
  const [before, after] = [new AbortController(), new AbortController()];
  const abortAtTwo = (controller: AbortController) => (n: number) => n === 2 && controller.abort();
  expect(await aiter([1, 2, 3]).tap(abortAtTwo(before)).takeUntil(before.signal).toArray()).toStrictEqual([1]);
  expect(await aiter([1, 2, 3]).takeUntil(after.signal).tap(abortAtTwo(after)).toArray()).toStrictEqual([1, 2]);
});

test("waits for the source's clean-up and reports its error, as take does", async () => {
  const source = counted(item, () => sleep(20).then(() => raise(boom)));
  const chain = aiter(source).takeUntil(abortsAt(5));
  expect(await timeline(chain, () => sleep(10))).toStrictEqual([
    [0, 0],
    [25, boom],
  ]);
});

test('reports it too if the abort came before the call, or from a callback', async () => {
  const source = () => ({ next: () => ({ value: 1 }), return: () => raise(boom) });
  await expect(aiter(source()).takeUntil(AbortSignal.abort()).count()).rejects.toBe(boom);
  const controller = new AbortController();
  await expect(
    aiter(source())
      .tap(() => controller.abort())
      .takeUntil(controller.signal)
      .count(),
  ).rejects.toBe(boom);
});

test('behind awaitClose, the end waits for the read in flight', async () => {
  const chain = aiter(at([50]))
    .takeUntil(abortsAt(10))
    .awaitClose();
  expect(await settle(chain.toArray())).toStrictEqual({ status: 'fulfilled', value: [], time: 50 });
});
