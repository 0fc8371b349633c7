import fc from 'fast-check';
import { aiter, iter } from '../../src';
import { advance, settle, useFakeTime, watch } from '../support/fakeTime';
import { pullAll, raise } from '../support/outcomes';
import { forAll } from '../support/property';
import { at, endless, failingAfter, idleAfter, never, sleep, upTo } from './support/sources';

useFakeTime();

const boom = new Error('boom');
const parity = (n: any) => (n % 2 ? 'odd' : 'even');
const collect = (items) => items.toArray();

test('gives what a loop over a Map gives, however long each key takes', () =>
  forAll(fc.tuple(fc.array(fc.nat(9)), fc.integer({ min: 1, max: 3 })), 50, async ([numbers, capacity]) => {
    const expected = new Map<number, number[]>();
    for (const n of numbers) expected.set(n % 3, [...(expected.get(n % 3) ?? []), n]);
    const consume = (items, key) => items.delay(9 - 4 * key).toArray();
    const { value } = await settle(aiter(numbers).route(async (n) => n % 3, consume, { capacity }));
    expect([...value]).toStrictEqual([...expected]);
  }));

test('keys are those of a Map', async () => {
  const results = await aiter([NaN, undefined, '__proto__', NaN, 0, -0, '0']).route(
    (key) => key,
    (items) => items.count(),
  );
  expect([...results.keys()]).toStrictEqual([NaN, undefined, '__proto__', 0, '0']);
  expect([...results.values()]).toStrictEqual([2, 1, 1, 2, 1]);
});

test('calls consume when its key first comes, and passes each item on as it arrives', async () => {
  const log: unknown[] = [];
  await settle(
    aiter(at([10, 15, 20])).route(parity, (items, key) => {
      log.push([performance.now(), key]);
      return items.forEach((n) => log.push([performance.now(), n]));
    }),
  );
  expect(log.join(' ')).toBe('10,even 10,10 15,odd 15,15 20,20');
});

test.each([
  [undefined, 256],
  [{ capacity: 3 }, 3],
])('with options %p, the source waits while a key has %i unread items', async (options, capacity) => {
  const source = endless();
  let chain;
  watch(aiter(source).route(Boolean, (items, key) => key && ((chain = items), never()), options));
  await advance();
  // Besides those, 0 has its own key, and one item waits for room.
  expect(source.reads).toBe(capacity + 2);
  await chain.next();
  await advance();
  expect(source.reads).toBe(capacity + 3);
});

describe.each([
  ['whose chain was closed', async (items) => (await items.first(), sleep(100))],
  ['whose consume has returned', (items) => items.next().then(() => {})],
  ['whose consume returns late, with its queue full', () => sleep(100)],
  ['whose consume reads nothing', () => {}],
])('a key %s', (_, leave) => {
  test('drops its further items, holds up no other, and is not opened again', async () => {
    const consume = jest.fn((items, key) => (key === 'even' ? leave(items) : items.count()));
    const { value } = await settle(aiter(upTo(100)).route(parity, consume, { capacity: 2 }));
    expect(Object.fromEntries(value)).toStrictEqual({ even: undefined, odd: 50 });
    expect(consume).toHaveBeenCalledTimes(2);
  });
});

test('waits for what consume does after its last item', async () => {
  const outcome = await settle(aiter([1]).route(parity, async (items) => (await items.count(), sleep(30))));
  expect(outcome).toMatchObject({ status: 'fulfilled', time: 30 });
});

test('takes 10,000 keys', async () => {
  const results = await aiter(iter.range(30_000)).route(
    (n) => n % 10_000,
    (items) => items.count(),
  );
  expect([...results.values()]).toStrictEqual(Array(10_000).fill(3));
});

describe('on a failure', () => {
  /** Reads to the end or the error, and then takes 50 ms to clean up. */
  function careful() {
    const outcomes = {};
    async function consume(items, key) {
      outcomes[key] = await pullAll(items);
      await sleep(50);
    }
    return { outcomes, consume };
  }

  test.each([
    ['throws', () => raise(boom), 0],
    ['rejects while the source is idle', () => sleep(10).then(() => raise(boom)), 10],
    ['fails in a callback', (items) => items.delay(10).forEach(() => raise(boom)), 10],
  ])('when one consume %s, the source is closed, and the others fail and are awaited', async (_, fail, time) => {
    const { outcomes, consume } = careful();
    const source = idleAfter(0, 1);
    const outcome = watch(aiter(source).route(parity, (items, key) => (key === 'odd' ? fail : consume)(items, key)));
    await advance(time);
    expect([source.closes, outcomes]).toStrictEqual([1, { even: { items: [0], error: boom } }]);
    await advance(100);
    expect(outcome).toStrictEqual({ status: 'rejected', reason: boom, time: time + 50 });
  });

  test('the source is closed at once, even while it waits for the full queue of another key', async () => {
    const source = endless();
    const consume = (items, key) => (key === 'odd' ? sleep(10).then(() => raise(boom)) : items.delay(100).count());
    const outcome = watch(aiter(source).route((n) => parity(n === 0), consume, { capacity: 1 }));
    await advance(10);
    expect([source.closes, outcome.status]).toStrictEqual([1, 'pending']);
    await advance(1000);
    expect(outcome.reason).toBe(boom);
  });

  test.each([
    ['the source', () => aiter(failingAfter([0, 1, 2], boom)), parity],
    ['the key function', () => aiter(upTo(9)), (n) => (n < 3 ? parity(n) : raise(boom))],
  ])('of %s, each key gets its items first', async (_, open, key) => {
    const { outcomes, consume } = careful();
    const outcome = await settle(open().route(key, (items, key) => consume(items.delay(5), key)));
    expect(outcomes).toStrictEqual({ even: { items: [0, 2], error: boom }, odd: { items: [1], error: boom } });
    expect(outcome).toStrictEqual({ status: 'rejected', reason: boom, time: 60 });
  });

  test('after the source has ended, a key that is still reading does not take its items for all', async () => {
    const { outcomes, consume } = careful();
    const failLate = () => sleep(5).then(() => raise(boom));
    const routing = aiter([0, 1]).route(parity, (items, key) =>
      key === 'odd' ? failLate() : consume(items.delay(10), key),
    );
    expect((await settle(routing)).reason).toBe(boom);
    expect(outcomes).toStrictEqual({ even: { items: [0], error: boom } });
  });

  test('the first error wins, even if it is undefined', async () => {
    const source = endless(() => raise(new Error('closing')));
    const consume = (items, key) => (key === 'odd' ? raise(undefined) : items.count().catch(() => raise(boom)));
    expect(await settle(aiter(source).route(parity, consume))).toMatchObject({ status: 'rejected', reason: undefined });
  });

  test("it rejects only after the source's clean-up, and the other keys need not wait for that", async () => {
    const { outcomes, consume } = careful();
    const source = endless(() => sleep(200));
    const failLate = () => sleep(10).then(() => raise(boom));
    const outcome = watch(
      aiter(source).route(parity, (items, key) => (key === 'odd' ? failLate() : consume(items, key)), { capacity: 1 }),
    );
    await advance(10);
    expect(outcomes).toMatchObject({ even: { error: boom } });
    await advance(1000);
    expect(outcome).toStrictEqual({ status: 'rejected', reason: boom, time: 210 });
  });

  test('behind awaitClose, it waits for a read in flight too', async () => {
    const routing = aiter(at([1, 100]))
      .awaitClose()
      .route(parity, () => sleep(10).then(() => raise(boom)));
    expect(await settle(routing)).toStrictEqual({ status: 'rejected', reason: boom, time: 100 });
  });

  test("an abort's reason reaches every key", async () => {
    const { outcomes, consume } = careful();
    const controller = new AbortController();
    setTimeout(() => controller.abort(boom), 10);
    const outcome = await settle(aiter(idleAfter(0)).abortOn(controller.signal).route(parity, consume));
    expect([outcome.reason, outcomes]).toStrictEqual([boom, { even: { items: [0], error: boom } }]);
  });

  test("a consume's error reaches no callback upstream as an item's, and starts no more of them", async () => {
    const onError = jest.fn();
    const slow = (n, _, signal) => sleep(10 * n).then(() => (signal.throwIfAborted(), n));
    const routing = aiter(upTo(9))
      .map(slow, { concurrency: 2, onError })
      .route(parity, () => sleep(5).then(() => raise(boom)));
    expect(await settle(routing)).toStrictEqual({ status: 'rejected', reason: boom, time: 20 });
    expect(onError).not.toHaveBeenCalled();
  });
});

test('an error that a consume catches is no failure', async () => {
  const consume = (items, key) => collect(items.tap(() => key === 'odd' && raise(boom))).catch(() => 'failed');
  expect(Object.fromEntries(await aiter(upTo(4)).route(parity, consume))).toStrictEqual({
    even: [0, 2],
    odd: 'failed',
  });
});
