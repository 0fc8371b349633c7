// Every contestant. `load` runs in the contestant's own process, and gives its workloads.
import { createReadStream } from 'node:fs';
import { createRequire } from 'node:module';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { fn } from '../workloads.js';
import { asyncMethodChains, asyncSumOf, methodChains, sumOfRange, without } from './chains.js';
import { loop } from './loop.js';
import { iterOps, rxjs } from './pipes.js';

const require = createRequire(import.meta.url);
const { add, ascending, cost, difference, doubleLater, fourOf, isError, isEven, isPaid, priceOfEntry, region } = fn;

const sumOfDifferences = (pairs) => pairs.map(difference).reduce(add, 0);
const iteratorHelpers = () => methodChains((source) => source[Symbol.iterator]());

function withIteratorZip(workloads) {
  return Iterator.zip ? { ...workloads, zip: (arrays) => sumOfDifferences(Iterator.zip(arrays)) } : workloads;
}

const concurrentMaps = (mapAll) => ({
  concurrent: (items) => asyncSumOf(mapAll(items)),
  concurrentStream: (generate) => asyncSumOf(mapAll(generate())),
});

/** hiterator shares these with iterator-helper, whose API it extends. */
function sharedApi({ iter, aiter }) {
  return {
    ...methodChains(iter),
    ...asyncMethodChains(aiter),
    range: (stop) => sumOfRange(iter.range(stop)),
    zip: ([left, right]) => sumOfDifferences(iter(left).zip(right)),
    groupBy: (orders) => iter(orders).groupBy(region),
    intersection: ([left, right]) => iter(left).intersection(right).toArray(),
  };
}

function hiterator() {
  const { iter, aiter } = require('hiterator');
  return {
    ...sharedApi({ iter, aiter }),
    topTen: (items) => iter(items).sort(ascending).take(10).toArray(),
    ...concurrentMaps((source) => aiter(source).map(doubleLater, { concurrency: 8 })),
    lines: (path) => aiter(createReadStream(path)).lines().filter(isError).count(),
  };
}

const hasNativeHelpers = typeof Iterator === 'function';

/** A `peer` is a library that hiterator is compared with. `flags` are for Node. */
export const contestants = {
  hiterator: { load: hiterator },
  'hiterator, no generation': { load: hiterator, flags: ['--disallow-code-generation-from-strings'], syncOnly: true },
  'hand-written loop': { load: () => loop },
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
      };
    },
  },
  RxJS: { peer: true, load: () => rxjs(require('rxjs')) },
  Readable: {
    peer: true,
    load: () => ({
      ...asyncMethodChains((source) => Readable.from(source)),
      ...concurrentMaps((source) => Readable.from(source).map(doubleLater, { concurrency: 8 })),
    }),
  },
  'p-map': {
    peer: true,
    async load() {
      const { pMapIterable } = await import('p-map');
      return concurrentMaps((source) => pMapIterable(source, doubleLater, { concurrency: 8 }));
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
