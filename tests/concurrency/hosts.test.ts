// Hosts that differ from Node, and users' own fake timers.
import { aiter, iter } from '../../src';
import { useFakeTime, watch } from '../support/fakeTime';
import { errorOf, raise } from '../support/outcomes';
import { endless, sleep } from './support/sources';

afterEach(() => void jest.restoreAllMocks());

describe('where globals are stubs that throw', () => {
  function stub(...names: any[]) {
    for (const name of names) jest.spyOn(globalThis, name).mockImplementation(() => raise(new Error('Not supported')));
  }

  test('a timed chain still lets the event loop run', async () => {
    stub('MessageChannel');
    const chain = aiter(endless()).filter(() => false);
    expect((await errorOf(() => chain.timeout(30).count())).name).toBe('TimeoutError');
  });

  test('a timeout has its error and its clock', async () => {
    stub('DOMException');
    jest.spyOn(performance, 'now').mockImplementation(() => raise(new Error('Not supported')));
    expect((await errorOf(() => aiter([1]).delay(500).timeout(1).count())).name).toBe('TimeoutError');
  });
});

test('latest yields by a message, so it goes on where timers are slowed', async () => {
  jest.spyOn(globalThis, 'setTimeout').mockImplementation((): any => 0);
  expect(await aiter(iter.range(200_000)).latest().last()).toBe(199_999);
});

test('an error whose stack is inherited, as in Firefox, gains no property', async () => {
  const error = Object.create({ stack: 'inherited' });
  await errorOf(() => aiter([1]).forEach(() => raise(error)));
  expect(Reflect.ownKeys(error)).toEqual([]);
});

test('leaving a concurrent map adds nothing to Error', async () => {
  const before = Object.getOwnPropertyDescriptor(Error, 'prepareStackTrace');
  delete (Error as any).prepareStackTrace;
  for await (const value of aiter([0, 5]).map((ms) => sleep(ms).then(() => true), { concurrency: 2 })) if (value) break;
  const isLeft = 'prepareStackTrace' in Error;
  if (before) Object.defineProperty(Error, 'prepareStackTrace', before);
  expect(isLeft).toBe(false);
});

describe('a fake clock that jumps, with only microtasks between', () => {
  useFakeTime();

  async function jump(ms: number) {
    jest.advanceTimersByTime(ms);
    for (let tick = 0; tick < 50; tick++) await undefined;
  }

  test('is not taken for starvation by a chain that is read in parts', async () => {
    const [writer, items] = aiter.channel();
    const chain = items.debounce(300);
    for (let n = 0; n < 30; n++) {
      const outcome = watch(chain.byRef().first());
      writer.push(n);
      await jump(0);
      await jump(1000);
      expect(outcome.value).toBe(n);
    }
  });

  test.each<[string, (chain: any) => any]>([
    ['debounce', (chain) => chain.debounce(300)],
    ['batch', (chain) => chain.batch(9, 300).flat()],
    ['timeout', (chain) => chain.timeout(5000)],
    ['merge', (chain) => chain.merge([])],
    ['switchMap', (chain) => chain.switchMap((n) => sleep(300).then(() => [n]))],
  ])('is not taken for starvation by %s', async (_, timed) => {
    const [writer, items] = aiter.channel();
    const seen: number[] = [];
    const outcome = watch(timed(items).forEach((n) => seen.push(n)));
    for (let n = 0; n < 30; n++) {
      writer.push(n);
      await jump(0);
      await jump(1000);
      expect(seen).toHaveLength(n + 1);
    }
    writer.close();
    await jump(0);
    expect([outcome.status, jest.getTimerCount()]).toEqual(['fulfilled', 0]);
  });
});
