// Jobs whose time and memory are measured at two sizes. Each is given a source that makes a fresh object per item.

export const SIZES = [1e5, 1e6];
const LONG = [1e5, 1e7];

const idOf = (item) => item.id;
const tenth = (item) => Math.floor(item.id / 10);
const silent = { next: () => new Promise(() => {}) };

function teeWithGap(items, gap) {
  const [ahead, behind] = items.tee();
  return ahead.drop(gap).zip(behind).count();
}

/** `run(items, { iter, aiter })` consumes `items`, a chain. */
export const scalingJobs = {
  '`map`, `filter`, `filterMap`, `tap`, `scan`': {
    run: (items) =>
      items
        .map(idOf)
        .filter(Boolean)
        .filterMap(String)
        .tap(Number)
        .scan((_, text) => text, '')
        .count(),
  },
  '`mapSettled`, `withPosition`, `intersperse`, `flat`': {
    run: (items) => items.mapSettled(idOf).withPosition().intersperse([0]).flat().count(),
  },
  '`slice`, `stepBy`, `dropLast`, `takeLast`, `throttle`': {
    run: (items) => items.slice(1, -1).stepBy(2).throttle(3, idOf).dropLast(100).takeLast(100).count(),
  },
  '`dedup`, `chunkBy`, `chunks`, `windows`, `flatMap`': {
    run: (items) =>
      items
        .dedup(idOf)
        .chunkBy(tenth)
        .chunks(10)
        .windows(10)
        .flatMap((window) => window)
        .count(),
  },
  '`mergeSorted`, `interleave`, `zipLongest`, `chain`, `catch`': {
    run: (items, { iter }) =>
      items
        .map(idOf)
        .mergeSorted([iter.range(99)])
        .interleave('ab')
        .zipLongest('ab')
        .chain('ab')
        .catch(() => [])
        .count(),
  },
  '`lines`': {
    run: (items) =>
      items
        .map((item) => `line ${item.id}\n`)
        .lines()
        .count(),
  },
  '`tee`, gap of 1,000': { run: (items) => teeWithGap(items, 1000) },
  '`tee`, gap of all items': { run: (items) => teeWithGap(items, Infinity) },
  '`unique`': { run: (items) => items.unique(idOf).count() },
  '`union`': { run: (items) => items.union(['other']).count() },
  '`reverse`': { run: (items) => items.reverse().count() },
  '`sortBy`, `take(10)`': {
    run: (items) =>
      items
        .sortBy((item) => (item.id * 7919) % 1000003)
        .take(10)
        .count(),
  },
  '`sortBy`, all items': { run: (items) => items.sortBy((item) => (item.id * 7919) % 1000003).count() },
  '`merge` with a silent source, `prefetch`, concurrent `map`, `timeout`, `abortOn`': {
    sizes: LONG,
    run(items, { aiter }, size) {
      return aiter(items)
        .merge(silent)
        .prefetch(16)
        .map(async (item) => item.id, { concurrency: 8 })
        .timeout(60_000)
        .abortOn(new AbortController().signal)
        .take(size)
        .count();
    },
  },
};
