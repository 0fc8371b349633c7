import type { CleanupOwner } from '../base/cleanup';
import { soon } from '../base/values';
import type { Context, Task, Waiter } from './task';

/**
 * The waiters that got `PENDING` from one `ChainState`. Its sources get the list as their waiter, so they store only
 * one.
 */
export class Waitlist implements Waiter {
  /** During a pull, the task that is making it. */
  task: Task = undefined!;
  // There is rarely a second waiter, so the first needs no set.
  private first: Waiter | undefined = undefined;
  private others: Set<Waiter> | undefined = undefined;
  private nextOther: Iterator<Waiter> | undefined = undefined;
  /** The chain that all of them are pulling, unless they differ. */
  private commonChain: object | undefined = undefined;
  private addCount = 0;

  constructor(readonly cleanupOwner?: CleanupOwner) {}

  add(waiter: Waiter, chain: object): void {
    this.addCount++;
    if (this.first === undefined) {
      this.first = waiter;
      this.commonChain = chain;
      return;
    }
    if (this.commonChain !== chain) this.commonChain = undefined;
    if (this.first !== waiter) (this.others ??= new Set()).add(waiter);
  }

  /** Removes a closed reader, so that a long-lived chain does not retain it. */
  forget(waiter: Waiter): void {
    if (this.first === waiter) this.shift();
    else if (this.others?.delete(waiter) && this.others.size === 0) this.others = this.nextOther = undefined;
  }

  /**
   * Waiters on the same chain are woken one by one. If the first gets `PENDING` again, it keeps its place and the
   * waking stops, since the others would get `PENDING` too.
   */
  wake(): void {
    while (this.first !== undefined && (this.others === undefined || this.commonChain === undefined))
      this.shift()!.wake();
    const { first, addCount } = this;
    if (first === undefined) return;
    first.wake();
    soon(() => {
      if (this.addCount === addCount) this.forget(first);
      if (this.addCount === addCount || this.commonChain === undefined) this.wake();
    });
  }

  resume(context: Context | undefined): void {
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

/** The waiter of a sync pull, which never gets `PENDING`. */
export const NO_WAITER = new Waitlist();
