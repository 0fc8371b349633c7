import { addKey, addStep } from '../core/build';
import { checkChoice, checkOptions } from '../core/checks';
import { Heap } from '../core/heap';
import { DONE, SKIP, type Source } from '../core/source';
import type { Stage } from '../core/stage';
import type { Callback } from '../core/values';
import type { SortByOptions } from '../types';
import { ascending, descending, toCompare, type Compare } from './order';

export function sort(input: Stage, comparator: Callback | undefined): Stage {
  const compare = toCompare(input, 'sort', comparator);
  const items: unknown[] = [];
  return addStep(input, (value) => {
    items.push(value);
    return SKIP;
  }).withFlush(() => inOrder(items, items, compare));
}

export function sortBy(input: Stage, key: Callback, options: SortByOptions = {}): Stage {
  checkOptions(input, 'sortBy', options);
  const { descending: isDescending = false } = options;
  checkChoice(input, 'sortBy', 'descending', isDescending, [true, false]);
  const items: unknown[] = [];
  const keys: unknown[] = [];
  return addKey(input, 'sortBy', key, (value, id) => {
    items.push(value);
    keys.push(id);
    return SKIP;
  }).withFlush(() => inOrder(items, keys, isDescending ? descending : ascending));
}

/** The share of the items that come off a heap. A reader who wants more is served faster by the engine's sort. */
const HEAP_SHARE = 1 / 32;

function inOrder(items: unknown[], keys: unknown[], compareKeys: Compare): Source {
  // Ties go by position, which makes the heap stable.
  const compare = (a: number, b: number): number => compareKeys(keys[a], keys[b]) || a - b;
  const heap = new Heap(
    items.map((_, position) => position),
    compare,
  );
  const positions = heap.entries;
  let heapReads = Math.ceil(items.length * HEAP_SHARE);
  return {
    read() {
      if (positions.length === 0) return DONE;
      if (heapReads === 0) positions.sort(compare).reverse();
      const position = heapReads-- > 0 ? heap.pop() : positions.pop()!;
      const item = items[position];
      // This lets go of the item, and unlike `undefined` leaves an array of numbers in its compact form.
      items[position] = keys[position] = 0;
      return item;
    },
  };
}
