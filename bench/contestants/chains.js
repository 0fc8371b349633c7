// The workloads as most libraries write them, and pieces that the others share.
import { runInThisContext } from 'node:vm';
import { fn } from '../workloads.js';

const { triple, isEven, increment, isNotFifth, lowByte, add, isPaid, cost, priceOfEntry, fourOf } = fn;
const { itself, doubleLater, lowByteLater, difference, isDear, joined, name, score } = fn;

export function sumOf(iterable) {
  let total = 0;
  for (const n of iterable) total += n;
  return total;
}

export async function asyncSumOf(iterable) {
  let total = 0;
  for await (const n of iterable) total += n;
  return total;
}

function sumByNext(iterator) {
  let total = 0;
  for (let result = iterator.next(); !result.done; result = iterator.next()) total += result.value;
  return total;
}

let callbacksMade = 0;
const unseenCallback = () => runInThisContext(`(n) => /* ${callbacksMade++} */ n & 255`);

function drainByPulling(chain) {
  return chain[Symbol.iterator] ? [...chain] : chain.toArray();
}

/** Each chain is stored, so that the engine cannot skip building it. */
export function countBuilt(arrays, build) {
  for (const array of arrays) globalThis.lastBuilt = build(array);
  return arrays.length;
}

export function sumEach(arrays, sum) {
  let total = 0;
  for (const array of arrays) total += sum(array);
  return total;
}

export function mapEach(arrays, run) {
  const results = [];
  for (const array of arrays) results.push(run(array));
  return results;
}

/** Every workload that sorts by a key, from `sortBy(rows, key)`. */
export function sortsBy(sortBy) {
  const byScore = (rows) => sortBy(rows, score);
  const eachByScore = (arrays) => mapEach(arrays, byScore);
  return {
    sortByNumber: byScore,
    sortByString: (rows) => sortBy(rows, name),
    sortByDate: (rows) => sortBy(rows, joined),
    sortBy10: eachByScore,
    sortBy100: eachByScore,
    sortBy1000: eachByScore,
    sortBySorted: byScore,
  };
}

/** Only the contestants that are quick on short arrays run these, to keep the benchmark short. */
export const shortArrays = (from) => ({
  medium: (arrays) => mapEach(arrays, (orders) => from(orders).filter(isPaid).map(cost).toArray()),
  tiny: (arrays) => mapEach(arrays, (orders) => from(orders).map(cost).find(isDear)),
});

export function pulling(paidCosts) {
  return {
    forOf: (orders) => sumOf(paidCosts(orders)),
    next: (orders) => sumByNext(paidCosts(orders)[Symbol.iterator]()),
  };
}

/** `from` starts a chain over an array, and `fromAny` over any iterable. */
export function methodChains(from, fromAny = from) {
  const revenue = (chain) => chain.filter(isPaid).map(cost).reduce(add, 0);
  return {
    numbers: (items) =>
      from(items).map(triple).filter(isEven).map(increment).filter(isNotFifth).map(lowByte).reduce(add, 0),
    objects: (orders) => revenue(from(orders)),
    generator: (generate) => revenue(fromAny(generate())),
    typed: (items) => sumOfStages(fromAny(items)),
    small: (arrays) => sumEach(arrays, (orders) => revenue(from(orders))),
    ...pulling((orders) => from(orders).filter(isPaid).map(cost)),
    build: (arrays) => countBuilt(arrays, (items) => from(items).map(triple).filter(isEven).map(increment)),
    toArray: (orders) => from(orders).filter(isPaid).map(cost).toArray(),
    set: (orders) => revenue(fromAny(orders)),
    map: (orders) => fromAny(orders).map(priceOfEntry).filter(isEven).reduce(add, 0),
    flatMap: (items) => from(items).flatMap(fourOf).reduce(add, 0),
    varied: (items) => from(items).map(unseenCallback()).reduce(add, 0),
    warmUp(source, steps, fold) {
      const start = Array.isArray(source) ? from(source) : fromAny(source);
      const chain = steps.reduce((items, [method, callback]) => items[method](callback), start);
      return fold ? chain.reduce(fold, 0) : drainByPulling(chain);
    },
  };
}

export function asyncMethodChains(from) {
  return {
    async: (generate) => sumOfStages(from(generate())),
    asyncCallbacks: (generate) => from(generate()).map(doubleLater).map(lowByteLater).reduce(add, 0),
    pages: (generate) => from(generate()).flatMap(itself).reduce(add, 0),
    forAwait: (generate) => asyncSumOf(from(generate()).filter(isEven).map(lowByte)),
    warmUpAsync: (source, steps, fold = add) =>
      steps.reduce((items, [method, callback]) => items[method](callback), from(source)).reduce(fold, 0),
  };
}

export const sumOfStages = (chain) => chain.map(triple).filter(isEven).map(lowByte).reduce(add, 0);
export const sumOfRange = (range) => range.filter(isEven).map(lowByte).reduce(add, 0);

export const sumOfDifferences = (pairs) => pairs.map(difference).reduce(add, 0);

export const concurrentMaps = (mapAll, sumOfAll = (results) => results.reduce(add, 0)) => ({
  concurrent: (items) => asyncSumOf(mapAll(items)),
  concurrentStream: (generate) => asyncSumOf(mapAll(generate())),
  concurrentReduce: (generate) => sumOfAll(mapAll(generate())),
});

export function without(implementations, ...names) {
  return Object.fromEntries(Object.entries(implementations).filter(([name]) => !names.includes(name)));
}
