// Adapters that remember every item.
import { DONE, SKIP } from '../core/base/protocol';
import type { Source } from '../core/chain/source';
import type { Stage } from '../core/chain/stage';
import { addStep } from '../core/kit/build';

export function cycle(input: Stage): Stage {
  const items: unknown[] = [];
  let position = 0;
  return addStep(input, (value) => {
    items.push(value);
    return value;
  }).withFlush(() => ({ read: () => (items.length > 0 ? items[position++ % items.length] : DONE) }));
}

export function reverse(input: Stage): Stage {
  const items: unknown[] = [];
  return addStep(input, (value) => {
    items.push(value);
    return SKIP;
  }).withFlush(() => fromTheEnd(items));
}

/** Yields the items from last to first, and removes each from the array. */
export function fromTheEnd(items: unknown[]): Source {
  return { read: () => (items.length > 0 ? items.pop() : DONE) };
}
