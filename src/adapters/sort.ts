import { CheckedOrder } from '../collections/checkedOrder';
import { pick, sortedPositions } from '../collections/sortKeys';
import { Tournament } from '../collections/tournament';
import { pushItem } from '../consumers/collect';
import { DONE, SKIP } from '../core/base/protocol';
import type { Callback } from '../core/base/values';
import type { Source } from '../core/chain/source';
import { FILTER, MAP, REDUCE, type Stage, type Step } from '../core/chain/stage';
import { addKey, addStep } from '../core/kit/build';
import { checkChoice, checkLimit, checkOptions } from '../core/kit/checks';
import type { SortByOptions, SortOptions } from '../types';
import { orderOptions } from './orderOptions';
import { fromTheEnd } from './replay';
import { take } from './slice';

export function sort(input: Stage, compare: Callback | undefined, options: SortOptions = {}): Stage {
  const limit = limitOf(input, 'sort', options);
  const order = new CheckedOrder('sort', orderOptions(input, 'sort', { nulls: options.nulls, compare }), true);
  return addSort(order, limit, (step) => addStep(input, (value, _, stage) => step(value, value, stage)));
}

export function sortBy(input: Stage, key: Callback, options: SortByOptions<never> = {}): Stage {
  const limit = limitOf(input, 'sortBy', options);
  const { descending = false } = options;
  for (const flag of Array.isArray(descending) ? descending : [descending]) {
    checkChoice(input, 'sortBy', 'descending', flag, [true, false]);
  }
  const { nulls, compare } = orderOptions(input, 'sortBy', options);
  const order = new CheckedOrder('sortBy', { descending, nulls, compare });
  return addSort(order, limit, (step) => addKey(input, 'sortBy', key, step));
}

function limitOf(input: Stage, method: string, options: SortOptions): number {
  checkOptions(input, method, options);
  const { limit = Infinity } = options;
  checkLimit(input, method, 'limit', limit, 0);
  return limit;
}

/** `add` makes the stage, whose step gets each item and its key. */
function addSort(order: CheckedOrder, limit: number, add: (step: Step) => Stage): Stage {
  if (limit < Infinity) return addTop(order, limit, add);
  const items: unknown[] = [];
  const keys: unknown[] = [];
  // With no keys to prepare or set aside, the engine can sort the items themselves.
  const compareItems = order.nulls ? undefined : order.custom;

  function sortAll(): unknown[] {
    return compareItems ? items.sort(compareItems) : pick(items, sortedPositions(keys, order));
  }

  const stage = add((value, key) => {
    items.push(value);
    if (compareItems === undefined) keys.push(order.prepare(key));
    return SKIP;
  });
  return stage.withFlush(() => {
    // `toArray` would only copy the items one by one.
    if (stage.next?.step === pushItem) stage.next.answer = sortAll();
    else return smallestFirst(items, compareItems ? items : keys, order, sortAll, isReadWhole(stage));
  });
}

/** Gathers up to twice `limit` items, and then cuts them back to the first `limit` in order. */
function addTop(order: CheckedOrder, limit: number, add: (step: Step) => Stage): Stage {
  let items: unknown[] = [];
  let keys: unknown[] = [];
  let hasCut = false;

  function cut(): void {
    const positions = sortedPositions(keys, order);
    for (const at of positions.splice(limit)) order.loses(keys[at], keys[positions[limit - 1]]);
    items = pick(items, positions);
    keys = pick(keys, positions);
    hasCut = true;
  }

  const stage = add((value, result) => {
    const key = order.prepare(result);
    if (hasCut && order.loses(key, keys[limit - 1])) return SKIP;
    keys.push(key);
    if (items.push(value) === 2 * limit) cut();
    return SKIP;
  });
  if (limit === 0) return take(stage, 0);
  return stage.withFlush(() => {
    cut();
    if (order.isMixed) order.check(keys);
    return fromTheEnd(items.reverse());
  });
}

/** Whether the reader that is pulling is sure to take every item, so that being lazy would be wasted on it. */
function isReadWhole({ next }: Stage): boolean {
  while (next && (next.shortcut === MAP || next.shortcut === FILTER)) next = next.next;
  return next?.shortcut === REDUCE || next?.step === pushItem;
}

/** The items are taken in small blocks, each of which is searched again only when its smallest item has been given. */
const BLOCK_SIZE = 32;

/** Finds the first items by a tournament of blocks. A reader who wants more is served faster by `sortAll`. */
function smallestFirst(
  items: unknown[],
  keys: unknown[],
  order: CheckedOrder,
  sortAll: () => unknown[],
  isWhole: boolean,
): Source {
  const blocks = Math.ceil(items.length / BLOCK_SIZE);
  const lazyReads = isWhole ? 0 : blocks >> 3;
  const given = new Set<number>();
  let rest: Source | undefined;

  function smallestOf(block: number): number | typeof DONE {
    let smallest: number | typeof DONE = DONE;
    for (let at = block * BLOCK_SIZE, end = Math.min(at + BLOCK_SIZE, keys.length); at < end; at++) {
      if (given.size > 0 && given.has(at)) continue;
      if (smallest === DONE || order.compare(keys[at], keys[smallest]) < 0) smallest = at;
    }
    return smallest;
  }

  const heads = Array.from({ length: lazyReads && blocks }, (_, block) => smallestOf(block));
  const tournament = new Tournament(heads, { compare: (a, b) => order.compare(keys[a as number], keys[b as number]) });
  return {
    read(waiter) {
      if (!rest && (given.size === lazyReads || order.isMixed)) {
        rest = fromTheEnd(sortAll().slice(given.size).reverse());
        items.length = keys.length = 0;
      }
      if (rest) return rest.read(waiter);
      const block = tournament.smallest;
      const at = heads[block] as number;
      given.add(at);
      tournament.replaceSmallest(smallestOf(block));
      return items[at];
    },
  };
}
