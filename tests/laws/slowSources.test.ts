// Each read outlasts the samples' timers, so that those fire between the items. No item may be lost, repeated or moved.
import { CATALOGUE, ENDLESS, SOURCES, TICK, type Arrival, type Entry } from '../support/catalogue';
import type { Model } from '../support/catalogue/entry';
import { idle, useFakeTime } from '../support/fakeTime';
import { SLOW, SLOW_WITH_SYNC_CALLBACKS } from '../support/flavours';
import type { ProbeOptions } from '../support/probe';
import { law, modelOf, type Trial } from '../support/trial';

useFakeTime();

/**
 * The catalogue's models are for sources that take no time. These replace them where time decides the result, and say what
 * a reader that keeps up gets when each item comes alone. Any other method must return the same as over a quick source.
 */
const WHEN_ITEMS_COME_ALONE: Record<string, Model> = {
  batch: (items) => items.map((item) => [item]),
  debounce: (items) => items,
  latest: (items) => items,
  // A sample may fail on purpose for one item.
  switchMap: (items, fn) =>
    items.flatMap((item, index) => {
      try {
        return fn(item, index);
      } catch {
        return [];
      }
    }),
};

/** Milliseconds for each read: one tick passes, a tick and the item coincide, or several ticks pass. */
const PACES = [1.5 * TICK, 2 * TICK, 3.7 * TICK];

const READERS: Record<string, (run: Trial) => Promise<unknown>> = {
  'next()': (run) => run.run(),
  'a consumer': (run) => (run.entry.isConsumer ? run.run() : run.start().take(ENDLESS).toArray()),
};

function expectedOf(entry: Entry, arrivals: Arrival[], sourceCount: number): unknown {
  if (entry.byArrival) return entry.byArrival(arrivals, sourceCount);
  const result = modelOf([...entry.items], { ...entry, model: WHEN_ITEMS_COME_ALONE[entry.method] ?? entry.model });
  return entry.isConsumer ? result : result.slice(0, ENDLESS);
}

const entries = [...CATALOGUE, ...SOURCES].filter(({ isSource, isEndless }) => !(isSource && isEndless));

law(
  'over a slow source, returns every item of the model',
  entries,
  async (trial, entry) => {
    const isPaced = entry.method in WHEN_ITEMS_COME_ALONE;
    // Where only the order is open, it is left out. An essence that drops items would hide a lost one.
    const { essence = (result) => result } = isPaced || entry.byArrival ? {} : entry;
    for (const ms of PACES) {
      for (const [reader, read] of Object.entries(READERS)) {
        const arrivals: Arrival[] = [];
        const onItem: ProbeOptions['onItem'] = (value, probe) =>
          arrivals.push({ from: run.probes.indexOf(probe), value });
        // An inner source of `switchMap` must end before the next item comes.
        const others = { onItem, readMs: () => (isPaced ? 1 : ms + 1) };
        const run = trial({ source: { onItem, readMs: () => ms }, others });
        const actual = essence((await read(run)) as unknown[]);
        const expected = essence(expectedOf(entry, arrivals, run.probes.length) as unknown[]);
        expect({ ms, reader, result: actual }).toStrictEqual({ ms, reader, result: expected });
        // A model by arrival would not miss an item that was never read.
        if (entry.byArrival) expect(arrivals).toHaveLength(run.probes.flatMap(({ items }) => items).length);
        await idle();
      }
    }
  },
  [SLOW, SLOW_WITH_SYNC_CALLBACKS],
);

law(
  'over a slow source, a slower reader loses no item either',
  entries.filter(({ only, isConsumer, method, byArrival }) => {
    return only === 'async' && !isConsumer && !byArrival && !(method in WHEN_ITEMS_COME_ALONE);
  }),
  async (trial) => {
    const run = trial();
    run.expectResult(await run.run(4 * TICK));
    await idle();
  },
  [SLOW],
);
