import { addKey, addStep } from '../core/build';
import { checkChoice, checkOptions } from '../core/checks';
import { Heap } from '../core/heap';
import { DONE, SKIP, type Source } from '../core/source';
import type { Stage } from '../core/stage';
import type { Callback } from '../core/values';
import type { SortByOptions } from '../types';
import { ascending, descending, toCompare, type Compare } from './order';

interface Keyed {
  value: unknown;
  key: unknown;
}

export function sort(input: Stage, comparator: Callback | undefined): Stage {
  return addSort(input, toCompare(input, 'sort', comparator));
}

export function sortBy(input: Stage, key: Callback, options: SortByOptions = {}): Stage {
  checkOptions(input, 'sortBy', options);
  const { descending: isDescending = false } = options;
  checkChoice(input, 'sortBy', 'descending', isDescending, [true, false]);
  const compare = isDescending ? descending : ascending;
  const keyed = addKey(input, 'sortBy', key, (value, id): Keyed => ({ value, key: id }));
  const sorted = addSort(keyed, (a, b) => compare((a as Keyed).key, (b as Keyed).key));
  return addStep(sorted, (item) => (item as Keyed).value);
}

/** Items are kept in small blocks, and a block is sorted only when its smallest item is due. */
const BLOCK_SIZE = 32;

interface Block {
  items: unknown[];
  smallest: unknown;
  isSorted: boolean;
  /** Ties between blocks go by this, which keeps the sort stable. */
  position: number;
}

function addSort(input: Stage, compare: Compare): Stage {
  const blocks: Block[] = [];
  let items: unknown[] = [];
  let size = BLOCK_SIZE;
  return addStep(input, (value) => {
    if (size === BLOCK_SIZE) {
      blocks.push({
        items: (items = new Array(BLOCK_SIZE)),
        smallest: value,
        isSorted: false,
        position: blocks.length,
      });
      size = 0;
    }
    items[size++] = value;
    return SKIP;
  }).withFlush(() => {
    items.length = size;
    return inOrder(blocks, compare);
  });
}

function inOrder(blocks: Block[], compare: Compare): Source {
  for (const block of blocks) block.smallest = smallestOf(block.items, compare);
  const heap = new Heap([...blocks], (a, b) => compare(a.smallest, b.smallest) || a.position - b.position);
  // A reader who wants more than a few items is served faster by the engine's sort.
  let heapReads = blocks.length >> 2;
  /** What the engine has sorted, largest first. Popping it lets go of each item. */
  let rest: unknown[] | undefined;

  function takeFromHeap(): unknown {
    const block = heap.entries[0];
    if (!block.isSorted) block.items.sort(compare);
    block.isSorted = true;
    const item = block.items.shift();
    block.smallest = block.items[0];
    if (block.items.length > 0) heap.sink(0);
    else heap.pop();
    return item;
  }

  function sortRest(): unknown[] {
    const items: unknown[] = [];
    for (const block of blocks) items.push(...block.items);
    blocks.length = heap.entries.length = 0;
    return items.sort(compare).reverse();
  }

  return {
    read() {
      if (heapReads-- > 0) return takeFromHeap();
      rest ??= sortRest();
      return rest.length > 0 ? rest.pop() : DONE;
    },
  };
}

function smallestOf(items: unknown[], compare: Compare): unknown {
  let smallest = items[0];
  for (let at = 1; at < items.length; at++) if (compare(items[at], smallest) < 0) smallest = items[at];
  return smallest;
}
