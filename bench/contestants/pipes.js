// The libraries whose chains are built with `pipe`.
import { CONCURRENCY, fn, NEVER_MS } from '../workloads.js';
import { asyncSumOf, countBuilt, pulling, sumEach } from './chains.js';

const { triple, isEven, increment, isNotFifth, lowByte, add, isPaid, cost, priceOfEntry, fourOf, difference } = fn;
const { itself, doubleLater, lowByteLater } = fn;

const summedStages = ({ map, filter, reduce }) => [map(triple), filter(isEven), map(lowByte), reduce(add, 0)];

/** `result(source, ...operators)` runs a pipeline and gives the one value that comes out of it. */
function pipeChains(result, asyncResult, operators) {
  const { map, filter, reduce, toArray } = operators;
  const toOperator = ([method, callback]) => ({ map, filter })[method](callback);
  const revenue = (orders) => result(orders, filter(isPaid), map(cost), reduce(add, 0));
  return {
    numbers: (items) =>
      result(items, map(triple), filter(isEven), map(increment), filter(isNotFifth), map(lowByte), reduce(add, 0)),
    objects: revenue,
    generator: (generate) => revenue(generate()),
    typed: (items) => result(items, ...summedStages(operators)),
    small: (arrays) => sumEach(arrays, revenue),
    toArray: (orders) => result(orders, filter(isPaid), map(cost), toArray()),
    set: revenue,
    map: (orders) => result(orders, map(priceOfEntry), filter(isEven), reduce(add, 0)),
    async: (generate) => asyncResult(generate(), ...summedStages(operators)),
    warmUp: (source, steps, fold) => result(source, ...steps.map(toOperator), fold ? reduce(fold, 0) : toArray()),
    warmUpAsync: (source, steps, fold = add) => asyncResult(source, ...steps.map(toOperator), reduce(fold, 0)),
  };
}

export function iterOps(operators) {
  const { pipe, map, filter, reduce, spread, zip, concat, wait } = operators;
  const result = (...pipeline) => pipe(...pipeline).first;
  return {
    ...pipeChains(result, result, operators),
    ...pulling((orders) => pipe(orders, filter(isPaid), map(cost))),
    build: (arrays) => countBuilt(arrays, (items) => pipe(items, map(triple), filter(isEven), map(increment))),
    flatMap: (items) => result(items, map(fourOf), spread(), reduce(add, 0)),
    zip: ([left, right]) => result(left, zip(right), map(difference), reduce(add, 0)),
    chain: ([left, right]) => result(left, concat(right), ...summedStages(operators)),
    asyncCallbacks: (generate) =>
      result(generate(), map(doubleLater), wait(), map(lowByteLater), wait(), reduce(add, 0)),
    pages: (generate) => result(generate(), spread(), reduce(add, 0)),
    forAwait: (generate) => asyncSumOf(pipe(generate(), filter(isEven), map(lowByte))),
  };
}

export function rxjs(operators) {
  const { from, range, lastValueFrom, map, filter, reduce, concat, concatMap, merge, mergeMap, timeout } = operators;
  const observe = (source, ...pipeline) => from(source).pipe(...pipeline);
  function result(...pipeline) {
    let last;
    observe(...pipeline).subscribe((value) => (last = value));
    return last;
  }
  const asyncResult = (...pipeline) => lastValueFrom(observe(...pipeline));
  const asyncSum = (...pipeline) => asyncResult(...pipeline, reduce(add, 0));
  return {
    ...pipeChains(result, asyncResult, operators),
    build: (arrays) => countBuilt(arrays, (items) => observe(items, map(triple), filter(isEven), map(increment))),
    range: (stop) => result(range(0, stop), filter(isEven), map(lowByte), reduce(add, 0)),
    flatMap: (items) => result(items, concatMap(fourOf), reduce(add, 0)),
    chain: ([left, right]) => result(concat(left, right), ...summedStages(operators)),
    asyncCallbacks: (generate) => asyncSum(generate(), concatMap(doubleLater), concatMap(lowByteLater)),
    pages: (generate) => asyncSum(generate(), concatMap(itself)),
    merge: (generate) => asyncSum(merge(generate(), generate())),
    timeout: (generate) => asyncSum(generate(), timeout({ each: NEVER_MS })),
    concurrentFlatMap: (check) => check((groups, open) => asyncSum(groups, mergeMap(open, CONCURRENCY))),
  };
}
