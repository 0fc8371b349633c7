// The utility libraries. They work on arrays alone.
import { fn } from '../workloads.js';
import { mapEach, sortsBy, sumEach } from './chains.js';

const { add, cost, fourOf, increment, isDear, isEven, isNotFifth, isPaid, lowByte, region, triple } = fn;

export function lodash(_) {
  const revenue = (orders) => _.reduce(_.map(_.filter(orders, isPaid), cost), add, 0);
  return {
    // Its chains are lazy, which pays only on long arrays.
    numbers: (items) =>
      _(items).map(triple).filter(isEven).map(increment).filter(isNotFifth).map(lowByte).reduce(add, 0),
    objects: (orders) => _(orders).filter(isPaid).map(cost).reduce(add, 0),
    small: (arrays) => sumEach(arrays, revenue),
    medium: (arrays) => mapEach(arrays, (orders) => _.map(_.filter(orders, isPaid), cost)),
    tiny: (arrays) => mapEach(arrays, (orders) => _.find(_.map(orders, cost), isDear)),
    toArray: (orders) => _(orders).filter(isPaid).map(cost).value(),
    flatMap: (items) => _.reduce(_.flatMap(items, fourOf), add, 0),
    groupBy: (orders) => _.groupBy(orders, region),
    countBy: (orders) => _.countBy(orders, region),
    unique: (items) => _.uniq(items),
    dedup: (items) => _.sortedUniq(items),
    maxBy: (orders) => _.maxBy(orders, cost),
    difference: ([left, right]) => _.difference(left, right),
    intersection: ([left, right]) => _.intersection(left, right),
    ...sortsBy(_.sortBy),
    warmUp(source, steps, fold) {
      const items = [...source];
      const results = [
        steps.reduce((array, [method, callback]) => _[method](array, callback), items),
        steps.reduce((chain, [method, callback]) => chain[method](callback), _(items)).value(),
      ];
      return fold ? results.map((result) => _.reduce(result, fold, 0)) : results;
    },
  };
}

/** remeda and es-toolkit/fp have the same lazy `pipe`. `foldOf(reducer)` is its last step. */
function lazyPipes({ pipe, map, filter, find, flatMap }, foldOf) {
  const revenue = (orders) => pipe(orders, filter(isPaid), map(cost), foldOf(add));
  const paidCosts = (orders) => pipe(orders, filter(isPaid), map(cost));
  return {
    numbers: (items) =>
      pipe(items, map(triple), filter(isEven), map(increment), filter(isNotFifth), map(lowByte), foldOf(add)),
    objects: revenue,
    small: (arrays) => sumEach(arrays, revenue),
    medium: (arrays) => mapEach(arrays, paidCosts),
    tiny: (arrays) => mapEach(arrays, (orders) => pipe(orders, map(cost), find(isDear))),
    toArray: paidCosts,
    flatMap: (items) => pipe(items, flatMap(fourOf), foldOf(add)),
    warmUp(source, steps, fold) {
      const items = pipe([...source], ...steps.map(([method, callback]) => ({ map, filter })[method](callback)));
      return fold ? foldOf(fold)(items) : items;
    },
  };
}

export function remeda(R) {
  return {
    ...lazyPipes(R, (reducer) => R.reduce(reducer, 0)),
    groupBy: (orders) => R.groupBy(orders, region),
    countBy: (orders) => R.countBy(orders, region),
    unique: (items) => R.unique(items),
    maxBy: (orders) => R.firstBy(orders, [cost, 'desc']),
    difference: ([left, right]) => R.difference(left, right),
    // Its `intersection` is another job: it matches each item once, and so stops when one side is used up.
    ...sortsBy(R.sortBy),
  };
}

export function esToolkit(kit, pipes) {
  return {
    ...lazyPipes(pipes, (reducer) => (items) => items.reduce(reducer, 0)),
    groupBy: (orders) => kit.groupBy(orders, region),
    countBy: (orders) => kit.countBy(orders, region),
    unique: (items) => kit.uniq(items),
    maxBy: (orders) => kit.maxBy(orders, cost),
    difference: ([left, right]) => kit.difference(left, right),
    intersection: ([left, right]) => kit.intersection(left, right),
    ...sortsBy((rows, key) => kit.sortBy(rows, [key])),
  };
}
