// What a programmer would write by hand: the limit, not a peer.
import { fn } from '../workloads.js';
import { mapEach, sumEach } from './chains.js';
import { loopOnFiles } from './files.js';

const { triple, isEven, increment, isNotFifth, lowByte, isPaid, cost, region, priceOfEntry, fourOf } = fn;
const { doubleLater, lowByteLater, isDear } = fn;

function sumOfStages(items) {
  let total = 0;
  for (let at = 0; at < items.length; at++) {
    const tripled = triple(items[at]);
    if (isEven(tripled)) total += lowByte(tripled);
  }
  return total;
}

function revenue(orders) {
  let total = 0;
  for (let at = 0; at < orders.length; at++) if (isPaid(orders[at])) total += cost(orders[at]);
  return total;
}

function revenueOfIterable(orders) {
  let total = 0;
  for (const order of orders) if (isPaid(order)) total += cost(order);
  return total;
}

function paidCosts(orders) {
  const costs = [];
  for (const order of orders) if (isPaid(order)) costs.push(cost(order));
  return costs;
}

function firstDearCost(orders) {
  for (const order of orders) {
    const amount = cost(order);
    if (isDear(amount)) return amount;
  }
  return undefined;
}

export const loop = {
  ...loopOnFiles,
  numbers(items) {
    let total = 0;
    for (let at = 0; at < items.length; at++) {
      const tripled = triple(items[at]);
      if (!isEven(tripled)) continue;
      const next = increment(tripled);
      if (isNotFifth(next)) total += lowByte(next);
    }
    return total;
  },
  objects: revenue,
  generator: (generate) => revenueOfIterable(generate()),
  typed: sumOfStages,
  small: (arrays) => sumEach(arrays, revenue),
  forOf: revenue,
  next: revenue,
  medium: (arrays) => mapEach(arrays, paidCosts),
  tiny: (arrays) => mapEach(arrays, firstDearCost),
  toArray: paidCosts,
  range(stop) {
    let total = 0;
    for (let n = 0; n < stop; n++) if (isEven(n)) total += lowByte(n);
    return total;
  },
  set: revenueOfIterable,
  map(orders) {
    let total = 0;
    for (const entry of orders) {
      const price = priceOfEntry(entry);
      if (isEven(price)) total += price;
    }
    return total;
  },
  flatMap(items) {
    let total = 0;
    for (const item of items) for (const n of fourOf(item)) total += n;
    return total;
  },
  zip([left, right]) {
    let total = 0;
    for (let at = 0; at < left.length; at++) total += left[at] - right[at];
    return total;
  },
  chain: ([left, right]) => sumOfStages(left) + sumOfStages(right),
  groupBy(orders) {
    const groups = {};
    for (const order of orders) (groups[region(order)] ??= []).push(order);
    return groups;
  },
  groupToMap(orders) {
    const groups = new Map();
    for (const order of orders) {
      const key = region(order);
      const group = groups.get(key);
      if (group) group.push(order);
      else groups.set(key, [order]);
    }
    return groups;
  },
  countBy(orders) {
    const counts = new Map();
    for (const order of orders) {
      const key = region(order);
      counts.set(key, (counts.get(key) ?? 0) + 1);
    }
    return counts;
  },
  intersection([left, right]) {
    const wanted = new Set(right);
    const common = [];
    for (const n of left) if (wanted.has(n)) common.push(n);
    return common;
  },
  async async(generate) {
    let total = 0;
    for await (const n of generate()) if (isEven(triple(n))) total += lowByte(triple(n));
    return total;
  },
  async asyncCallbacks(generate) {
    let total = 0;
    for await (const n of generate()) total += await lowByteLater(await doubleLater(n));
    return total;
  },
  async pages(generate) {
    let total = 0;
    for await (const page of generate()) for (const n of page) total += n;
    return total;
  },
  async forAwait(generate) {
    let total = 0;
    for await (const n of generate()) if (isEven(n)) total += lowByte(n);
    return total;
  },
};
