// What is measured. Each contestant implements the workloads that it can, under these names.
import { mkdirSync, existsSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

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
    writeFileSync(path, numbers(lineCount).map(line).join(''));
  }
  return path;
}

/** `input(items)` makes what each run is given. A `core` workload is also measured in fresh processes. */
export const workloads = {
  numbers: { title: '5 stages and reduce, numbers', items: 1e6, input: numbers, core: true },
  objects: { title: 'filter, map, reduce on objects', items: 2e5, input: orders, core: true },
  generator: {
    title: 'filter, map, reduce on a generator',
    items: 2e5,
    input: (n) => generatorOf(orders(n)),
    core: true,
  },
  small: {
    title: 'filter, map, reduce on 10-item arrays',
    items: 1e5,
    input: (n) => orders(n).flatMap((_, at, all) => (at % 10 ? [] : [all.slice(at, at + 10)])),
    core: true,
  },
  forOf: { title: 'filter, map, `for…of`', items: 2e5, input: orders, core: true },
  next: { title: 'filter, map, `next()`', items: 2e5, input: orders },
  build: { title: 'building a 3-stage chain (per chain)', items: 1e4, input: (n) => numbers(n).map((item) => [item]) },
  toArray: { title: 'filter, map, `toArray`', items: 2e5, input: orders },
  range: { title: '`range`, filter, map, reduce', items: 1e6, input: (n) => n },
  set: { title: 'filter, map, reduce on a `Set`', items: 2e5, input: (n) => new Set(orders(n)) },
  map: { title: 'map, filter, reduce on a `Map`', items: 2e5, input: (n) => new Map(orders(n).entries()) },
  flatMap: { title: '`flatMap` to 4 items, reduce', items: 1e5, input: numbers },
  zip: { title: '`zip`, map, reduce', items: 2e5, input: (n) => [numbers(n), numbers(n).reverse()] },
  groupBy: { title: '`groupBy`', items: 2e5, input: orders },
  varied: { title: 'map, reduce, with a new callback text each run', items: 6e4, input: numbers },
  intersection: {
    title: '`intersection` with 1,000 items',
    items: 1e4,
    input: (n) => [numbers(n), numbers(2000).slice(1000)],
  },
  topTen: {
    title: '`sort`, `take(10)`',
    items: 1e6,
    input: (n) => numbers(n).map((x, at) => x * 1000 + ((at * 31) % 997)),
  },
  async: {
    title: '3 stages and reduce, async generator',
    items: 1e5,
    input: (n) => asyncGeneratorOf(numbers(n)),
    isAsync: true,
  },
  forAwait: {
    title: 'filter, map, `for await`',
    items: 1e5,
    input: (n) => asyncGeneratorOf(numbers(n)),
    isAsync: true,
  },
  concurrent: { title: '`map`, concurrency 8, over an array', items: 2e4, input: numbers, isAsync: true },
  concurrentStream: {
    title: '`map`, concurrency 8, over an async generator',
    items: 2e4,
    input: (n) => asyncGeneratorOf(numbers(n)),
    isAsync: true,
  },
  lines: { title: 'counting matching lines of a file', items: 1e6, input: logFile, isAsync: true },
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
  doubleLater: async (n) => n * 2,
};
