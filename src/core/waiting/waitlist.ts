import type { Keeper } from '../base/leftover';
import { soon } from '../base/values';
import type { Context, Task, Waiter } from './task';

/** Those who were told `PENDING` by one trunk. Its sources get this as their waiter, so they need remember only one. */
export class Waitlist implements Waiter {
  /** During a pull, the task that is making it. */
  task: Task = undefined!;
  // There is rarely a second waiter, so the first needs no set.
  private first: Waiter | undefined = undefined;
  private others: Set<Waiter> | undefined = undefined;
  private nextOther: Iterator<Waiter> | undefined = undefined;
  /** The chain that all of them are pulling, unless they differ. */
  private commonChain: object | undefined = undefined;
  private refusals = 0;

  constructor(readonly keeper?: Keeper) {}

  add(waiter: Waiter, chain: object): void {
    if (this.first === undefined) {
      this.first = waiter;
      this.commonChain = chain;
      return;
    }
    this.refusals++;
    if (this.commonChain !== chain) this.commonChain = undefined;
    if (this.first !== waiter) (this.others ??= new Set()).add(waiter);
  }

  /** Waiters on one chain are woken one by one, until one is refused: then so would all the rest be. */
  wake(): void {
    do this.shift()?.wake();
    while (this.first !== undefined && this.commonChain === undefined);
    if (this.first === undefined) return;
    const { refusals } = this;
    soon(() => (this.refusals === refusals || this.commonChain === undefined) && this.wake());
  }

  resume(context: Context): void {
    // Running one of several at once would let it jump the queue.
    if (this.others !== undefined) return this.wake();
    const first = this.shift();
    if (first !== undefined) first.resume(context);
  }

  private shift(): Waiter | undefined {
    const { first, others } = this;
    if (others === undefined) {
      this.first = this.commonChain = undefined;
    } else {
      others.delete((this.first = (this.nextOther ??= others.values()).next().value));
      if (others.size === 0) this.others = this.nextOther = undefined;
    }
    return first;
  }
}

/** The waiter of a sync pull, which is never told to wait. */
export const NOBODY = new Waitlist();
