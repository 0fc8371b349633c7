// prefetch, latest, batch and debounce.
import { aiter, iter } from '../../src';
import { advance, settle, timeline, useFakeTime, watch } from '../support/fakeTime';
import { at, endless, failingAfter, sleep, upTo } from './support/sources';

useFakeTime();

const boom = new Error('boom');

describe('prefetch', () => {
  test('reads while the consumer works', async () => {
    const chain = aiter(upTo(3)).delay(10).prefetch(1);
    expect(await timeline(chain, () => sleep(10))).toEqual([
      [10, 0],
      [20, 1],
      [30, 2],
    ]);
  });

  test.each([1, 5])('stays %i ahead', async (n) => {
    const source = endless();
    const chain = aiter(source).prefetch(n);
    for (const taken of [1, 2, 3]) {
      await settle(chain.next());
      expect(source.reads).toBe(taken + n);
    }
  });

  test('delivers what it holds before an error', async () => {
    const chain = aiter(failingAfter([1, 2], boom)).prefetch(5);
    expect(await timeline(chain, () => sleep(10))).toEqual([
      [0, 1],
      [10, 2],
      [20, boom],
    ]);
  });
});

describe('latest', () => {
  test('gives a consumer that keeps up every item', async () => {
    expect(await timeline(aiter(at([10, 20])).latest())).toEqual([
      [10, 10],
      [20, 20],
    ]);
  });

  test('gives a slow consumer the newest item, and the last', async () => {
    const chain = aiter(at([10, 20, 30, 40, 50])).latest();
    expect(await timeline(chain, () => sleep(25))).toEqual([
      [10, 10],
      [35, 30],
      [60, 50],
    ]);
  });

  test('delivers the newest item before an error', async () => {
    const chain = aiter(at([10, 20, 30]))
      .chain(failingAfter([], boom))
      .latest();
    expect(await timeline(chain, () => sleep(50))).toEqual([
      [10, 10],
      [60, 30],
      [110, boom],
    ]);
  });

  test('does not lock up over a source that never pauses', async () => {
    const { value } = await settle(aiter(iter.range(Infinity)).latest().take(2).toArray());
    expect(value[1]).toBeGreaterThan(value[0]);
    expect(jest.getTimerCount()).toBe(0);
  });
});

describe('batch', () => {
  test('sends a full batch at once, and the rest at the end', async () => {
    expect(await timeline(aiter(upTo(5)).batch(2, 100))).toEqual([
      [0, [0, 1]],
      [0, [2, 3]],
      [0, [4]],
    ]);
  });

  test('counts the wait from the first item of each batch, and sends no empty one', async () => {
    const chain = aiter(at([50, 70, 300, 390, 410], 1000)).batch(9, 100);
    expect(await timeline(chain)).toEqual([
      [150, [50, 70]],
      [400, [300, 390]],
      [510, [410]],
    ]);
  });

  test('a full batch leaves no timer to cut the next one short', async () => {
    const chain = aiter(at([10, 20, 90], 1000)).batch(2, 100);
    expect(await timeline(chain)).toEqual([
      [20, [10, 20]],
      [190, [90]],
    ]);
  });

  test('can wait for ever, or have no size', async () => {
    expect(await timeline(aiter(at([10], 5000)).batch(2, Infinity))).toEqual([[5000, [10]]]);
    expect(await aiter(upTo(99)).batch(Infinity, 10).toArray()).toEqual([upTo(99)]);
  });

  test('does not start the next batch until it is asked', async () => {
    const source = endless();
    await settle(aiter(source).batch(3, 100).next());
    expect(source.reads).toBe(3);
  });

  test('fills at most one batch for a consumer that pauses after a timed one', async () => {
    const source = endless();
    await settle(
      aiter(at([0], 150))
        .chain(source)
        .batch(3, 100)
        .next(),
    );
    expect(source.reads).toBe(3);
  });

  test('delivers a partial batch before an error', async () => {
    expect(await timeline(aiter(failingAfter([1, 2, 3], boom)).batch(2, 100))).toEqual([
      [0, [1, 2]],
      [0, [3]],
      [0, boom],
    ]);
  });
});

describe('debounce', () => {
  test('gives the last item of each burst', async () => {
    const chain = aiter(at([10, 40, 70, 200, 300, 310], 1000)).debounce(50);
    expect(await timeline(chain)).toEqual([
      [120, 70],
      [250, 200],
      [360, 310],
    ]);
  });

  test('gives the final item as soon as the source ends', async () => {
    expect(await timeline(aiter(at([10, 20], 30)).debounce(50))).toEqual([[30, 20]]);
    expect(await aiter([1, undefined]).debounce(50).toArray()).toEqual([undefined]);
  });

  test('keeps bursts apart for a slow consumer', async () => {
    const chain = aiter(at([10, 100, 110, 200, 210], 300)).debounce(50);
    const events = await timeline(chain, () => sleep(500));
    expect(events.map(([, value]) => value)).toEqual([10, 110, 210]);
  });

  test('stops reading two bursts ahead of a consumer that pauses', async () => {
    const source = endless();
    const first = watch(aiter(source).delay(100).debounce(50).next());
    await advance(5000);
    expect([first.value.value, source.reads]).toEqual([0, 4]);
  });

  test('delivers the item it holds before an error', async () => {
    expect(await timeline(aiter(failingAfter([1, 2], boom)).debounce(50))).toEqual([
      [0, 2],
      [0, boom],
    ]);
  });
});
