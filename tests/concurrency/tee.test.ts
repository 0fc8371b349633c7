// `tee` with a capacity.
import { aiter } from '../../src';
import { raise } from '../support/outcomes';
import { advance, settle, useFakeTime, watch } from '../support/fakeTime';
import { endless, failingAfter, sleep, upTo } from './support/sources';

useFakeTime();

const boom = new Error('boom');

test.each([1, 3])('a copy waits while it is %i ahead of the slowest', async (capacity) => {
  const source = endless();
  const [fast, middle, slow] = aiter(source).tee(3, { capacity });
  const seen: unknown[] = [];
  watch(fast.forEach((n) => seen.push(n)));
  watch(middle.count());
  await advance(100);
  expect([seen, source.reads]).toEqual([upTo(capacity), capacity]);
  await settle(slow.toArray(2));
  expect([seen, source.reads]).toEqual([upTo(capacity + 2), capacity + 2]);
});

test('every copy gets every item, at the pace of the slowest', async () => {
  const [fast, slow] = aiter(upTo(10)).tee(2, { capacity: 2 });
  const outcomes = [watch(fast.toArray()), watch(slow.tap(() => sleep(10)).toArray())];
  await advance(1000);
  expect(outcomes.map(({ value }) => value)).toEqual([upTo(10), upTo(10)]);
  expect(outcomes[0].time).toBeGreaterThanOrEqual(70);
});

test.each<[string, (copy: any) => Promise<unknown>]>([
  ['is closed unread', (copy) => copy.return()],
  ['exits early', (copy) => copy.first()],
  ['fails', (copy) => copy.forEach(() => raise(boom))],
])('a copy that %s holds nobody back', async (_, leave) => {
  const source = endless();
  const [staying, leaving] = aiter(source).tee(2, { capacity: 1 });
  const outcome = watch(staying.take(10).toArray());
  await advance(10);
  await settle(leave(leaving));
  expect([outcome.value, source.closes]).toEqual([upTo(10), 1]);
});

test('a copy can be closed while it waits, and the source is closed with the last', async () => {
  const source = endless();
  const [fast, slow] = aiter(source).tee(2, { capacity: 2 });
  const outcome = watch(fast.toArray());
  await advance(10);
  await settle(fast.return());
  expect([outcome.value, source.closes]).toEqual([[0, 1], 0]);
  expect([await slow.take(5).toArray(), source.closes]).toEqual([upTo(5), 1]);
});

test('each copy gets the items before an error, and then the error', async () => {
  const copies = aiter(failingAfter([1, 2, 3], boom)).tee(2, { capacity: 1 });
  const outcome = await settle(Promise.all(copies.map((copy) => copy.catch((error) => [error]).toArray())));
  expect(outcome.value).toEqual(Array(2).fill([1, 2, 3, boom]));
});

test('without one, a copy may run any way ahead', async () => {
  expect(await aiter(upTo(1000)).tee(2, {})[0].count()).toBe(1000);
});

test.each([0, 1.5, '2', null])('a capacity of %p is refused by name', (capacity: any) => {
  const source = endless();
  expect(() => aiter(source).tee(2, { capacity })).toThrow(/^tee: expected capacity/);
  expect(source.closes).toBe(1);
});
