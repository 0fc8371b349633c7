// Every contestant. `load` runs in the contestant's own process, and gives its workloads.
import { createRequire } from 'node:module';
import { Readable } from 'node:stream';
import { CONCURRENCY as concurrency, failingOnce, fn, NEVER_MS } from '../workloads.js';
import { arrayMethods } from './arrays.js';
import {
  asyncMethodChains,
  asyncSumOf,
  concurrentMaps,
  methodChains,
  shortArrays,
  sumOf,
  sumOfDifferences,
  sumOfRange,
  sumOfStages,
  without,
} from './chains.js';
import { readlineByEvent, readlineByLoop, rxjsOnFiles, streamHelpersOnFiles } from './files.js';
import { hiterator, hiteratorBaselines, sharedApi } from './hiterator.js';
import { loop } from './loop.js';
import { iterOps, rxjs } from './pipes.js';
import { esToolkit, lodash, remeda } from './toolkits.js';

const require = createRequire(import.meta.url);
const { add, ascending, doubleLater, fourOf, isEven, priceOfEntry, region } = fn;

const iteratorHelpers = () => methodChains((source) => source[Symbol.iterator]());

function withIteratorZip(workloads) {
  return Iterator.zip ? { ...workloads, zip: (arrays) => sumOfDifferences(Iterator.zip(arrays)) } : workloads;
}

const hasNativeHelpers = typeof Iterator === 'function';

export const OURS = 'hiterator';
export const UNGENERATED = 'hiterator (no generation)';
export const LOOP = 'hand-written loop';
export const P_MAP_WITH_RETRY = 'p-map + p-retry + p-timeout';

/** A `peer` is a library that hiterator is compared with. `flags` are for Node. */
export const contestants = {
  [OURS]: { load: hiterator },
  [UNGENERATED]: {
    load: (build) => without(hiterator(build), 'sortByNumber', 'sortByString', 'sortByDate', 'load'),
    flags: ['--disallow-code-generation-from-strings'],
    syncOnly: true,
  },
  ...hiteratorBaselines,
  [LOOP]: { load: () => loop },
  'hiterator/polyfill': {
    load() {
      if (hasNativeHelpers) return {};
      require('hiterator/polyfill');
      return { ...withIteratorZip(iteratorHelpers()), ...asyncMethodChains((source) => source) };
    },
  },
  'Array methods': { peer: true, load: () => arrayMethods },
  'native helpers': {
    peer: true,
    load: () =>
      hasNativeHelpers ? { ...withIteratorZip(iteratorHelpers()), ...shortArrays((array) => array.values()) } : {},
  },
  lodash: { peer: true, load: () => lodash(require('lodash')) },
  remeda: { peer: true, load: () => remeda(require('remeda')) },
  'es-toolkit': { peer: true, load: () => esToolkit(require('es-toolkit/array'), require('es-toolkit/fp')) },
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
        ...shortArrays(Lazy),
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
  RxJS: { peer: true, load: () => ({ ...rxjs(require('rxjs')), ...rxjsOnFiles(require('rxjs')) }) },
  'stream helpers': {
    peer: true,
    load: () => ({
      ...asyncMethodChains((source) => Readable.from(source)),
      ...concurrentMaps((source) => Readable.from(source).map(doubleLater, { concurrency })),
      ...streamHelpersOnFiles,
    }),
  },
  'p-map': {
    peer: true,
    async load() {
      const { pMapIterable } = await import('p-map');
      return concurrentMaps((source) => pMapIterable(source, doubleLater, { concurrency }), asyncSumOf);
    },
  },
  [P_MAP_WITH_RETRY]: {
    peer: true,
    async load() {
      const { default: pMap } = await import('p-map');
      const { default: pRetry } = await import('p-retry');
      const { default: pTimeout } = await import('p-timeout');
      return {
        async retry(items) {
          const call = failingOnce();
          const attempt = (n) => pTimeout(call(n), { milliseconds: NEVER_MS });
          const persist = (n) => pRetry(() => attempt(n), { retries: 2, minTimeout: 0 });
          return sumOf(await pMap(items, persist, { concurrency }));
        },
      };
    },
  },
  'readline (for await)': { peer: true, load: () => readlineByLoop },
  'readline (line event)': { peer: true, load: () => readlineByEvent },
};
