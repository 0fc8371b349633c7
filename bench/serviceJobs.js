// Growth jobs for what long-running services use. growthJobs.js says what a job is.
import { createRequire } from 'node:module';

/** Loaded on demand, so that the processes of other contestants do not have the library. */
const operators = () => createRequire(import.meta.url)('hiterator/operators');

const all = (size) => size;
const sum = (counts) => counts.reduce((a, b) => a + b, 0);

export const serviceJobs = {
  share: {
    title: '`share`, with two readers, a stalled one and many brief ones',
    async run(items, { aiter }) {
      const shared = operators().share(() => items, { replay: 10, overflow: 'drop-oldest' });
      const [first, second, stalled] = [aiter(shared), aiter(shared), aiter(shared)];
      const visit = ({ id }) => (id % 100 === 0 ? aiter(shared).return() : undefined);
      const counts = await Promise.all([first.tap(visit).count(), second.count()]);
      await stalled.return();
      return sum(counts);
    },
    expected: (size) => 2 * size,
  },
  expand: {
    title: '`expand`, with a child for every other item',
    run(items, { aiter }) {
      const children = (item) => (item.id % 2 === 0 ? [{ id: -1 }] : undefined);
      return aiter(items)
        .pipe(operators().expand(async (item) => item, children, { concurrency: 8 }))
        .count();
    },
    expected: (size) => 1.5 * size,
  },
  expandKeys: {
    title: '`expand` with `key`, over a tree with links back',
    run(items, { aiter }, size) {
      // Each item links to its parent, and one item of the source is used up for each visit.
      const children = (id) => [id >> 1, 2 * id, 2 * id + 1].filter((child) => child >= 1 && child <= size);
      const visit = async (id) => (items.next(), id);
      return aiter([1])
        .pipe(operators().expand(visit, children, { key: (id) => id, concurrency: 8 }))
        .count();
    },
    expected: all,
  },
  timeWindows: {
    title: '`timeWindows`, on 10 keys, out of order',
    run(items, { aiter }) {
      const counts = operators().timeWindows({
        time: ({ id }) => id - ((id * 7919) % 500),
        size: 100,
        lateness: 500,
        key: ({ id }) => id % 10,
        initial: () => 0,
        reduce: (count) => count + 1,
      });
      return aiter(items)
        .pipe(counts)
        .map(({ value }) => value)
        .sum();
    },
    expected: all,
  },
  routeMaxOpen: {
    title: '`route` with `maxOpen: 10`, a new key every 100 items',
    async run(items, { aiter }) {
      const key = ({ id }) => Math.floor(id / 100);
      const counts = await aiter(items).route(key, (ofOneKey) => ofOneKey.count(), { maxOpen: 10 });
      return sum([...counts.values()]);
    },
    expected: all,
  },
  // Keys keep changing in these two, so that a key that is never forgotten shows as growth.
  dedupTuples: {
    title: '`dedup` on `tuple` keys',
    run: (items, { tuple }) => items.dedup(({ id }) => tuple(id >> 4, id >> 1)).count(),
    expected: (size) => size / 2,
  },
  serialTuples: {
    title: '`serialBy` on `tuple` keys',
    run: (items, { aiter, tuple }) =>
      aiter(items)
        .map(async (item) => item.id, { concurrency: 8, serialBy: ({ id }) => tuple(id >> 4, id >> 1) })
        .count(),
    expected: all,
  },
};
