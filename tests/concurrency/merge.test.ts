import { aiter, iter } from '../../src';
import { advance, settle, timeline, useFakeTime } from '../support/fakeTime';
import { at, counted, endless, failingAfter, idleAfter, item, sleep, upTo } from './support/sources';

useFakeTime();

const boom = new Error('boom');

async function* generate(name: string) {
  for (;;) yield name;
}

test('gives items as they arrive, and ends with the last source', async () => {
  const merged = aiter(at([10, 40])).merge(at([20, 30], 90), []);
  expect(await settle(merged.toArray())).toMatchObject({ value: [10, 20, 30, 40], time: 90 });
});

describe.each([
  ['sync', (name) => iter.repeat(name)],
  ['async', generate],
  ['mixed', (name) => (name === 'a' ? iter.repeat(name) : generate(name))],
])('with %s sources that always have an item', (_, source) => {
  const merged = () => aiter(source('a')).merge(source('b'), source('c'));

  test('a slow consumer gets them in turns', async () => {
    const { value } = await settle(merged().take(10).delay(10).join(''));
    // A sync source has its second item ready before the others have their first.
    expect(value).toMatch(/^a?abcabcabc/);
  });

  test('a fast consumer starves none', async () => {
    const counts = await merged()
      .take(300)
      .countBy((name) => name);
    expect(counts.size).toBe(3);
    expect(Math.min(...counts.values())).toBeGreaterThan(30);
  });
});

test('a rare item does not queue behind a flood', async () => {
  const merged = aiter(iter.repeat('flood')).merge(at([25]));
  const { time } = await settle(merged.delay(10).find((value) => value === 25));
  expect(time).toBeLessThanOrEqual(50);
});

test('reads one item ahead in each source', async () => {
  const sources = [endless(), endless(), idleAfter()];
  await settle(aiter(sources[0]).merge(sources[1], sources[2]).next());
  expect(sources.map(({ reads }) => reads)).toEqual([2, 1, 1]);
});

test('an error comes after the items held, and closes only the sources that are still open', async () => {
  const [failing, idle, finished] = [failingAfter([], boom), idleAfter('a'), counted(() => ({ done: true }))];
  expect(await timeline(aiter(idle).merge(finished, failing))).toEqual([
    [0, 'a'],
    [0, boom],
  ]);
  expect([failing.closes, idle.closes, finished.closes]).toEqual([0, 1, 0]);
});

test('a source that throws at its first read closes those not yet read', async () => {
  const other = endless();
  await expect(
    aiter(counted(() => JSON.parse('{')))
      .merge(other)
      .toArray(),
  ).rejects.toThrow('JSON');
  expect(other.closes).toBe(1);
});

test('the first of two errors wins', async () => {
  const failAt = (ms) => counted(() => sleep(ms).then(() => Promise.reject(ms)));
  const merged = aiter(['item']).merge(failAt(20), failAt(10));
  expect(await timeline(merged, () => sleep(50))).toEqual([
    [0, 'item'],
    [50, 10],
  ]);
});

test('every source is closed, even if closing one fails', async () => {
  const sources = [endless(() => Promise.reject(boom)), endless(() => sleep(30))];
  expect(await settle(aiter(sources[0]).merge(sources[1]).return())).toMatchObject({ reason: boom, time: 30 });
  expect(sources.map(({ closes }) => closes)).toEqual([1, 1]);
});

test('a source with no return() is not read after closing', async () => {
  let reads = 0;
  const merged = aiter({ next: () => item(reads++) }).merge();
  await merged.first();
  const readsAtClose = reads;
  await advance();
  expect(reads).toBe(readsAtClose);
});

test('merges the copies of a tee, and a chain with itself', async () => {
  const [left, right] = aiter(at([10, 20])).tee();
  expect((await settle(left.merge(right).toArray())).value).toEqual([10, 10, 20, 20]);
  const shared = aiter(upTo(5)).delay(1);
  expect((await settle(shared.merge(shared).toArray())).value).toEqual(upTo(5));
});

test('takes thousands of sources', async () => {
  expect(
    await aiter([])
      .merge(...upTo(5000).map((n) => [n]))
      .count(),
  ).toBe(5000);
});
