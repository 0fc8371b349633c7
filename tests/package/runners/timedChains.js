// A user's own tests of timed chains, for Jest and for Vitest.
/* global afterEach, beforeEach, describe, expect, jest, test */
import { aiter } from 'hiterator';

const timers = globalThis.vi ?? jest;

async function flushMicrotasks() {
  for (let turn = 0; turn < 1000; turn++) await undefined;
}

const ADVANCES = {
  async 'at once, between flushes of microtasks'(ms) {
    await flushMicrotasks();
    timers.advanceTimersByTime(ms);
    await flushMicrotasks();
  },
  asynchronously: (ms) => timers.advanceTimersByTimeAsync(ms),
};

/** Reads a chain in the background, into a list of its items and then of how it ended. */
function watch(chain) {
  const seen = [];
  chain
    .forEach((item) => seen.push(item))
    .then(
      () => seen.push('done'),
      (error) => seen.push(error.name),
    );
  return seen;
}

beforeEach(() => void timers.useFakeTimers());
afterEach(() => void timers.useRealTimers());

describe.each(Object.entries(ADVANCES))('with time advanced %s', (_, advance) => {
  // The timers that one test leaves are thrown away, and the next test must not wait for them.
  test.each([100, 500, 900])('a channel is read through timeout, with a gap of %i ms', async (gap) => {
    const [writer, items] = aiter.channel();
    const chain = items.timeout(1000);
    writer.push('a');
    expect((await chain.next()).value).toBe('a');
    await advance(gap);
    writer.push('b');
    expect((await chain.next()).value).toBe('b');
  });

  test('timeout counts from the last item', async () => {
    const [writer, items] = aiter.channel();
    const seen = watch(items.timeout(1000));
    for (const item of 'abc') {
      writer.push(item);
      await advance(999);
    }
    expect(seen).toEqual(['a', 'b', 'c']);
    await advance(1);
    expect(seen).toEqual(['a', 'b', 'c', 'TimeoutError']);
  });

  test('debounce gives the last item of each burst', async () => {
    const [writer, items] = aiter.channel();
    const seen = watch(items.debounce(300));
    for (const text of ['h', 'he', 'hel', 'hell', 'hello']) {
      writer.push(text);
      await advance(100);
    }
    await advance(199);
    expect(seen).toEqual([]);
    await advance(1);
    expect(seen).toEqual(['hello']);
    writer.push('hello!');
    await advance(300);
    expect(seen).toEqual(['hello', 'hello!']);
  });

  test('batch gives what it has when its time is up', async () => {
    const [writer, items] = aiter.channel();
    const seen = watch(items.batch(10, 500));
    writer.push(1);
    writer.push(2);
    await advance(499);
    expect(seen).toEqual([]);
    await advance(1);
    expect(seen).toEqual([[1, 2]]);
  });

  test('rateLimit lets two items through in each second', async () => {
    const seen = watch(aiter([1, 2, 3]).rateLimit(2, 1000));
    await advance(999);
    expect(seen).toEqual([1, 2]);
    await advance(1);
    expect(seen).toEqual([1, 2, 3, 'done']);
  });

  test('a call that hangs is timed out, and tried again after the delay', async () => {
    let attempts = 0;
    const hangsOnce = (item) => (attempts++ === 0 ? new Promise(() => {}) : item);
    const seen = watch(aiter(['a']).map(hangsOnce, { timeout: 1000, retry: { times: 1, delay: () => 200 } }));
    await advance(1000);
    await advance(199);
    expect([attempts, seen]).toEqual([1, []]);
    await advance(1);
    expect([attempts, seen]).toEqual([2, ['a', 'done']]);
  });
});
