// Jobs whose time and memory are measured at two sizes. Each is given a source that makes a fresh object per item.

export const SIZES = [1e5, 1e6];

const idOf = (item) => item.id;
const tenth = (item) => Math.floor(item.id / 10);
const scrambled = (item) => (item.id * 7919) % 1000003;
const silent = { next: () => new Promise(() => {}) };
const all = (size) => size;

const everyOther = (iter, size) => iter.range(0, size, 2).map((id) => ({ id }));

function teeWithGap(items, gap) {
  const [ahead, behind] = items.tee();
  return ahead.drop(gap).zip(behind).count();
}

/**
 * `run(items, { iter, aiter }, size)` consumes `items`, a chain, and must give `expected(size)`.
 * Those with a `title` are shown in the docs.
 */
export const growthJobs = {
  stages: {
    title: '`map`, `filter`, `tap`, `scan`',
    run: (items) =>
      items
        .map(idOf)
        .filter(Boolean)
        .filterMap(String)
        .tap(Number)
        .scan((_, text) => text, '')
        .count(),
    expected: (size) => size - 1,
  },
  wrapping: {
    run: (items) => items.mapSettled(idOf).withPosition().intersperse([0]).flat().count(),
    expected: (size) => 2 * size - 1,
  },
  slicing: {
    run: (items) => items.slice(1, -1).stepBy(2).throttle(3, idOf).dropLast(100).takeLast(100).count(),
    expected: () => 100,
  },
  neighbours: {
    run: (items) =>
      items
        .dedup(idOf)
        .chunkBy(tenth)
        .chunks(10)
        .windows(10)
        .flatMap((window) => window)
        .count(),
    expected: (size) => (size / 100 - 9) * 10,
  },
  combining: {
    run: (items, { iter }) =>
      items
        .map(idOf)
        .mergeSorted([iter.range(99)])
        .interleave('ab')
        .zipLongest('ab')
        .chain('ab')
        .catch(() => [])
        .count(),
    expected: (size) => size + 99 + 2 + 2,
  },
  splitting: {
    run: (items) =>
      items
        .map((item) => `line ${item.id}\n`)
        .lines()
        .count(),
    expected: all,
  },
  teeNear: { run: (items) => teeWithGap(items, 1000), expected: (size) => size - 1000 },
  teeFar: { run: (items) => teeWithGap(items, Infinity), expected: () => 0 },
  unique: { run: (items) => items.unique(idOf).count(), expected: all },
  union: { run: (items) => items.union(['other']).count(), expected: (size) => size + 1 },
  reverse: { run: (items) => items.reverse().count(), expected: all },
  sortAll: { title: '`sortBy`', run: (items) => items.sortBy(scrambled).count(), expected: all },
  topK: {
    title: '`sortBy` with `limit: 10`',
    run: (items) => items.sortBy(scrambled, { limit: 10 }).count(),
    expected: () => 10,
  },
  keyedSets: {
    title: '`intersection` with `key`',
    run: (items, { iter }, size) => items.intersection(everyOther(iter, size), { key: idOf }).count(),
    expected: (size) => size / 2,
  },
  joinSorted: {
    title: '`joinSorted`',
    run: (items, { iter }, size) =>
      items
        .joinSorted(everyOther(iter, size), idOf)
        .filter(({ right }) => right.length > 0)
        .count(),
    expected: (size) => size / 2,
  },
  silentSource: {
    title: '`merge` with a silent source',
    run: (items, { aiter }, size) =>
      aiter(items)
        .merge(silent)
        .prefetch(16)
        .map(async (item) => item.id, { concurrency: 8 })
        .timeout(60_000)
        .abortOn(new AbortController().signal)
        .take(size)
        .count(),
    expected: all,
  },
  everyOption: {
    title: 'Async `map` with every option',
    run(items, { aiter }) {
      async function failOnceInAWhile(item) {
        if (item.id % 10_000 > 0 || item.hasFailed) return item.id;
        item.hasFailed = true;
        throw new Error('Try again');
      }
      return aiter(items)
        .map(failOnceInAWhile, {
          concurrency: 8,
          ordered: true,
          buffer: 16,
          signal: new AbortController().signal,
          timeout: 60_000,
          retry: { times: 2, delay: 1 },
          limiter: aiter.limiter(10_000, 1),
          // Keys keep changing, so that a key that is never forgotten shows as growth.
          serialBy: (item) => item.id >> 1,
        })
        .count();
    },
    expected: all,
  },
};
