// What is measured. Each contestant implements the workloads that it can, under these names.
import { mkdirSync, existsSync, renameSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const CONCURRENCY = 8;
export const NEVER_MS = 60_000;

const scrambled = (index) => ((index % 10007) * 7919) % 10007;
const numbers = (length) => Array.from({ length }, (_, index) => scrambled(index));
const orders = (length) =>
  numbers(length).map((n, id) => ({
    id,
    isPaid: n % 3 > 0,
    price: n % 100,
    quantity: 1 + (n % 5),
    region: `r${n % 12}`,
  }));

function generatorOf(items) {
  return function* () {
    for (let at = 0; at < items.length; at++) yield items[at];
  };
}

function asyncGeneratorOf(items) {
  return async function* () {
    for (let at = 0; at < items.length; at++) yield items[at];
  };
}

function logFile(lineCount) {
  const folder = fileURLToPath(new URL('../.cache/', import.meta.url));
  const path = `${folder}bench-${lineCount}.log`;
  if (!existsSync(path)) {
    const line = (n, id) => `2026-01-01T00:00:00Z ${n % 10 ? 'INFO' : 'ERROR'} request ${id} took ${n % 900} ms\n`;
    mkdirSync(folder, { recursive: true });
    // Contestants start together, and none may see half a file.
    const draft = `${path}.${process.pid}`;
    writeFileSync(draft, numbers(lineCount).map(line).join(''));
    renameSync(draft, path);
  }
  return path;
}

const streamOf = (length) => asyncGeneratorOf(numbers(length));
const distinct = (length) => numbers(length).map((n, at) => n * 1000 + ((at * 31) % 997));
const inGroups = (items, size) => items.flatMap((_, at) => (at % size ? [] : [items.slice(at, at + size)]));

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

/** `input(items)` makes what each run is given. A workload ends in a reduction, unless its title names another end. */
export const workloads = {
  numbers: syncWork('Five stages over numbers', 2e5, numbers),
  objects: syncWork('Filter and map over objects', 2e5, orders),
  generator: syncWork('Stages over a generator', 1e5, (n) => generatorOf(orders(n))),
  typed: syncWork('Stages over a typed array', 2e5, (n) => Int32Array.from(numbers(n))),
  range: syncWork('Stages over `range`', 2e5, (n) => n),
  set: syncWork('Stages over a `Set`', 1e5, (n) => new Set(orders(n))),
  map: syncWork('Stages over a `Map`', 1e5, (n) => new Map(orders(n).entries())),
  small: syncWork('Stages over 10-item arrays', 5e4, (n) => inGroups(orders(n), 10)),
  varied: syncWork('New callback text each run', 6e4, numbers),
  build: syncWork('Building a chain, unread', 1e4, (n) => numbers(n).map((item) => [item])),
  forOf: syncWork('Stages read by `for…of`', 2e5, orders),
  next: syncWork('Stages read by `next()`', 2e5, orders),
  toArray: syncWork('Stages, `toArray`', 2e5, orders),
  flatMap: syncWork('`flatMap` to 4-item arrays', 2e4, numbers),
  zip: syncWork('`zip` of two arrays', 2e5, (n) => [numbers(n), numbers(n).reverse()]),
  chain: syncWork('`chain` of two arrays', 2e5, (n) => [numbers(n / 2), numbers(n / 2).reverse()]),
  groupBy: syncWork('`groupBy`', 2e5, orders),
  intersection: syncWork('`intersection`, `toArray`', 1e4, (n) => [numbers(n), numbers(2000).slice(1000)]),
  sort: syncWork('`sort`, `toArray`', 2e4, distinct),
  topTen: syncWork('`sort`, `take(10)`', 2e5, distinct),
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
  lines: asyncWork("Counting a file's matching lines", 2e5, logFile),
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
  priceOfEntry: (entry) => entry[1].price,
  fourOf: (n) => [n & 255, 1, 2, 3],
  difference: (pair) => pair[0] - pair[1],
  ascending: (a, b) => a - b,
  isError: (line) => line.includes('ERROR'),
  itself: (page) => page,
  doubleLater: async (n) => n * 2,
  lowByteLater: async (n) => n & 255,
};
