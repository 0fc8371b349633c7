// Every contestant. `load` runs in the contestant's own process, and gives its workloads.
import { createReadStream } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { CONCURRENCY as concurrency, failingOnce, fn, NEVER_MS } from '../workloads.js';
import { asyncMethodChains, asyncSumOf, methodChains, sumOf, sumOfRange, sumOfStages, without } from './chains.js';
import { loop } from './loop.js';
import { iterOps, rxjs } from './pipes.js';

const require = createRequire(import.meta.url);
const { add, ascending, cost, difference, doubleLater, fourOf, isError, isEven, isPaid, priceOfEntry, region } = fn;

const sumOfDifferences = (pairs) => pairs.map(difference).reduce(add, 0);
const iteratorHelpers = () => methodChains((source) => source[Symbol.iterator]());

function withIteratorZip(workloads) {
  return Iterator.zip ? { ...workloads, zip: (arrays) => sumOfDifferences(Iterator.zip(arrays)) } : workloads;
}

const concurrentMaps = (mapAll, sumOfAll = (results) => results.reduce(add, 0)) => ({
  concurrent: (items) => asyncSumOf(mapAll(items)),
  concurrentStream: (generate) => asyncSumOf(mapAll(generate())),
  concurrentReduce: (generate) => sumOfAll(mapAll(generate())),
});

/** hiterator shares these with iterator-helper, whose API it extends. */
function sharedApi({ iter, aiter }) {
  return {
    ...methodChains(iter),
    ...asyncMethodChains(aiter),
    range: (stop) => sumOfRange(iter.range(stop)),
    zip: ([left, right]) => sumOfDifferences(iter(left).zip(right)),
    chain: ([left, right]) => sumOfStages(iter(left).chain(right)),
    groupBy: (orders) => iter(orders).groupBy(region),
    intersection: ([left, right]) => iter(left).intersection(right).toArray(),
  };
}

/** `build` is a dist folder. The default is this package's own. */
export const loadBuild = (build) => require(build ? join(build, 'node.cjs') : 'hiterator');

function hiterator(build) {
  const { iter, aiter } = loadBuild(build);
  return {
    ...sharedApi({ iter, aiter }),
    sort: (items) => iter(items).sort(ascending).toArray(),
    topTen: (items) => iter(items).sort(ascending).take(10).toArray(),
    ...concurrentMaps((source) => aiter(source).map(doubleLater, { concurrency })),
    merge: (generate) => aiter(generate()).merge(generate()).reduce(add, 0),
    timeout: (generate) => aiter(generate()).timeout(NEVER_MS).reduce(add, 0),
    progress: (generate) => sumOfStages(aiter(generate()).progress(() => {})),
    concurrentFlatMap: (check) =>
      check((groups, open) => aiter(groups).flatMap(open, { concurrency, ordered: false }).reduce(add, 0)),
    retry: (items) =>
      aiter(items)
        .map(failingOnce(), { concurrency, retry: { times: 2, delay: 0 }, timeout: NEVER_MS })
        .reduce(add, 0),
    lines: (path) => aiter(createReadStream(path)).lines().filter(isError).count(),
  };
}

const hasNativeHelpers = typeof Iterator === 'function';

export const OURS = 'hiterator';
export const UNGENERATED = 'hiterator (no generation)';
export const LOOP = 'hand-written loop';

/** A `peer` is a library that hiterator is compared with. `flags` are for Node. */
export const contestants = {
  [OURS]: { load: hiterator },
  [UNGENERATED]: { load: hiterator, flags: ['--disallow-code-generation-from-strings'], syncOnly: true },
  'hiterator (no progress)': {
    load(build) {
      const { async, warmUp, warmUpAsync } = hiterator(build);
      return { progress: async, warmUp, warmUpAsync };
    },
  },
  [LOOP]: { load: () => loop },
  'hiterator/polyfill': {
    load() {
      if (hasNativeHelpers) return {};
      require('hiterator/polyfill');
      return { ...withIteratorZip(iteratorHelpers()), ...asyncMethodChains((source) => source) };
    },
  },
  'Array methods': {
    peer: true,
    load: () => ({
      // An array's methods are eager, so it has no chain to build.
      ...without(
        methodChains(
          (array) => array,
          (source) => [...source],
        ),
        'build',
      ),
      toArray: (orders) => orders.filter(isPaid).map(cost),
      typed: sumOfStages,
      chain: ([left, right]) => sumOfStages(left.concat(right)),
      sort: (items) => items.toSorted(ascending),
      topTen: (items) => items.toSorted(ascending).slice(0, 10),
    }),
  },
  'native helpers': { peer: true, load: () => (hasNativeHelpers ? withIteratorZip(iteratorHelpers()) : {}) },
  'core-js': {
    peer: true,
    load() {
      require('core-js/full/iterator');
      const AsyncIterator = require('core-js/full/async-iterator');
      const asyncChains = asyncMethodChains((source) => AsyncIterator.from(source));
      // Where the engine has the sync helpers, core-js keeps them.
      return hasNativeHelpers ? asyncChains : { ...withIteratorZip(iteratorHelpers()), ...asyncChains };
    },
  },
  'iterator-helper': { peer: true, load: () => sharedApi(require('iterator-helper')) },
  'iter-ops': { peer: true, load: () => iterOps(require('iter-ops')) },
  iterare: {
    peer: true,
    load() {
      const { iterate, zip } = require('iterare');
      return {
        ...methodChains(iterate),
        flatMap: (items) => iterate(items).map(fourOf).flatten().reduce(add, 0),
        zip: ([left, right]) => sumOfDifferences(zip(left, right)),
        chain: ([left, right]) => sumOfStages(iterate(left).concat(right)),
      };
    },
  },
  'lazy.js': {
    peer: true,
    load() {
      const Lazy = require('lazy.js');
      // It neither reads nor gives standard iterators.
      return {
        ...without(
          methodChains(Lazy, (source) => Lazy([...source])),
          'generator',
          'typed',
          'forOf',
          'next',
          'set',
          'map',
        ),
        range: (stop) => sumOfRange(Lazy.range(stop)),
        flatMap: (items) => Lazy(items).map(fourOf).flatten().reduce(add, 0),
        zip: ([left, right]) => sumOfDifferences(Lazy(left).zip(right)),
        groupBy: (orders) => Lazy(orders).groupBy(region).toObject(),
        intersection: ([left, right]) => Lazy(left).intersection(right).toArray(),
        chain: ([left, right]) => sumOfStages(Lazy(left).concat(right)),
        sort: (items) => Lazy(items).sort(ascending).toArray(),
        topTen: (items) => Lazy(items).sort(ascending).take(10).toArray(),
      };
    },
  },
  Immutable: {
    peer: true,
    load() {
      const { Seq, Range } = require('immutable');
      return {
        ...methodChains(Seq.Indexed),
        map: (orders) => Seq.Indexed(orders.entries()).map(priceOfEntry).filter(isEven).reduce(add, 0),
        range: (stop) => sumOfRange(Range(0, stop)),
        zip: ([left, right]) => sumOfDifferences(Seq(left).zip(right)),
        chain: ([left, right]) => sumOfStages(Seq(left).concat(right)),
      };
    },
  },
  RxJS: { peer: true, load: () => rxjs(require('rxjs')) },
  Readable: {
    peer: true,
    load: () => ({
      ...asyncMethodChains((source) => Readable.from(source)),
      ...concurrentMaps((source) => Readable.from(source).map(doubleLater, { concurrency })),
    }),
  },
  'p-map': {
    peer: true,
    async load() {
      const { default: pMap, pMapIterable } = await import('p-map');
      const { default: pRetry } = await import('p-retry');
      const { default: pTimeout } = await import('p-timeout');
      return {
        ...concurrentMaps((source) => pMapIterable(source, doubleLater, { concurrency }), asyncSumOf),
        async retry(items) {
          const call = failingOnce();
          const attempt = (n) => pTimeout(call(n), { milliseconds: NEVER_MS });
          const persist = (n) => pRetry(() => attempt(n), { retries: 2, minTimeout: 0 });
          return sumOf(await pMap(items, persist, { concurrency }));
        },
      };
    },
  },
  readline: {
    peer: true,
    load: () => ({
      async lines(path) {
        let count = 0;
        for await (const line of createInterface({ input: createReadStream(path), crlfDelay: Infinity })) {
          if (isError(line)) count++;
        }
        return count;
      },
    }),
  },
};
