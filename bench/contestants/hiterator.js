// hiterator's workloads, and the variants of it that some are measured against.
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { CONCURRENCY as concurrency, failingOnce, fn, NEVER_MS } from '../workloads.js';
import {
  asyncMethodChains,
  concurrentMaps,
  methodChains,
  shortArrays,
  sortsBy,
  sumOfDifferences,
  sumOfRange,
  sumOfStages,
} from './chains.js';
import { hiteratorOnFiles } from './files.js';

const require = createRequire(import.meta.url);
const { add, ascending, cost, doubleLater, region, regionAndYear } = fn;

/** Returns the milliseconds that `statement` takes in a new process, whose module loader has started already. */
function timeToLoad(statement) {
  const code = `import { createRequire } from 'node:module';
    const require = createRequire(${JSON.stringify(import.meta.url)});
    const start = performance.now();
    ${statement};
    console.log(performance.now() - start);`;
  const options = { cwd: new URL('.', import.meta.url), encoding: 'utf8' };
  return Number(execFileSync(process.execPath, ['--input-type=module', '--eval', code], options));
}

/** hiterator shares these with iterator-helper, whose API it extends. */
export function sharedApi({ iter, aiter }) {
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

export function hiterator(build) {
  const { iter, aiter, tuple } = loadBuild(build);
  return {
    ...sharedApi({ iter, aiter }),
    ...shortArrays(iter),
    groupToMap: (orders) => iter(orders).groupToMap(region),
    countBy: (orders) => iter(orders).countBy(region),
    // An older build may have no `tuple`.
    ...(tuple && { countByTuple: (sales) => iter(sales).countBy((sale) => tuple(sale.region, sale.year)) }),
    unique: (items) => iter(items).unique().toArray(),
    dedup: (items) => iter(items).dedup().toArray(),
    maxBy: (orders) => iter(orders).maxBy(cost),
    difference: ([left, right]) => iter(left).difference(right).toArray(),
    ...sortsBy((rows, key) => iter(rows).sortBy(key).toArray()),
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
    ...hiteratorOnFiles(aiter),
    load: () =>
      timeToLoad(`await import(${JSON.stringify(build ? pathToFileURL(join(build, 'node.js')) : 'hiterator')})`),
  };
}

/** A contestant with the workloads that `choose` returns, which warms up as hiterator does. */
const baseline = (choose) => ({
  load(build) {
    const ours = hiterator(build);
    return { warmUp: ours.warmUp, warmUpAsync: ours.warmUpAsync, ...choose(ours, loadBuild(build)) };
  },
});

export const hiteratorBaselines = {
  'hiterator (no progress)': baseline(({ async }) => ({ progress: async })),
  'hiterator (JSON keys)': baseline((_, { iter }) => ({ countByTuple: (sales) => iter(sales).countBy(regionAndYear) })),
  'hiterator (require)': baseline(() => ({ load: () => timeToLoad("require('hiterator')") })),
};
