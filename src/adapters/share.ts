// Several readers of one chain, each at its own position.
import { checkLimit, checkNumber, checkOptions } from '../core/checks';
import { close } from '../core/close';
import { pull } from '../core/pull';
import { isItem, PENDING, type Source } from '../core/source';
import { root, type Stage } from '../core/stage';
import type { Stop } from '../core/stop';
import type { Waiter } from '../core/task';
import { thrower } from '../core/values';
import type { TeeOptions } from '../types';

/** Links point forward only, so the garbage collector frees whatever the slowest copy has passed. */
interface Link {
  value?: unknown;
  /** Absent from the last link, which is waiting for its value. */
  next?: Link;
  /** The input failed here. */
  fail?: () => never;
}

class Copy implements Source {
  constructor(
    readonly borrowed: Stage,
    private link: Link,
    readonly release?: (stop: Stop) => unknown,
  ) {}

  read(waiter: Waiter): unknown {
    const { link } = this;
    link.fail?.();
    if (!link.next) {
      try {
        const value = pull(this.borrowed, waiter);
        if (!isItem(value)) return value;
        link.value = value;
        link.next = {};
      } catch (error) {
        link.fail = thrower(error);
        throw error;
      }
    }
    this.link = link.next;
    return link.value;
  }
}

export function tee(input: Stage, n = 2, options: TeeOptions = {}): Stage[] {
  checkNumber(input, 'tee', 'an integer of 1 or more', n, (count) => Number.isInteger(count) && count >= 1);
  checkOptions(input, 'tee', options);
  const { capacity = Infinity } = options;
  checkLimit(input, 'tee', 'capacity', capacity);
  let open = n;
  const release = (stop: Stop): unknown => --open === 0 && close([input], stop);
  // No closure may see the first link, or it would hold every item.
  const copies: Stage[] = [];
  for (const first = {}; copies.length < n;) copies.push(root(new Copy(input, first, release), input.isAsync));
  return capacity === Infinity ? copies : keepTogether(copies, capacity);
}

/** Makes each chain wait while it is `capacity` items ahead of the slowest. */
function keepTogether(chains: Stage[], capacity: number): Stage[] {
  const positions = chains.map(() => 0);
  const waiters = new Set<Waiter>();

  function move(at: number, position: number): void {
    positions[at] = position;
    for (const waiter of waiters) waiter.wake();
    waiters.clear();
  }

  function read(at: number, waiter: Waiter): unknown {
    if (positions.some((other) => positions[at] - other >= capacity)) {
      waiters.add(waiter);
      return PENDING;
    }
    const value = pull(chains[at], waiter);
    if (isItem(value)) move(at, positions[at] + 1);
    return value;
  }

  return chains.map((chain, at) =>
    root({ inputs: [chain], read: (waiter) => read(at, waiter), halt: () => move(at, Infinity) }, true),
  );
}

/** Gives a function that starts a pass. A later pass may need more, so none closes the input. */
export function cache(input: Stage): () => Stage {
  const first = {};
  return () => root(new Copy(input, first), input.isAsync);
}
