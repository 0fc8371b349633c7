// `flatMap` with options and `switchMap`, whose callbacks give sources.
import { aiter } from '../../src';
import { raise } from '../support/outcomes';
import { recorded, work } from './support/calls';
import { advance, settle, timeline, useFakeTime, watch } from '../support/fakeTime';
import { at, counted, endless, failingAfter, idleAfter, item, never, sleep, upTo } from './support/sources';

useFakeTime();

const boom = new Error('boom');

/** Gives `name1`, `name2` and so on, each `ms` after it is asked for. */
async function* paced(name: string, ms: number, length = 2) {
  for (let n = 1; n <= length; n++) yield await sleep(ms).then(() => `${name}${n}`);
}

const story = async (chain: any) =>
  (await timeline(chain)).map(([time, value]) => `${value?.message ?? value}@${time}`).join(' ');

describe('flatMap', () => {
  const slowAndFast = () =>
    aiter<[string, number]>([
      ['a', 25],
      ['b', 10],
      ['c', 4],
    ]);

  test('reads its sources side by side, and keeps their order', async () => {
    const chain = slowAndFast().flatMap(([name, ms]) => paced(name, ms), { concurrency: 3 });
    expect(await story(chain)).toBe('a1@25 a2@50 b1@50 b2@50 c1@50 c2@50');
  });

  test('unordered, it gives items as they come, and opens the next source when one ends', async () => {
    const chain = slowAndFast().flatMap(([name, ms]) => paced(name, ms), { concurrency: 2, ordered: false });
    expect(await story(chain)).toBe('b1@10 b2@20 c1@24 a1@25 c2@28 a2@50');
  });

  test('flattens what the plain form does', async () => {
    const results = () =>
      aiter<any>([[1, [2]], 'text', 3, undefined, [], new Set([4]), paced('a', 1), [Promise.resolve(5)]]);
    const expected = [1, [2], 'text', 3, undefined, 4, 'a1', 'a2', 5];
    for (const options of [undefined, { concurrency: 3 }]) {
      expect(
        (
          await settle(
            results()
              .flatMap(async (x) => x, options)
              .toArray(),
          )
        ).value,
      ).toEqual(expected);
    }
  });

  test.each([
    [undefined, 3],
    [5, 5],
    [1, 1],
  ])('with a buffer of %p, each waiting source is read %i ahead, and no more are opened', async (buffer, reads) => {
    const sources = [idleAfter(), ...upTo(5).map(() => endless())];
    const { fn, calls } = recorded((n) => sources[n]);
    watch(aiter(upTo(6)).flatMap(fn, { concurrency: 3, buffer }).next());
    await advance(100);
    expect(sources.map((source) => source.reads)).toEqual([1, reads, reads, 0, 0, 0]);
    expect(calls).toHaveLength(3);
  });

  test('a buffer of 0 still gives everything', async () => {
    const chain = slowAndFast().flatMap(([name, ms]) => paced(name, ms), { concurrency: 2, buffer: 0 });
    expect((await settle(chain.join(' '))).value).toBe('a1 a2 b1 b2 c1 c2');
  });

  test('unordered, an endless source that is always ready does not starve another', async () => {
    const chain = aiter<any>([aiter(endless()), ['other']]).flatMap((x) => x, { concurrency: 2, ordered: false });
    expect((await settle(chain.take(20).toArray())).value).toContain('other');
  });

  test('a signal lives until its source ends', async () => {
    const { fn, calls } = recorded((n) => (n === 0 ? [0] : endless()));
    const chain = aiter([0, 1]).flatMap(fn, { concurrency: 2 });
    await settle(chain.toArray(3));
    expect(calls[1].signal.aborted).toBe(false);
    await settle(chain.return());
    expect(calls.map(({ signal }) => signal.aborted)).toEqual([false, true]);
  });

  test.each([{}, { timeout: 500, retry: 1, limiter: { wait() {} } }])(
    'an early exit aborts the signals, and awaits the inner sources before it closes the outer: %j',
    async (options) => {
      const log: string[] = [];
      const outer = endless(() => log.push('outer'));
      const { fn, calls } = recorded((n) => endless(() => sleep(10 + n).then(() => log.push(`inner ${n}`))));
      const chain = aiter(outer).flatMap(fn, { concurrency: 2, ...options });
      await settle(chain.next());
      expect((await settle(chain.return())).status).toBe('fulfilled');
      expect([log.slice(0, 2).sort(), log[2]]).toEqual([['inner 0', 'inner 1'], 'outer']);
      expect(calls.map(({ signal }) => signal.aborted)).toEqual([true, true]);
    },
  );

  test('a source that comes after an early exit is closed unread, and that is awaited', async () => {
    const [outer, late] = [endless(), endless(() => sleep(5))];
    const chain = aiter(outer).flatMap(
      (n) => (n === 0 ? sleep(1).then(() => idleAfter(0)) : sleep(20).then(() => late)),
      { concurrency: 2 },
    );
    expect(await settle(chain.first())).toMatchObject({ value: 0, time: 25 });
    expect([late.reads, late.closes, outer.closes]).toEqual([0, 1, 1]);
  });

  test.each<[string, object, (chain: any) => Promise<unknown>]>([
    ['its timeout', { timeout: 10 }, (chain) => chain.toArray()],
    ['a timeout of the chain', {}, (chain) => chain.timeout(10).toArray()],
    [
      'return() during a read',
      { timeout: 50, retry: 1 },
      (chain) => (chain.next(), sleep(10).then(() => chain.return())),
    ],
  ])('a source that comes after %s is closed unread', async (_, options, consume) => {
    const late = endless();
    const outcome = await settle(consume(aiter([0]).flatMap(() => sleep(20).then(() => late), options)));
    expect([outcome.time, late.reads, late.closes]).toEqual([10, 0, 1]);
  });

  test('in order, an error of a source comes after its items and those before, and stops the later ones', async () => {
    const later = idleAfter();
    const sources = [paced('a', 10), failingAfter(['b1'], boom), later];
    expect(await story(aiter<any>(sources).flatMap((x) => x, { concurrency: 3 }))).toBe('a1@10 a2@20 b1@20 boom@20');
    expect(later.closes).toBe(1);
  });

  test('unordered, it comes at once and closes the others', async () => {
    const other = idleAfter();
    const chain = aiter([other, failingAfter(['b1'], boom)]).flatMap((x) => x, { concurrency: 2, ordered: false });
    expect([await story(chain), other.closes]).toEqual(['b1@0 boom@0', 1]);
  });

  test('in order, an error of the outer source comes after the open sources have ended', async () => {
    const chain = aiter(failingAfter(['a', 'b'], boom)).flatMap((name: any) => paced(name, 10), { concurrency: 3 });
    expect(await story(chain)).toBe('a1@10 a2@20 b1@20 b2@20 boom@20');
  });

  test('retry and timeout cover the call, not the reading of its result', async () => {
    const slowToFail = counted((index) => sleep(50).then(() => (index === 0 ? item('a') : raise(boom))));
    const { fn, calls } = recorded((_, __, attempt) => (attempt === 1 ? never() : slowToFail));
    expect(await story(aiter([0]).flatMap(fn, { timeout: 10, retry: { times: 5, delay: 5 } }))).toBe('a@65 boom@115');
    expect(calls).toHaveLength(2);
  });

  test('a result that cannot be opened is a failure of its item', async () => {
    const locked = new ReadableStream();
    locked.getReader();
    const onError = jest.fn();
    const chain = aiter([locked, ['a']]).flatMap((source) => source, { concurrency: 2, onError });
    expect((await settle(chain.toArray())).value).toEqual(['a']);
    expect(onError.mock.calls).toEqual([[expect.objectContaining({ name: 'TypeError' }), locked, 0]]);
  });

  test('with serialBy, a key is busy until its source ends', async () => {
    const options = { concurrency: 3, ordered: false, serialBy: (name) => name.toLowerCase() };
    const chain = aiter(['a', 'A', 'b']).flatMap((name) => paced(name, name === 'b' ? 12 : 10), options);
    expect(await story(chain)).toBe('a1@10 b1@12 a2@20 b2@24 A1@30 A2@40');
  });

  test('with serialBy, a waiting item holds no worker', async () => {
    const { fn, calls } = recorded((name) => paced(name, 10));
    const options = { concurrency: 2, buffer: 4, ordered: false, serialBy: (name) => name.toLowerCase() };
    await settle(aiter(['a', 'A', 'b']).flatMap(fn, options).toArray());
    expect(calls.map(({ value, start }) => `${value}@${start}`)).toEqual(['a@0', 'b@0', 'A@20']);
  });
});

describe('switchMap', () => {
  test('gives the items of the newest source, and reads the last one to its end', async () => {
    const chain = aiter(at([0, 25, 30])).switchMap((time, index) => paced('abc'[index], 10, 3));
    expect(await story(chain)).toBe('a1@10 a2@20 c1@40 c2@50 c3@60');
  });

  test('a new item aborts the signal of the one before and closes its source, without waiting', async () => {
    const stale = counted(never, never);
    const { fn, calls } = recorded((time) => (time === 0 ? stale : ['new']));
    expect(await story(aiter(at([0, 10])).switchMap(fn))).toBe('new@10');
    expect([calls.map(({ signal }) => signal.aborted), stale.closes]).toEqual([[true, false], 1]);
  });

  test.each<[string, (signal: AbortSignal) => unknown]>([
    ['result', () => sleep(15).then(() => ['stale'])],
    ['error', () => sleep(15).then(() => raise(boom))],
    ['abort', (signal) => work(100, signal)],
    ['failing read', () => counted(() => sleep(15).then(() => raise(boom)))],
    ['failing close', () => counted(never, () => raise(boom))],
  ])('a stale %s does not come out', async (_, first) => {
    const chain = aiter(at([0, 10])).switchMap((time, _index, signal) => (time === 0 ? first(signal) : paced('b', 10)));
    expect(await story(chain)).toBe('b1@20 b2@30');
  });

  test('what a slow reader has not taken goes stale too', async () => {
    const chain = aiter(at([0, 10])).switchMap((time) => (time === 0 ? failingAfter(['a1', 'a2'], boom) : ['b1']));
    expect((await timeline(chain, () => sleep(50))).map(([, value]) => value)).toEqual(['a1', 'b1']);
  });

  test('a source that comes too late is closed unread', async () => {
    const late = endless();
    await timeline(aiter(at([0, 10])).switchMap((time) => (time === 0 ? sleep(50).then(() => late) : [])));
    expect(late).toMatchObject({ reads: 0, closes: 1 });
  });

  test('an error of the newest fails the chain, and closes the outer source', async () => {
    const outer = idleAfter(0);
    expect(await story(aiter(outer).switchMap(() => failingAfter(['a'], boom)))).toBe('a@0 boom@0');
    expect(outer.closes).toBe(1);
  });

  test('an error of the outer source fails the chain, and closes the inner one', async () => {
    const inner = idleAfter('a');
    const outer = counted((index) => (index === 0 ? item(0) : sleep(10).then(() => raise(boom))));
    expect([await story(aiter(outer).switchMap(() => inner)), inner.closes]).toEqual(['a@0 boom@10', 1]);
  });

  test('an early exit closes both, and an inner source is read little ahead', async () => {
    const [outer, inner] = [idleAfter(0), endless()];
    const chain = aiter(outer).switchMap(() => inner);
    await settle(chain.next());
    await settle(chain.return());
    expect([outer.closes, inner.closes]).toEqual([1, 1]);
    expect(inner.reads).toBeLessThanOrEqual(2);
  });
});
