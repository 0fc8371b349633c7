import { aiter } from '../../src';
import { promiseJobs } from '../support/fakeTime';
import { ASYNC, BOTH } from '../support/flavours';
import { DONE, errorOf, item, pull, pullAll, raise } from '../support/outcomes';
import { CALLBACK_ERROR, CLOSE_ERROR, RETURN_VALUE, SOURCE_ERROR } from '../support/probe';

describe.each(BOTH)('$name', ({ from, probe }) => {
  describe('tee', () => {
    test('gives every copy every item, from one read each', async () => {
      const source = probe([1, undefined, 3]);
      const copies = from(source.iterator).tee(3);
      await copies[1].next();
      expect(await Promise.all(copies.map((copy) => copy.toArray()))).toEqual([
        [1, undefined, 3],
        [undefined, 3],
        [1, undefined, 3],
      ]);
      expect(source).toMatchObject({ reads: 4, closes: 0 });
    });

    test('closes the source with the last copy, however often the first is closed', async () => {
      const source = probe([1, 2, 3], { failsToClose: true });
      const [a, b] = from(source.iterator).tee();
      await a.first();
      await a.return();
      expect([await a.next(), await pull(b, 2), source.closes]).toEqual([DONE, [1, 2], 0]);
      expect([await errorOf(() => b.return()), source.closes]).toEqual([CLOSE_ERROR, 1]);
    });

    test("gives the source's error to each copy, after the items", async () => {
      for (const copy of from(probe([1], { failsAt: 1 }).iterator).tee()) {
        expect(await pullAll(copy)).toEqual({ items: [1], error: SOURCE_ERROR });
      }
    });

    test("keeps one copy's failing callback from the other", async () => {
      const [a, b] = from(probe([1, 2]).iterator).tee();
      await errorOf(() => a.forEach(() => raise(CALLBACK_ERROR)));
      expect(await b.toArray()).toEqual([1, 2]);
    });

    test('lets its copies be zipped', async () => {
      const source = probe([1, 2, 3, 4]);
      const [a, b] = from(source.iterator).tee();
      expect(await a.zip(b.drop(1)).take(2).toArray()).toEqual([
        [1, 2],
        [2, 3],
      ]);
      expect(source).toMatchObject({ reads: 3, closes: 1 });
    });
  });

  describe('cache', () => {
    test('replays what was read, and reads on only for more', async () => {
      const source = probe([1, 2, 3]);
      const cached = from(source.iterator).cache();
      expect([await from(cached).nth(1), await from(cached).first(), source.reads]).toEqual([2, 1, 2]);
      expect(await from(cached).zip(cached).toArray()).toEqual([
        [1, 1],
        [2, 2],
        [3, 3],
      ]);
      expect(source).toMatchObject({ reads: 4, closes: 0 });
    });

    test('replays an error too', async () => {
      const cached = from(probe([1], { failsAt: 1 }).iterator).cache();
      const outcome = { items: [1], error: SOURCE_ERROR };
      expect([await pullAll(from(cached)), await pullAll(from(cached))]).toEqual([outcome, outcome]);
    });

    test('keeps what it has when its input is closed', async () => {
      const input = from(probe([1, 2]).iterator);
      const cached = input.cache();
      await from(cached).first();
      await input.return();
      expect(await from(cached).toArray()).toEqual([1]);
    });
  });

  describe('byRef', () => {
    test('reads batch after batch from any chain', async () => {
      const view = from(probe([1, 2, 3]).iterator)
        .map(String)
        .byRef();
      expect([await view.take(2).toArray(), await view.take(2).toArray()]).toEqual([['1', '2'], ['3']]);
    });

    test.each(['return', 'throw'])('%s() ends the view alone', async (method) => {
      const chain = from(probe([1, 2]).iterator);
      const view = chain.byRef();
      await pullAll({ next: () => view[method]() });
      expect([await view.next(), await chain.toArray()]).toEqual([DONE, [1, 2]]);
    });

    test('leaves the chain open when a later callback fails', async () => {
      const chain = from(probe([1, 2]).iterator);
      await errorOf(() => chain.byRef().forEach(() => raise(CALLBACK_ERROR)));
      expect(await chain.toArray()).toEqual([2]);
    });
  });

  describe('peekable', () => {
    test('shows the same item until it is taken, from one read', async () => {
      const source = probe([undefined, 2]);
      const chain = from(source.iterator).peekable();
      expect(await Promise.all([chain.peek(), chain.peek(), chain.next()])).toEqual(Array(3).fill(item(undefined)));
      expect(source.reads).toBe(1);
    });

    test('gives a peeked item to a chain that was built before', async () => {
      const chain = from([1, 2, 3]).peekable();
      const later = chain.map(String);
      await later.next();
      await chain.peek();
      expect(await later.toArray()).toEqual(['2', '3']);
    });

    test('drops a peeked item when it is closed', async () => {
      const source = probe([1, 2]);
      const chain = from(source.iterator).peekable();
      await chain.peek();
      await chain.return();
      expect([await chain.peek(), await chain.next(), source.closes]).toEqual([DONE, DONE, 1]);
    });

    test('does not consume the return value', async () => {
      const chain = from(probe([]).iterator).peekable();
      const end = { value: RETURN_VALUE, done: true };
      expect([await chain.peek(), await chain.next(), await chain.next()]).toEqual([end, end, DONE]);
    });

    test("gives the source's error from peek()", async () => {
      const chain = from(probe([], { failsAt: 0 }).iterator).peekable();
      expect(await errorOf(() => chain.peek())).toBe(SOURCE_ERROR);
    });
  });
});

describe('with a read in flight', () => {
  test('a tee copy that is closed leaves the item to its sibling', async () => {
    const source = ASYNC.probe([1, 2]);
    const [a, b] = aiter(source.iterator).tee();
    expect(await Promise.all([a.next(), a.return(), b.toArray()])).toEqual([DONE, DONE, [1, 2]]);
  });

  test('the last tee copy closes a source that never answers', async () => {
    const source = ASYNC.probe([], { stallsAt: 0 });
    const [a, b] = aiter(source.iterator).tee();
    expect(await Promise.all([a.next(), b.next(), a.return(), b.return()])).toEqual(Array(4).fill(DONE));
    expect(source).toMatchObject({ reads: 1, closes: 1 });
  });

  test.each([
    ['a view', (view) => view],
    ['a merge on a view', (view) => view.merge([])],
    ['a prefetch on a view', (view) => view.prefetch(2)],
  ])('%s that is closed leaves the item in the chain', async (_, build) => {
    const [writer, chain] = aiter.channel();
    const reader = build(chain.byRef());
    await Promise.all([reader.next(), reader.return()]);
    await writer.push(1);
    await promiseJobs();
    writer.close();
    expect(await chain.toArray()).toEqual([1]);
  });
});
