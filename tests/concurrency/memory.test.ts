// Memory stays flat beside something that never fires.
import { CHILD_TIMEOUT, inChild } from './support/child';
import { operators } from './support/operators';

jest.setTimeout(CHILD_TIMEOUT);

const zeroFor = (names: string[]) => Object.fromEntries(names.map((name) => [name, 0]));

test('an open chain lets go of the items that it has delivered', async () => {
  const kept = await inChild(async ({ aiter, operators }) => {
    const kept = {};
    for (const [name, apply] of Object.entries<any>(operators)) {
      const [writer, items] = aiter.channel();
      const chain = apply(items)
        .merge(new Promise(() => {}))
        .timeout(60_000)
        .abortOn(new AbortController().signal);
      const refs: WeakRef<object>[] = [];
      while (refs.length < 12) {
        writer.push({});
        refs.push(new WeakRef((await chain.next()).value));
      }
      await new Promise(setImmediate);
      gc!();
      // The last items may still be in a variable or two.
      kept[name] = refs.slice(0, -2).filter((ref) => ref.deref()).length;
      await chain.return();
    }
    return kept;
  });
  expect(kept).toEqual(zeroFor(Object.keys(operators)));
});

test('no promises pile up beside a silent source, signal or timer', async () => {
  const growth = await inChild(async ({ aiter }) => {
    const { queryObjects } = require('node:v8');
    const never = new Promise(() => {});
    const livePromises = () => queryObjects(Promise, { format: 'count' });
    async function* numbers() {
      for (let n = 0; ; n++) yield n;
    }
    async function* racing() {
      for (;;) yield Promise.race([never, 0]);
    }
    async function grow(chain) {
      await chain.byRef().nth(100);
      const before = livePromises();
      await chain.byRef().nth(2000);
      const after = livePromises();
      await chain.return();
      return after - before;
    }
    const chain = aiter(numbers())
      .merge({ next: () => never })
      .prefetch(4)
      .map(async (n) => n, { concurrency: 4 })
      .map(async (n) => n, { concurrency: 4, ordered: false })
      .batch(2, 60_000)
      .rateLimit(Infinity, 0)
      .timeout(60_000)
      .abortOn(new AbortController().signal);
    return { chain: await grow(chain), control: await grow(aiter(racing())) };
  });
  expect(growth.control).toBeGreaterThanOrEqual(2000);
  expect(growth.chain).toBeLessThan(50);
});

test('a silent source does not keep the closed chains that borrowed it', async () => {
  const kept = await inChild(async ({ aiter, operators }) => {
    const kept = {};
    const [writer, silent] = aiter.channel();
    async function borrow(apply) {
      const chain = apply(silent.byRef());
      // Only the chain's stages refer to this callback.
      const visit = () => {};
      const done = chain.forEach(visit);
      await chain.return();
      await done;
      return new WeakRef(visit);
    }
    for (const [name, apply] of Object.entries(operators)) {
      const refs: WeakRef<object>[] = [];
      while (refs.length < 10) refs.push(await borrow(apply));
      await new Promise(setImmediate);
      gc!();
      kept[name] = refs.slice(0, -1).filter((ref) => ref.deref()).length;
    }
    writer.close();
    return kept;
  });
  expect(kept).toEqual(zeroFor(Object.keys(operators)));
});

test('a closed chain lets go of the items that it had read ahead', async () => {
  const kept = await inChild(async ({ aiter, operators }) => {
    const kept = {};
    for (const [name, apply] of Object.entries<any>(operators)) {
      const refs: WeakRef<object>[] = [];
      const [writer, items] = aiter.channel();
      const chain = apply(items.tap((item) => refs.push(new WeakRef(item))));
      writer.push({});
      await chain.next();
      writer.push({});
      writer.push({});
      await new Promise(setImmediate);
      await chain.return();
      await new Promise(setImmediate);
      gc!();
      kept[name] = refs.slice(1).filter((ref) => ref.deref()).length;
      // The chain itself must be alive during the count.
      await chain.next();
    }
    return kept;
  });
  expect(kept).toEqual(zeroFor(Object.keys(operators)));
});
