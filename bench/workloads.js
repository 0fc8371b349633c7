// What is measured. Each contestant implements the workloads that it can, under these names.
import { eventsFile, logFile, takeContent } from './files.js';
import { asyncGeneratorOf, distinct, generatorOf, inGroups, numbers, orders, sales, users } from './inputs.js';

export const CONCURRENCY = 8;
export const NEVER_MS = 60_000;

const streamOf = (length) => asyncGeneratorOf(numbers(length));

/** Sources of ten items each. The result tells whether they were read side by side, within the limit. */
function innerSources(length) {
  const groups = inGroups(numbers(length), 10);
  return async (flatten) => {
    let open = 0;
    let mostOpen = 0;
    const total = await flatten(groups, async function* (group) {
      mostOpen = Math.max(mostOpen, ++open);
      for (let at = 0; at < group.length; at++) yield group[at];
      open--;
    });
    if (mostOpen < 2 || mostOpen > CONCURRENCY) throw new Error(`read ${mostOpen} inner sources at a time`);
    return total;
  };
}

/** A callback whose first call fails, so that only a contestant that retries gets a result. */
export function failingOnce() {
  let hasFailed = false;
  return async (n) => {
    if (hasFailed) return n * 2;
    hasFailed = true;
    throw new Error('The failed call was not retried');
  };
}

const syncWork = (title, items, input) => ({ title, items, input });
const asyncWork = (title, items, input) => ({ title, items, input, isAsync: true });
const sortWork = (title, items, input) => ({ title, items, input, summarise: idsOf });
const idsOf = (rows) => rows.flat().map(({ id }) => id);
const usersBy = (size) => (length) => inGroups(users(length), size);
const sortedUsers = (length) => users(length).sort((a, b) => a.score - b.score);
const entriesOf = (groups) => (groups instanceof Map ? [...groups] : Object.entries(groups));

/**
 * `input(items)` makes what each run is given. A workload ends in `reduce`, unless its title names another consumer.
 * - `summarise(result)` returns what the contestants must agree on. It is not timed.
 * - `isLong` marks a run that takes a tenth of a second or more, and so gets fewer and longer turns.
 * - `readsFile` has the input made once, before the contestants start.
 * - `timesItself` marks a run that returns its own time, in milliseconds.
 */
export const workloads = {
  numbers: syncWork('Five stages over numbers', 2e5, numbers),
  objects: syncWork('Filter and map over objects', 2e5, orders),
  generator: syncWork('Stages over a generator', 1e5, (n) => generatorOf(orders(n))),
  typed: syncWork('Stages over a typed array', 2e5, (n) => Int32Array.from(numbers(n))),
  range: syncWork('Stages over `range`', 2e5, (n) => n),
  set: syncWork('Stages over a `Set`', 1e5, (n) => new Set(orders(n))),
  map: syncWork('Stages over a `Map`', 1e5, (n) => new Map(orders(n).entries())),
  small: syncWork('Stages over 10-item arrays', 5e4, (n) => inGroups(orders(n), 10)),
  medium: syncWork('`filter`, `map`, `toArray` on 300-item arrays', 6e4, (n) => inGroups(orders(n), 300)),
  tiny: syncWork('`map`, `find` on 8-item arrays', 4e4, (n) => inGroups(orders(n), 8)),
  varied: syncWork('New callback text each run', 6e4, numbers),
  build: syncWork('Building a chain, unread', 1e4, (n) => numbers(n).map((item) => [item])),
  forOf: syncWork('Stages read by `for…of`', 2e5, orders),
  next: syncWork('Stages read by `next()`', 2e5, orders),
  toArray: syncWork('Stages, `toArray`', 2e5, orders),
  flatMap: syncWork('`flatMap` to 4-item arrays', 2e4, numbers),
  zip: syncWork('`zip` of two arrays', 2e5, (n) => [numbers(n), numbers(n).reverse()]),
  chain: syncWork('`chain` of two arrays', 2e5, (n) => [numbers(n / 2), numbers(n / 2).reverse()]),
  groupBy: syncWork('`groupBy`', 2e5, orders),
  groupToMap: {
    ...syncWork('`groupToMap`', 1e5, orders),
    summarise: (groups) =>
      entriesOf(groups)
        .flat(2)
        .map((it) => it.id ?? it),
  },
  countBy: { ...syncWork('`countBy` a string', 1e5, orders), summarise: entriesOf },
  countByTuple: {
    ...syncWork('`countBy` a `tuple` of two parts', 2e4, sales),
    summarise: (counts) => [...counts.values()],
  },
  unique: syncWork('`unique`, `toArray`', 1e5, numbers),
  dedup: syncWork('`dedup`, `toArray`', 1e5, (n) => numbers(n).sort(fn.ascending)),
  maxBy: syncWork('`maxBy` a number', 2e5, orders),
  difference: syncWork('`difference`, `toArray`', 1e4, (n) => [numbers(n), numbers(2000).slice(1000)]),
  intersection: syncWork('`intersection`, `toArray`', 1e4, (n) => [numbers(n), numbers(2000).slice(1000)]),
  sort: syncWork('`sort`, `toArray`', 2e4, distinct),
  topTen: syncWork('`sort`, `take(10)`', 2e5, distinct),
  sortByNumber: { ...sortWork('`sortBy` a number, 200,000 rows', 2e5, users), isLong: true },
  sortByString: { ...sortWork('`sortBy` a string, 200,000 rows', 2e5, users), isLong: true },
  sortByDate: { ...sortWork('`sortBy` a `Date`, 200,000 rows', 2e5, users), isLong: true },
  sortBy10: sortWork('`sortBy` a number, 10 rows', 1e4, usersBy(10)),
  sortBy100: sortWork('`sortBy` a number, 100 rows', 1e4, usersBy(100)),
  sortBy1000: sortWork('`sortBy` a number, 1,000 rows', 1e4, usersBy(1000)),
  sortBySorted: sortWork('`sortBy` a number, 50,000 sorted rows', 5e4, sortedUsers),
  async: asyncWork('Async stages, plain callbacks', 5e3, streamOf),
  forAwait: asyncWork('Async stages read by `for await`', 5e3, streamOf),
  asyncCallbacks: asyncWork('Two `async` callbacks', 5e3, streamOf),
  pages: asyncWork('Flattening async pages', 5e4, (n) => asyncGeneratorOf(inGroups(numbers(n), 100))),
  merge: asyncWork('`merge` of two async generators', 5e3, (n) => streamOf(n / 2)),
  timeout: asyncWork('`timeout` that never fires', 5e3, streamOf),
  progress: asyncWork('Async stages with `progress`', 5e3, streamOf),
  concurrent: asyncWork('Concurrent `map`, array, `for await`', 5e3, numbers),
  concurrentStream: asyncWork('Concurrent `map`, async generator, `for await`', 5e3, streamOf),
  concurrentReduce: asyncWork('Concurrent `map`, async generator', 5e3, streamOf),
  concurrentFlatMap: asyncWork('Concurrent `flatMap`', 5e3, innerSources),
  retry: asyncWork('`map` with `retry` and `timeout`', 2e3, numbers),
  lines: { ...asyncWork("Counting a file's matching lines", 2e5, logFile), readsFile: true },
  jsonLines: {
    ...asyncWork('100 MB of JSON lines: parse, filter, map, write', 4e5, eventsFile),
    summarise: takeContent,
    readsFile: true,
    isLong: true,
  },
  load: { ...syncWork('Loading by `import`', 1, () => undefined), summarise: (ms) => ms > 0, timesItself: true },
};

/** The callbacks, which every contestant shares. */
export const fn = {
  triple: (n) => n * 3,
  isEven: (n) => n % 2 === 0,
  increment: (n) => n + 1,
  isNotFifth: (n) => n % 5 !== 0,
  lowByte: (n) => n & 255,
  add: (a, b) => a + b,
  isPaid: (order) => order.isPaid,
  cost: (order) => order.price * order.quantity,
  region: (order) => order.region,
  isDear: (cost) => cost > 200,
  regionAndYear: (sale) => JSON.stringify([sale.region, sale.year]),
  score: (user) => user.score,
  name: (user) => user.name,
  joined: (user) => user.joined,
  parse: (line) => JSON.parse(line),
  toReportLine: (event) =>
    `${JSON.stringify({ id: event.id, user: event.user.name, total: event.price * event.quantity })}\n`,
  priceOfEntry: (entry) => entry[1].price,
  fourOf: (n) => [n & 255, 1, 2, 3],
  difference: (pair) => pair[0] - pair[1],
  ascending: (a, b) => a - b,
  isError: (line) => line.includes('ERROR'),
  itself: (page) => page,
  doubleLater: async (n) => n * 2,
  lowByteLater: async (n) => n & 255,
};
