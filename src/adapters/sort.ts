import { pushItem } from '../consumers/collect';
import { DONE, SKIP } from '../core/base/protocol';
import type { Callback } from '../core/base/values';
import type { Source } from '../core/chain/source';
import { FILTER, MAP, REDUCE, type Stage } from '../core/chain/stage';
import { addStep } from '../core/kit/build';
import { checkChoice, checkLimit, checkOptions } from '../core/kit/checks';
import type { SortByOptions, SortOptions } from '../types';
import { toCompare } from '../collections/comparator';
import { dropKey, withKeys, withoutKeys, type Keyed } from './keyed';
import { ascending, descending, type Compare } from '../collections/order';
import { fromTheEnd } from './replay';
import { take } from './slice';
import { Tournament } from '../collections/tournament';

export function sort(input: Stage, comparator: Callback = ascending, options: SortOptions = {}): Stage {
  const compare = toCompare(input, 'sort', comparator);
  return addSort(input, limitOf(input, 'sort', options), compare, comparator as Compare);
}

export function sortBy(input: Stage, key: Callback, options: SortByOptions = {}): Stage {
  const limit = limitOf(input, 'sortBy', options);
  const { descending: isDescending = false } = options;
  checkChoice(input, 'sortBy', 'descending', isDescending, [true, false]);
  const order = isDescending ? descending : ascending;
  const compare: Compare = (a, b) => order((a as Keyed).key, (b as Keyed).key);
  return withoutKeys(addSort(withKeys(input, 'sortBy', key), limit, compare, compare));
}

function limitOf(input: Stage, method: string, options: SortOptions): number {
  checkOptions(input, method, options);
  const { limit = Infinity } = options;
  checkLimit(input, method, 'limit', limit, 0);
  return limit;
}

/** Gathers up to twice `limit` items, and then cuts them back to the first `limit` in order. */
function addTop(input: Stage, limit: number, compare: Compare): Stage {
  if (limit === 0) return take(input, 0);
  const items: unknown[] = [];
  let hasCut = false;

  function cut(): unknown[] {
    items.sort(compare).splice(limit);
    hasCut = true;
    return items;
  }

  return addStep(input, (value) => {
    // An item that only ties with the last one kept came later, and so loses.
    const isOut = hasCut && !(compare(value, items[limit - 1]) < 0);
    if (!isOut && items.push(value) === 2 * limit) cut();
    return SKIP;
  }).withFlush(() => fromTheEnd(cut().reverse()));
}

/** Items are kept in small blocks, and a block is sorted only when its smallest item is due. */
const BLOCK_SIZE = 32;

/** `bare` is `compare` without its guards, which would slow the engine's sort. That sets `undefined` aside itself. */
function addSort(input: Stage, limit: number, compare: Compare, bare: Compare): Stage {
  if (limit < Infinity) return addTop(input, limit, compare);
  const blocks: unknown[][] = [];
  let block: unknown[] = [];
  let size = BLOCK_SIZE;

  function sortAll(): unknown[] {
    const items: unknown[] = [];
    for (const part of blocks.splice(0)) items.push(...part);
    items.sort(bare);
    // The guards refuse a comparator that gives promises, which the engine takes for ties.
    if (items.length > 1) compare(items[0], items[1]);
    return items;
  }

  const stage = addStep(input, (value) => {
    if (size === BLOCK_SIZE) {
      blocks.push((block = new Array(BLOCK_SIZE)));
      size = 0;
    }
    block[size++] = value;
    return SKIP;
  });
  return stage.withFlush(() => {
    block.length = size;
    block = [];
    const inOrder = (): Source => fromTheEnd(sortAll().reverse());
    // `toArray` would only copy the items one by one.
    if (stage.next?.step === pushItem) stage.next.answer = sortAll();
    else return isReadWhole(stage) ? inOrder() : smallestFirst(blocks, compare, inOrder);
  });
}

/** Whether the reader that is pulling is sure to take every item, so that being lazy would be wasted on it. */
function isReadWhole({ next }: Stage): boolean {
  while (next && (next.shortcut === MAP || next.shortcut === FILTER || next.step === dropKey)) next = next.next;
  return next?.shortcut === REDUCE || next?.step === pushItem;
}

/** Takes the first items out of `blocks` by a tournament. A reader who wants more is served faster by `sortRest`. */
function smallestFirst(blocks: unknown[][], compare: Compare, sortRest: () => Source): Source {
  let lazyReads = blocks.length >> 2;
  const heads: unknown[] = [];
  for (const items of blocks) heads.push(smallestOf(items, compare));
  const tournament = new Tournament(heads, compare);
  const isSorted: boolean[] = [];
  let rest: Source | undefined;

  return {
    read(waiter) {
      if (lazyReads-- <= 0) {
        if (!rest) heads.length = 0;
        return (rest ??= sortRest()).read(waiter);
      }
      const at = tournament.smallest;
      const items = blocks[at];
      if (!isSorted[at]) items.sort(compare);
      isSorted[at] = true;
      const item = items.shift();
      tournament.replaceSmallest(items.length > 0 ? items[0] : DONE);
      return item;
    },
  };
}

function smallestOf(items: unknown[], compare: Compare): unknown {
  let smallest = items[0];
  for (let at = 1; at < items.length; at++) if (compare(items[at], smallest) < 0) smallest = items[at];
  return smallest;
}
