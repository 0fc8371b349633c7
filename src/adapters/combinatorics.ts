// Tuples in the order of Python's itertools. Each reads an item only when a tuple needs it.
import { DONE, PENDING, SKIP } from '../core/base/protocol';
import { root, type Stage } from '../core/chain/stage';
import { checkLimit } from '../core/kit/checks';
import { pull } from '../core/loop/pull';
import type { Waiter } from '../core/waiting/task';
import { openAll } from '../sources/open';

interface Wheel {
  items: unknown[];
  position: number;
}

/** Works as an odometer does, with a wheel for each input. The first goes round only once, so it remembers nothing. */
export function product(input: Stage, others: unknown[]): Stage {
  const inputs = openAll(input, 'product', others);
  const wheels = inputs.map((): Wheel => ({ items: [], position: 0 }));
  const tuple: unknown[] = [];
  /** The wheel to turn next. */
  let at = 0;

  function read(waiter: Waiter): unknown {
    while (at < wheels.length) {
      const wheel = wheels[at];
      const isNew = wheel.position >= wheel.items.length;
      const value = isNew ? pull(inputs[at], waiter) : wheel.items[wheel.position];
      if (value === PENDING) return PENDING;
      if (value === DONE) {
        if (wheel.items.length === 0) return DONE;
        wheel.position = 0;
        at--;
      } else {
        if (isNew && at > 0) wheel.items.push(value);
        wheel.position++;
        tuple[at++] = value;
      }
    }
    at--;
    return tuple.slice();
  }
  return root({ inputs, read }, input.isAsync);
}

export function combinations(input: Stage, k: number): Stage {
  checkLimit(input, 'combinations', 'k', k, 0);
  return selections(input, k, false);
}

export function permutations(input: Stage, k: number | undefined): Stage {
  if (k !== undefined) checkLimit(input, 'permutations', 'k', k, 0);
  return selections(input, k, true);
}

/** Searches depth first for each way to choose `size` positions, or all of them: in any order, or only ascending. */
function selections(input: Stage, size: number | undefined, isAnyOrder: boolean): Stage {
  const items: unknown[] = [];
  let isSpent = false;
  const chosen: number[] = [];
  const isChosen: boolean[] = [];
  /** The position to try next. */
  let candidate = 0;
  let isFinished = false;

  function backtrack(): void {
    isFinished = chosen.length === 0;
    if (isFinished) return;
    candidate = chosen.pop()!;
    isChosen[candidate++] = false;
  }

  function readItem(waiter: Waiter): unknown {
    const value = pull(input, waiter);
    if (value === PENDING) return PENDING;
    isSpent = value === DONE;
    if (isSpent) isFinished = (size ??= items.length) > items.length;
    else items.push(value);
    return SKIP;
  }

  function read(waiter: Waiter): unknown {
    while (!isFinished) {
      if (chosen.length === size) {
        const tuple = chosen.map((position) => items[position]);
        backtrack();
        return tuple;
      }
      if (size === undefined || (candidate === items.length && !isSpent)) return readItem(waiter);

      // Ascending positions must leave room for the rest, or the search would meet exponentially many dead ends.
      const needed = isSpent && !isAnyOrder ? size - chosen.length : 1;
      if (candidate + needed > items.length) {
        backtrack();
      } else if (isChosen[candidate]) {
        candidate++;
      } else {
        chosen.push(candidate);
        isChosen[candidate] = true;
        candidate = isAnyOrder ? 0 : candidate + 1;
      }
    }
    return DONE;
  }
  return root({ inputs: [input], read }, input.isAsync);
}
