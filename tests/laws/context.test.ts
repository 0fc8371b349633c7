// Each reader keeps its context. Fake timers fire in the context of whoever moves the clock, which is no reader's.
import { AsyncLocalStorage } from 'node:async_hooks';
import { aiter } from '../../src';
import { ADAPTERS, CATALOGUE, type Entry } from '../support/catalogue';
import { idle, useFakeTime } from '../support/fakeTime';
import { ASYNC, ASYNC_READY } from '../support/flavours';
import { ENDLESS } from '../support/models';
import { law } from '../support/trial';

useFakeTime();

const storage = new AsyncLocalStorage<unknown>();
const as = <R>(name: unknown, action: () => R): R => storage.run(name, action);
const FLAVOURS = [ASYNC_READY, ASYNC];
/** A web stream decides for itself from where it pulls. */
const isCovered = ({ reads, method }: Entry) => reads[0] !== 0 && method !== 'toReadableStream';
const giving = ADAPTERS.filter(isCovered);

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
  CATALOGUE.filter(isCovered),
  async (trial, entry) => {
    const { seen, note } = witness();
    const { chain, writing } = pushed(entry.items);
    const run = trial({ onCallback: note });
    run.input = as('builder', () => chain.tap(note));
    if (entry.isConsumer) {
      await as('reader', () => run.start());
    } else {
      const adapter = as('builder', () => run.start().tap(note));
      await as('reader', () => adapter.take(ENDLESS).count());
    }
    await writing;
    expect([...seen]).toEqual(['reader']);
  },
  FLAVOURS,
);

law(
  'work, on demand or ahead, serves the latest pull',
  giving,
  async (trial, entry) => {
    let latest = -1;
    const pairs: [unknown, number][] = [];
    const note = () => void pairs.push([storage.getStore(), latest]);
    for (const pause of [0, 5]) {
      const { chain, writing } = pushed(entry.items);
      const run = trial({ onCallback: note });
      run.input = chain.tap(note);
      const adapter = run.start().tap(note);
      for (let pulls = 0; pulls < 8; pulls++) {
        await as(++latest, () => adapter.next());
        if (pause) await idle(pause);
      }
      await as(latest, () => Promise.all([writing, adapter.return()]));
    }
    expect(pairs.length).toBeGreaterThan(1);
    expect(pairs.filter(([context, pull]) => context !== pull)).toEqual([]);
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
    expect(contexts).toEqual([0, 1, 2, 3].slice(0, Math.max(1, contexts.length)));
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
    giving.filter(({ method }) => method !== 'cycle'),
    async (trial, entry) => {
      const { chain, writing } = pushed(entry.items);
      const run = trial();
      run.input = chain;
      const read = (reader, name) => as(name, () => reader.map(() => [name, storage.getStore()]).toArray());
      const pairs = (await Promise.all(share(run.start()).map(read))).flat();
      await writing;
      expect(pairs).not.toEqual([]);
      expect(pairs.filter(([name, context]) => name !== context)).toEqual([]);
    },
    [ASYNC],
  );
}

const ABORTABLE = {
  abortOn: (chain, signal) => chain.abortOn(signal),
  'a signal option': (chain, signal) => chain.tap(() => {}, { signal }),
};

for (const [way, guard] of Object.entries(ABORTABLE)) {
  law(
    `no callback runs as whoever aborts ${way}`,
    giving,
    async (trial) => {
      const [before, after] = [witness(), witness()];
      const controller = new AbortController();
      const run = trial({ source: { stallsAt: 0 }, others: { stallsAt: 0 } });
      const chain = guard(run.start().finally(before.note), controller.signal).catch(after.note);
      const reading = as('reader', () => chain.count());
      await idle();
      as('aborter', () => controller.abort());
      await reading;
      await idle();
      expect([[...before.seen], [...after.seen]]).toEqual([['reader'], ['reader']]);
    },
    [ASYNC],
  );
}
