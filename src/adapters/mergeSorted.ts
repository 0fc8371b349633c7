import { reject } from '../core/checks';
import { Heap } from '../core/heap';
import { pull } from '../core/pull';
import { PENDING, SKIP } from '../core/source';
import { root, type Stage } from '../core/stage';
import type { Waiter } from '../core/task';
import type { Callback } from '../core/values';
import { openAll } from '../sources/open';
import { toCompare } from './comparator';
import { ascending } from './order';

export function mergeSorted(input: Stage, others: readonly unknown[], comparator: Callback | undefined): Stage {
  if (!Array.isArray(others)) reject(input, TypeError, 'mergeSorted', 'an array of sources', others);
  const inputs = openAll(input, 'mergeSorted', others);
  const merged = root({ inputs, read }, input.isAsync);
  const compare = comparator === undefined ? ascending : toCompare(merged, 'mergeSorted', comparator);

  /** The next item of each input. */
  const heads: unknown[] = [];
  let heap: Heap | undefined;

  function read(waiter: Waiter): unknown {
    // The first read fills every head. Each later one refills the head that was given last.
    const at = heap ? heap.smallest : heads.length;
    const value = pull(inputs[at], waiter);
    if (value === PENDING) return PENDING;
    heads[at] = value;

    if (heads.length < inputs.length) return SKIP;
    if (heap) heap.sink(0);
    else heap = new Heap(heads, compare);
    return heads[heap.smallest];
  }
  return merged;
}
