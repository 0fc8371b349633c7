// Several readers of one chain, each at its own position.
import { isItem, PENDING } from '../core/base/protocol';
import { thrower, type Failure } from '../core/base/values';
import type { Source } from '../core/chain/source';
import { root, type Stage } from '../core/chain/stage';
import type { Stop } from '../core/chain/stop';
import { close } from '../core/closing/close';
import { checkLimit, checkNumber, checkOptions } from '../core/kit/checks';
import { pull } from '../core/loop/pull';
import type { Waiter } from '../core/waiting/task';
import type { TeeOptions } from '../types';

/** Links point forward only, so the garbage collector frees whatever the slowest copy has passed. */
interface Link {
  index: number;
  /** How many open copies will read this one next. */
  readers: number;
  value?: unknown;
  /** Absent from the last link, which is waiting for its value. */
  next?: Link;
  /** The input failed here. */
  fail?: Failure;
}

/** What the copies have in common. */
class Shared {
  /** The copies that are waiting at the last link. */
  readonly waiting = new Set<Waiter>();

  /** `slowest` is tracked only with a capacity, so that otherwise a copy that was dropped unclosed retains no item. */
  constructor(
    readonly input: Stage,
    private readonly capacity = Infinity,
    private slowest?: Link,
  ) {}

  /** Pulls an item into the last link. Returns a sentinel if there is none. */
  extend(last: Link, waiter: Waiter): unknown {
    try {
      const value =
        this.slowest && last.index - this.slowest.index >= this.capacity ? PENDING : pull(this.input, waiter);
      if (value === PENDING) this.waiting.add(waiter);
      if (!isItem(value)) return value;
      last.value = value;
      last.next = { index: last.index + 1, readers: 0 };
    } catch (error) {
      last.fail = thrower(error);
    }
    this.#wakeAll();
    return last.fail?.();
  }

  leave(link: Link): void {
    if (--link.readers > 0 || link !== this.slowest) return;
    while (this.slowest.readers === 0 && this.slowest.next) this.slowest = this.slowest.next;
    this.#wakeAll();
  }

  #wakeAll(): void {
    if (this.waiting.size === 0) return;
    for (const waiter of this.waiting) waiter.wake();
    this.waiting.clear();
  }
}

class Copy implements Source {
  readonly borrowed: Stage;
  private waiter: Waiter | undefined = undefined;

  constructor(
    private readonly shared: Shared,
    private link: Link,
    readonly release?: (stop: Stop) => unknown,
  ) {
    this.borrowed = shared.input;
  }

  read(waiter: Waiter): unknown {
    const { link, shared } = this;
    link.fail?.();
    const sentinel = link.next ? undefined : shared.extend(link, (this.waiter = waiter));
    if (!link.next) return sentinel;
    (this.link = link.next).readers++;
    shared.leave(link);
    return link.value;
  }

  halt(): void {
    this.borrowed.state.waitlist.forget(this.waiter!);
    this.shared.waiting.delete(this.waiter!);
    this.shared.leave(this.link);
  }
}

export function tee(input: Stage, n = 2, options: TeeOptions = {}): Stage[] {
  checkNumber(input, 'tee', 'an integer of 1 or more', n, (count) => Number.isInteger(count) && count >= 1);
  checkOptions(input, 'tee', options);
  const { capacity = Infinity } = options;
  checkLimit(input, 'tee', 'capacity', capacity);
  let open = n;
  const release = (stop: Stop): unknown => --open === 0 && close([input], stop);
  // No closure may capture the first link, or it would retain every item.
  const first: Link = { index: 0, readers: n };
  const shared = new Shared(input, capacity, capacity === Infinity ? undefined : first);
  const copies: Stage[] = [];
  while (copies.length < n) copies.push(root(new Copy(shared, first, release), input.isAsync));
  return copies;
}

/** Returns a function that starts a pass. No pass closes the input, since a later one may need more items. */
export function cache(input: Stage): () => Stage {
  const [shared, first] = [new Shared(input), { index: 0, readers: Infinity }];
  return () => root(new Copy(shared, first), input.isAsync);
}
