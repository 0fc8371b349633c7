// rateLimit and delay.
import { aiter } from '../../src';
import { advance, settle, timeline, useFakeTime, watch } from '../support/fakeTime';
import { at, endless, sleep, upTo } from './support/sources';

useFakeTime();

const timesOf = async (chain, afterEachItem?) => (await timeline(chain, afterEachItem)).map(([time]) => time);

describe('rateLimit', () => {
  test('lets n items through in each period, and drops none', async () => {
    expect(await timeline(aiter(upTo(5)).rateLimit(2, 100))).toEqual([
      [0, 0],
      [0, 1],
      [100, 2],
      [100, 3],
      [200, 4],
    ]);
  });

  test('holds in any window, not only in fixed ones', async () => {
    expect(await timesOf(aiter(at([0, 90, 100, 101, 102])).rateLimit(2, 100))).toEqual([0, 90, 100, 190, 200]);
  });

  test('saves up no credit during a pause', async () => {
    expect(await timesOf(aiter(at([0, 900, 900, 900])).rateLimit(2, 100))).toEqual([0, 900, 900, 1000]);
  });

  test('does not slow a consumer that is slower still', async () => {
    expect(await timesOf(aiter(upTo(3)).rateLimit(1, 100), () => sleep(150))).toEqual([0, 150, 300]);
  });

  test('limits when the callbacks of a concurrent map start', async () => {
    const starts: number[] = [];
    const work = () => (starts.push(performance.now()), sleep(250));
    await settle(aiter(upTo(6)).rateLimit(2, 100).forEach(work, { concurrency: 5 }));
    expect(starts).toEqual([0, 0, 100, 100, 200, 250]);
  });

  test('ignores a change of the date', async () => {
    const chain = aiter(upTo(2)).rateLimit(1, 100);
    expect(await timesOf(chain, () => jest.setSystemTime(Date.now() + 1e6))).toEqual([0, 100]);
  });
});

describe('delay', () => {
  test('waits before each item', async () => {
    expect(await timesOf(aiter(at([0, 0, 100])).delay(10))).toEqual([10, 20, 110]);
  });

  test('does not hold back the end', async () => {
    expect(await settle(aiter([]).delay(10).toArray())).toMatchObject({ value: [], time: 0 });
  });

  test('waits longer than one setTimeout can', async () => {
    const first = watch(
      aiter([1])
        .delay(2 ** 32)
        .next(),
    );
    await advance(2 ** 32);
    expect(first.time).toBe(2 ** 32);
  });
});

describe.each([
  ['rateLimit', (chain) => chain.rateLimit(1, 100)],
  ['delay', (chain) => chain.delay(100)],
])('%s', (_, apply) => {
  test('reads nothing ahead', async () => {
    const source = endless();
    await settle(apply(aiter(source)).next());
    expect(source.reads).toBe(1);
  });

  test('clears its timer when closed during a wait', async () => {
    const source = endless();
    const chain = apply(aiter(source));
    const both = watch(Promise.all([chain.next(), chain.next()]));
    await advance(50);
    expect(jest.getTimerCount()).toBe(1);
    await chain.return();
    await advance();
    expect([jest.getTimerCount(), source.closes, both.time]).toEqual([0, 1, 50]);
  });
});
