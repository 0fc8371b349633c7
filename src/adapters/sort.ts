import { Blocks, drainBlocks } from '../collections/blocks';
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
  return addSort(order, limit, (step) => addStep(input, step));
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

/** `add` makes the stage, whose step gets each item, and for `sortBy` its key. */
function addSort(order: CheckedOrder, limit: number, add: (step: Step) => Stage): Stage {
  if (limit < Infinity) return addTop(order, limit, add);
  // With no keys to prepare or set aside, the engine can sort the items themselves.
  const compareItems = order.nulls ? undefined : order.custom;
  const gatheredItems = new Blocks();
  const gatheredKeys = new Blocks();

  const stage = add((value, key) => {
    gatheredItems.push(value);
    if (compareItems === undefined) gatheredKeys.push(order.prepare(order.isOfItems ? value : key));
    return SKIP;
  });
  return stage.withFlush(() => {
    const items = gatheredItems.finish();
    const keys = compareItems ? items : gatheredKeys.finish();
    const sortAll = (): unknown[] =>
      compareItems
        ? drainBlocks(items).sort(compareItems)
        : pick(drainBlocks(items), sortedPositions(drainBlocks(keys), order));
    const inOrder = (): Source => fromTheEnd(sortAll().reverse());
    // `toArray` would only copy the items one by one.
    if (stage.next?.step === pushItem) stage.next.answer = sortAll();
    else return isReadWhole(stage) ? inOrder() : smallestFirst(items, keys, order, inOrder);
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
    const key = order.prepare(order.isOfItems ? value : result);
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

/** Whether the current consumer is sure to read every item, so that a lazy sort would gain nothing. */
function isReadWhole({ next }: Stage): boolean {
  while (next && (next.shortcut === MAP || next.shortcut === FILTER)) next = next.next;
  return next?.shortcut === REDUCE || next?.step === pushItem;
}

/** Picks the first few items from their blocks with a tournament. After those, `sortRest` is faster. */
function smallestFirst(items: unknown[][], keys: unknown[][], order: CheckedOrder, sortRest: () => Source): Source {
  let lazyReads = items.length >> 3;
  if (lazyReads === 0) return sortRest();
  /** Where in each block its smallest key is. */
  const places: number[] = [];
  let rest: Source | undefined;

  function smallestOf(block: unknown[], number: number): unknown {
    let smallest = block.length > 0 ? block[0] : DONE;
    let place = 0;
    for (let at = 1; at < block.length; at++)
      if (order.compare(block[at], smallest) < 0) smallest = block[(place = at)];
    places[number] = place;
    return smallest;
  }

  const tournament = new Tournament(keys.map(smallestOf), order);
  return {
    read(waiter) {
      // Only a full sort checks a column of mixed kinds for cycles.
      if (lazyReads-- <= 0 || order.isMixed) {
        tournament.heads.length = 0;
        return (rest ??= sortRest()).read(waiter);
      }
      const number = tournament.smallest;
      const [item] = items[number].splice(places[number], 1);
      if (keys !== items) keys[number].splice(places[number], 1);
      tournament.replaceSmallest(smallestOf(keys[number], number));
      return item;
    },
  };
}
