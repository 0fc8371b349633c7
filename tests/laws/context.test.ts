// Each reader keeps its context. Fake timers fire in the context of whoever moves the clock, which is no reader's.
import { AsyncLocalStorage } from 'node:async_hooks';
import { aiter } from '../../src';
import { ADAPTERS, CATALOGUE, ENDLESS, ALL_SOURCES, type Entry } from '../support/catalogue';
import { idle, useFakeTime } from '../support/fakeTime';
import { ASYNC, ASYNC_READY } from '../support/flavours';
import { callbacksOf, GUARDS, law, takesCallback } from '../support/trial';

useFakeTime();

const storage = new AsyncLocalStorage<unknown>();
const as = <R>(name: unknown, action: () => R): R => storage.run(name, action);
const FLAVOURS = [ASYNC_READY, ASYNC];
const isCovered = ({ reads, givesStream }: Entry) => reads[0] !== 0 && !givesStream;
const giving = ADAPTERS.filter(isCovered);
const sources = ALL_SOURCES.filter(takesCallback);

/** A chain of `items` that a writer pushes, one at a time and in a context of its own. */
function pushed(items: unknown[]) {
  const [writer, chain] = aiter.channel();
  const writing = as('writer', async () => {
    for (const item of items) {
      await idle(3);
      await writer.push(item);
    }
    writer.close();
  });
  return { chain, writing };
}

/** Collects the contexts that `note` is called in. */
function witness() {
  const seen = new Set();
  return { seen, note: () => void seen.add(storage.getStore()) };
}

law(
  "callbacks run in their reader's context, not the builder's or the writer's",
  [...CATALOGUE.filter(isCovered), ...sources],
  async (trial, entry) => {
    const { seen, note } = witness();
    const { chain, writing } = pushed(entry.items);
    const run = trial({ onCallback: note });
    if (!entry.isSource) run.input = as('builder', () => chain.tap(note));
    if (entry.isConsumer) {
      await as('reader', () => run.start());
    } else {
      const adapter = as('builder', () => run.start().tap(note));
      await as('reader', () => adapter.take(ENDLESS).count());
    }
    await writing;
    expect([...seen]).toStrictEqual(['reader']);
  },
  FLAVOURS,
);

law(
  'work, on demand or ahead, serves the latest pull',
  [...giving, ...sources.filter(({ isConsumer }) => !isConsumer)],
  async (trial, entry) => {
    let [latest, latestAtRead] = [-1, -1];
    const seen: { context: unknown; allowed: number[] }[] = [];
    // The attempts at one item are one piece of work, which may stay with the pull that it began for.
    const isRetried = callbacksOf(entry).some(({ isFlaky }) => isFlaky);
    const note = () => void seen.push({ context: storage.getStore(), allowed: [latest] });
    const latestAtStart = () => (entry.queuesItems ? [latestAtRead, latestAtRead + 1] : [latestAtRead]);
    const onCallback = () =>
      void seen.push({ context: storage.getStore(), allowed: isRetried ? [latest, ...latestAtStart()] : [latest] });
    for (const pause of [0, 5]) {
      const { chain, writing } = pushed(entry.items);
      const run = trial({ onCallback });
      if (!entry.isSource) run.input = chain.tap(note).tap(() => (latestAtRead = latest));
      const adapter = run.start().tap(note);
      for (let pulls = 0; pulls < 8; pulls++) {
        await as(++latest, () => adapter.next());
        if (pause) await idle(pause);
      }
      await as(latest, () => Promise.all([writing, adapter.return()]));
    }
    expect(seen.length).toBeGreaterThan(1);
    expect(seen.filter(({ context, allowed }) => !allowed.includes(context as number))).toStrictEqual([]);
  },
  FLAVOURS,
);

law(
  'next() calls that overlap are each served in their own context',
  giving,
  async (trial) => {
    const chain = trial()
      .start()
      .map(() => storage.getStore());
    const results = await Promise.all([0, 1, 2, 3].map((name) => as(name, () => chain.next())));
    await chain.return();
    const contexts = results.filter(({ done }) => !done).map(({ value }) => value);
    expect(contexts).toStrictEqual([0, 1, 2, 3].slice(0, Math.max(1, contexts.length)));
  },
  FLAVOURS,
);

const SHARING = {
  tee: (chain) => chain.tee(),
  byRef: (chain) => [chain.byRef(), chain.byRef()],
  branching: (chain) => [chain, chain],
};

for (const [way, share] of Object.entries(SHARING)) {
  law(
    `readers that share a chain by ${way} keep their contexts`,
    giving.filter(({ isEndless }) => !isEndless),
    async (trial, entry) => {
      const { chain, writing } = pushed(entry.items);
      const run = trial();
      run.input = chain;
      const read = (reader, name) => as(name, () => reader.map(() => [name, storage.getStore()]).toArray());
      const pairs = (await Promise.all(share(run.start()).map(read))).flat();
      await writing;
      expect(pairs).not.toStrictEqual([]);
      expect(pairs.filter(([name, context]) => name !== context)).toStrictEqual([]);
    },
    [ASYNC],
  );
}

for (const [way, guard] of Object.entries(GUARDS)) {
  law(
    `no callback runs as whoever aborts ${way}`,
    giving,
    async (trial) => {
      const [before, after] = [witness(), witness()];
      const controller = new AbortController();
      const run = trial({ source: { stallsAt: 0 }, others: { stallsAt: 0 }, onCallback: before.note });
      const chain = guard(run.start().finally(before.note), controller.signal).catch(after.note);
      const reading = as('reader', () => chain.count());
      await idle();
      as('aborter', () => controller.abort());
      await reading;
      await idle();
      expect([[...before.seen], [...after.seen]]).toStrictEqual([['reader'], ['reader']]);
    },
    [ASYNC],
  );
}
