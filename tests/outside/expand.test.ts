import { AsyncLocalStorage } from 'node:async_hooks';
import fc from 'fast-check';
import { aiter, iter, tuple } from '../../src';
import { idle, inFakeTime, timeline, useFakeTime } from '../support/fakeTime';
import { ASYNC } from '../support/flavours';
import { expand } from '../support/operatorsEntry';
import { errorOf, pullAll, raise } from '../support/outcomes';
import { CALLBACK_ERROR, expectReleased, SOURCE_ERROR } from '../support/probe';
import { forAll } from '../support/property';

useFakeTime();

const timed = (title: string, body: () => Promise<unknown>) => test(title, () => inFakeTime(body));
const from = (items: any, ...args: unknown[]): any => aiter(items).pipe(expand(...args));
const itself = (value: unknown) => value;
const none = () => {};
/** A binary tree of the numbers from 1 to 7. */
const below = (n: number) => (n < 4 ? [2 * n, 2 * n + 1] : []);

describe('the work', () => {
  test('results come as they finish, with no more visits at once than concurrency', async () => {
    const visit = (n: number) => idle(n === 2 ? 100 : 10).then(() => n);
    expect(await timeline(from([1], visit, below, { concurrency: 2, ordered: true }))).toStrictEqual([
      [10, 1],
      [20, 3],
      [30, 6],
      [40, 7],
      [110, 2],
      [120, 4],
      [120, 5],
    ]);
  });

  test('on any graph, it visits each key that can be reached once, within the limit for each group', () => {
    const node = fc.nat(11);
    const graph = fc.array(fc.record({ links: fc.array(node, { maxLength: 4 }), ms: fc.nat(9), fails: fc.boolean() }), {
      minLength: 12,
      maxLength: 12,
    });
    const limit = fc.integer({ min: 1, max: 4 });
    const limits = fc.record({ concurrency: limit, perKey: limit, buffer: fc.nat(3) });
    return forAll(fc.tuple(graph, fc.array(node, { maxLength: 4 }), limits), 150, ([nodes, roots, options]) =>
      inFakeTime(async () => {
        const reachable = new Set(roots);
        for (const n of reachable) if (!nodes[n].fails) for (const link of nodes[n].links) reachable.add(link);

        const running = [0, 0];
        async function visit(n: number) {
          if (++running[n % 2] > options.perKey || running[0] + running[1] > options.concurrency) raise('too many');
          await idle(nodes[n].ms);
          running[n % 2]--;
          return nodes[n].fails ? raise(CALLBACK_ERROR) : n;
        }
        const failed: number[] = [];
        const onError = (error, n) => (error === CALLBACK_ERROR ? failed.push(n) : raise(error));
        const settings = { ...options, key: itself, serialBy: (n) => n % 2, onError };
        const visited = await from(roots, visit, (n) => nodes[n].links, settings).toArray();
        expect([...visited, ...failed].sort()).toStrictEqual([...reachable].sort());
      }),
    );
  });

  test('options may be inherited', async () => {
    const visit = (n: number) => idle(10).then(() => n);
    expect((await timeline(from([5, 6], visit, none, Object.create({ concurrency: 2 })))).join(' ')).toBe('10,5 10,6');
  });

  timed('it takes more work than a channel holds, and any depth', async () => {
    expect(await from([0], itself, (n) => (n === 0 ? iter.range(1, 70_000) : null)).count()).toBe(70_000);
    expect(await from([1], itself, (n) => (n < 20_000 ? [n + 1] : null)).count()).toBe(20_000);
  });

  test('it waits for more input when the work runs out', async () => {
    const events = await timeline(from(aiter([3, 2]).delay(100), itself, below));
    expect(events.join(' ')).toBe('100,3 100,6 100,7 200,2 200,4 200,5');
  });

  timed('keys go by content, and each chain has its own', async () => {
    const operator = expand(itself, (n) => [n + 1], { key: async (n) => tuple('day', new Date(n % 3)) });
    expect(await aiter([0]).pipe(operator).toArray()).toStrictEqual([0, 1, 2]);
    expect(await aiter([1]).pipe(operator).toArray()).toStrictEqual([1, 2, 3]);
  });

  timed('a failed item has no children, and recover takes its place', async () => {
    const visit = (n: number) => (n === 2 ? raise('broken') : n);
    const recover = async (error, n, index) => `${n} at ${index} is ${error}`;
    expect(await from([1], visit, below, { recover }).toArray()).toStrictEqual([1, '2 at 1 is broken', 3, 6, 7]);
  });
});

describe('children', () => {
  timed('gets the result and the item, before the reader can change the result', async () => {
    const children = jest.fn((links) => links);
    const chain = from([1], below, children).tap((links) => (links.length = 0));
    expect(await chain.count()).toBe(7);
    expect(children.mock.calls.map((args: unknown[]) => args.slice(1))).toStrictEqual([
      [1],
      [2],
      [3],
      [4],
      [5],
      [6],
      [7],
    ]);
  });

  test.each<[string, (items: number[]) => unknown]>([
    ['a promise, of nothing for a leaf', async (items) => (items.length > 0 ? items : undefined)],
    ['a set', (items) => new Set(items)],
    ['an async iterator', (items) => ASYNC.probe(items).iterator],
    [
      'a promise that is an async iterable too',
      (items) => ({ then: raise, [Symbol.asyncIterator]: () => aiter(items) }),
    ],
  ])('may return %s', (_, present) =>
    inFakeTime(async () => expect(await from([1], itself, (n) => present(below(n))).join()).toBe('1,2,3,4,5,6,7')),
  );

  timed('may not return a string', async () => {
    expect(String(await errorOf(() => from(['/'], itself, async () => '/next').count()))).toBe(
      'TypeError: expand: expected children to return an array, another source or nothing, got "/next"',
    );
  });

  test.each<[string, (links: number[]) => unknown]>([
    ['an array', (links) => links],
    ['a promise of an array', async (links) => links],
    ['a set', (links) => links],
    [
      'an async generator that copies it first',
      async function* (links) {
        yield* [...links];
      },
    ],
  ])('keeps all of %s, though the reader empties the result', (kind, children) =>
    inFakeTime(async () => {
      const isSet = kind === 'a set';
      const visit = (n: number) => iter.range(1, n === 0 ? 1000 : 1)[isSet ? 'toSet' : 'toArray']();
      const chain = from([0], visit, children).tap((links) => (isSet ? links.clear() : links.splice(0)));
      expect(await chain.count()).toBe(1000);
    }),
  );

  test('that is slow holds back no result, and no other children', async () => {
    const children = (n: number) => idle(n === 1 ? 50 : 20).then(() => (n < 4 ? [10 * n] : []));
    expect((await timeline(from([1, 2, 3], itself, children))).join(' ')).toBe('0,1 0,2 0,3 20,20 20,30 50,10');
  });

  test('that comes in pages has each page visited as it arrives', async () => {
    const children = (n: number) =>
      n === 0
        ? aiter([[1, 2], [3]])
            .delay(10)
            .flat()
        : null;
    expect((await timeline(from([0], itself, children))).join(' ')).toBe('0,0 10,1 10,2 20,3');
  });

  timed('may be endless for every result, and each source is closed once', async () => {
    let [opened, closed] = [0, 0];
    async function* endless() {
      opened++;
      try {
        for (let n = 1; ; n++) yield n;
      } finally {
        closed++;
      }
    }
    expect(await from([0], itself, endless).take(2).toArray()).toStrictEqual([0, 1]);
    await idle();
    expect([opened, closed]).toStrictEqual([2, 2]);
  });

  timed('is read no more than 256 items ahead, and leaves room for other work', async () => {
    let reads = 0;
    const endless = iter.range(1, Infinity).tap(() => reads++);
    const chain = from([0], itself, (n) => (n === 0 ? endless : n === 1 ? [-1] : null));
    await chain.next();
    await idle();
    expect(reads).toBe(256);
    expect(await chain.byRef().take(1000).toArray()).toContain(-1);
    await chain.return();
  });

  timed('has its clean-up awaited by an early exit, if no read is in flight', async () => {
    let isClosed = false;
    const endless = aiter(iter.range(1, Infinity)).finally(() => idle(10).then(() => (isClosed = true)));
    await from(
      [0],
      (n) => idle(1).then(() => n),
      (n) => (n === 0 ? endless : null),
    )
      .take(2)
      .count();
    expect(isClosed).toBe(true);
  });

  timed('is closed with the chain, even during a read or before it has arrived', async () => {
    const probes = [0, 1, 2].map(() => ASYNC.probe([9], { stallsAt: 0 }));
    const chain = from([0, 1, 2], itself, (n) =>
      n < 2 ? probes[n].iterator : idle(50).then(() => probes[n].iterator),
    );
    expect(await chain.take(3).toArray()).toStrictEqual([0, 1, 2]);
    await idle();
    expect(probes.map(({ closes }) => closes)).toStrictEqual([1, 1, 1]);
  });

  test.each(['before', 'after'])('is closed if the chain stops just %s it is returned', (when) =>
    inFakeTime(async () => {
      const [probe, controller, onDiscard] = [ASYNC.probe([2]), new AbortController(), jest.fn()];
      function children() {
        if (when === 'before') controller.abort(SOURCE_ERROR);
        else queueMicrotask(() => controller.abort(SOURCE_ERROR));
        return probe.iterator;
      }
      const chain = from([1], itself, children, { signal: controller.signal, onDiscard });
      expect(await pullAll(chain)).toStrictEqual({ items: [], error: SOURCE_ERROR });
      await idle();
      expect([probe.closes, onDiscard.mock.calls]).toStrictEqual([1, [[1]]]);
    }),
  );

  timed('is closed by the signal option, and nothing more comes out', async () => {
    const [probe, controller] = [ASYNC.probe([2, 3], { stallsAt: 1 }), new AbortController()];
    void idle().then(() => controller.abort(SOURCE_ERROR));
    const chain = from([1], itself, (n) => (n === 1 ? probe.iterator : null), { signal: controller.signal });
    expect(await pullAll(chain)).toStrictEqual({ items: [1, 2], error: SOURCE_ERROR });
    expectReleased(probe);
  });

  timed('that fails as the last piece of work fails the chain, and does not go to onError', async () => {
    const chain = from([1], itself, () => idle(10).then(() => raise(SOURCE_ERROR)), { onError: none });
    expect(await pullAll(chain)).toStrictEqual({ items: [1], error: SOURCE_ERROR });
  });

  timed('that fails closes the other sources, and drops the waiting work', async () => {
    const probe = ASYNC.probe([], { stallsAt: 0 });
    const sources = [() => probe.iterator, () => iter.range(3, 100), () => idle(5).then(() => raise(SOURCE_ERROR))];
    const visit = (n: number) => idle(10).then(() => n);
    const { items, error } = await pullAll(from([0, 1, 2], visit, (n) => sources[n]?.()));
    expect([error, probe.closes]).toStrictEqual([SOURCE_ERROR, 1]);
    expect(items.length).toBeLessThan(8);
  });

  timed('is read in the context of the reader', async () => {
    const [storage, stores] = [new AsyncLocalStorage(), new Set()];
    const children = (n: number) =>
      n === 0 ? aiter(iter.range(1, 600)).tap(() => stores.add(storage.getStore())) : null;
    const chain = storage.run('maker', () => from([0], itself, children));
    expect(await storage.run('reader', () => chain.count())).toBe(600);
    expect([...stores]).toStrictEqual(['reader']);
  });
});

describe('stopping', () => {
  timed('an early exit aborts the visits that are running, and waits for them', async () => {
    const aborted: number[] = [];
    const visit = (n, _index, signal) => idle(n).then(() => (signal.aborted && aborted.push(n), n));
    expect(await from([10, 50], visit, () => [20], { concurrency: 2 }).first()).toBe(10);
    expect(aborted).toContain(50);
  });

  test.each([
    ['that takes no signal still delivers', (n) => idle(10).then(() => n), [1, 2]],
    ['that takes a signal may have been cut short', (n, _index, signal) => idle(10).then(() => signal && n), []],
  ])('when the input fails, a visit %s', (_, visit, items) =>
    inFakeTime(async () => {
      const chain = from(ASYNC.probe([1, 2], { failsAt: 2 }).iterator, visit, below, { concurrency: 4 });
      expect(await pullAll(chain)).toStrictEqual({ items, error: SOURCE_ERROR });
    }),
  );

  test('with onDiscard, each result is yielded or discarded, once, whenever the chain stops', () =>
    forAll(
      fc.tuple(fc.nat(80), fc.integer({ min: 1, max: 4 }), fc.boolean()),
      100,
      ([stopsAt, concurrency, bySignal]) =>
        inFakeTime(async () => {
          const [made, handled, controller] = [[] as number[], [] as number[], new AbortController()];
          const visit = (n: number) => idle(3 * n).then(() => (made.push(n), n === 5 ? raise(CALLBACK_ERROR) : n));
          const options = {
            concurrency,
            signal: controller.signal,
            recover: (_, n) => n,
            onDiscard: (n) => handled.push(n),
          };
          const chain = from([1], visit, (n) => idle(4).then(() => below(n)), options);
          const reading = pullAll({ next: () => idle(2).then(() => chain.next()) });
          await idle(stopsAt).then(() => (bySignal ? controller.abort() : chain.return()));
          const { items } = await reading;
          await idle();
          // An item that fails after the stop is not recovered.
          const expected = made.filter((n) => n !== 5 || [...items, ...handled].includes(5));
          expect([...items, ...handled].sort()).toStrictEqual(expected.sort());
        }),
    ));

  timed('onDiscard gets the result whose children failed', async () => {
    const onDiscard = jest.fn();
    const chain = from([1], String, () => raise(CALLBACK_ERROR), { onDiscard });
    expect(await errorOf(() => chain.count())).toBe(CALLBACK_ERROR);
    expect(onDiscard.mock.calls).toStrictEqual([['1']]);
  });
});

test.each([
  [[itself], 'TypeError: expand: expected children to be a function, got undefined'],
  [[itself, none, { key: 'url' }], 'TypeError: expand: expected key to be a function, got "url"'],
  [[itself, none, { perKey: 0 }], 'RangeError: expand: expected perKey to be an integer of 1 or more, got 0'],
  [[itself, none, { recover: none, onError: none }], 'TypeError: expand: expected no onError beside recover'],
])('a bad argument is refused before there is a chain: %#', async (args, message) => {
  expect(String(await errorOf(() => expand(...args)))).toContain(message);
});
