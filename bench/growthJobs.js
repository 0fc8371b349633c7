// Jobs whose time and memory are measured at two sizes. Each is given a source that makes a fresh object per item.
import { serviceJobs } from './serviceJobs.js';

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

const add = (a, b) => a + b;
const total = (counts) => [...counts].reduce(add, 0);

const routeBy =
  (key) =>
  async (items, { aiter }) =>
    total((await aiter(items).route(key, (ofOneKey) => ofOneKey.count())).values());

/** Searches with a callback for each item. All answer once the last has started, so all but one answer too late. */
async function searchAtOnce(items, method, concurrency) {
  let started = 0;
  let answer;
  const answered = new Promise((resolve) => (answer = resolve));
  function test(_item, _index, signal) {
    signal.throwIfAborted();
    if (++started === concurrency) answer(method !== 'every');
    return answered;
  }
  await items[method](test, { concurrency });
  return started;
}

/** The size is the number of items, and each has one reader. */
const DEFAULTS = { sizes: [1e5, 1e6], length: all, readers: () => 1 };
/** The size is how many things go on at once, over the same number of items. */
const wide = (length) => ({ sizes: [100, 1000], length: () => length });

/**
 * `run(items, { iter, aiter }, size)` consumes `items`, a chain, and must give `expected(size)`.
 * `items` has `length(size)` items, and the time is given for each of them and each of its `readers(size)`.
 * Those with a `title` are shown in the docs.
 */
const jobs = {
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
  route: { title: '`route` to 10 keys', run: routeBy((item) => item.id % 10), expected: all },
  routeManyKeys: { title: '`route` to 10,000 keys', run: routeBy((item) => item.id % 10_000), expected: all },
  reporting: {
    title: '`progress`, every millisecond',
    async run(items, { aiter }) {
      let reported;
      await aiter(items)
        .progress(({ count }) => (reported = count), 1)
        .count();
      return reported;
    },
    expected: all,
  },
  combineLatest: {
    title: '`combineLatest`',
    async run(items, { iter, aiter }, size) {
      const [left, right] = await aiter(items).combineLatest(everyOther(iter, size)).last();
      return left.id + right.id;
    },
    expected: (size) => size - 1 + (size - 2),
  },
  restarts: {
    title: '`defer`, restarted every 100 items',
    run(items, { aiter }) {
      const lost = new Error('The connection is lost');
      function* connect() {
        const some = items.toArray(100);
        yield* some;
        if (some.length > 0) throw lost;
      }
      return aiter.defer(connect, { retry: { times: 1, delay: 0 } }).count();
    },
    expected: all,
  },
  lateMatches: {
    title: '`some`, `find`, `every` with late matches, by `concurrency`',
    ...wide(30_000),
    run: (items, { aiter }, size) =>
      aiter(items)
        .chunks(size)
        .map((chunk, index) => searchAtOnce(aiter(chunk), ['some', 'find', 'every'][index % 3], size))
        .sum(),
    expected: () => 30_000,
  },
  workers: {
    title: '`byRef` views, by workers',
    ...wide(100_000),
    async run(items, { aiter }, size) {
      const queue = aiter(items).map(async (item) => item.id);
      return total(await Promise.all(Array.from({ length: size }, () => queue.byRef().count())));
    },
    expected: () => 100_000,
  },
  copies: {
    title: '`tee` with `capacity`, by copies, for each copy',
    ...wide(1000),
    readers: all,
    async run(items, { aiter }, size) {
      const copies = aiter(items).tee(size, { capacity: 4 });
      return total(await Promise.all(copies.map((copy) => copy.count())));
    },
    expected: (size) => 1000 * size,
  },
};

export const growthJobs = Object.fromEntries(
  Object.entries({ ...jobs, ...serviceJobs }).map(([name, job]) => [name, { ...DEFAULTS, ...job }]),
);
