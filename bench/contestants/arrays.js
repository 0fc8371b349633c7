// The workloads as written with the methods of arrays.
import { fn } from '../workloads.js';
import { mapEach, methodChains, sortsBy, sumOfStages, without } from './chains.js';

const { ascending, cost, isDear, isPaid, joined, name, score } = fn;

const paidCosts = (orders) => orders.filter(isPaid).map(cost);

/** The comparator that a programmer would write for each key. */
const COMPARATORS = new Map([
  [score, (a, b) => a.score - b.score],
  [name, (a, b) => (a.name < b.name ? -1 : a.name > b.name ? 1 : 0)],
  [joined, (a, b) => a.joined.getTime() - b.joined.getTime()],
]);

export const arrayMethods = {
  // An array's methods are eager, so it has no chain to build.
  ...without(
    methodChains(
      (array) => array,
      (source) => [...source],
    ),
    'build',
  ),
  medium: (arrays) => mapEach(arrays, paidCosts),
  tiny: (arrays) => mapEach(arrays, (orders) => orders.map(cost).find(isDear)),
  toArray: paidCosts,
  typed: sumOfStages,
  chain: ([left, right]) => sumOfStages(left.concat(right)),
  ...(Map.groupBy && { groupToMap: (orders) => Map.groupBy(orders, fn.region) }),
  sort: (items) => items.toSorted(ascending),
  topTen: (items) => items.toSorted(ascending).slice(0, 10),
  ...sortsBy((rows, key) => rows.toSorted(COMPARATORS.get(key))),
};
