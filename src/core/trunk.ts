import type { Budget } from './budget';
import type { Stage } from './stage';
import type { Keeper } from './stop';
import type { Reader, Task, Waiter } from './task';

/**
 * What all the stages that grow from one source have in common. It is also the waiter that their sources are given,
 * so a source need remember only one, however many readers share it.
 */
export class Trunk implements Waiter {
  /** Goes up whenever a stage changes where items come from, so that loops need check nothing else. */
  version = 0;
  /** The stage that the `next` links lead to: the one that is being pulled, or was last. */
  tail: Stage | undefined = undefined;
  /** The stage whose source to read next, if that is known. Any change, or another tail, clears it. */
  feeder: Stage | undefined = undefined;
  /** A pull is in progress. */
  isRunning = false;
  /** During a pull, the depth of the stage whose source or callback is at work. */
  cursor = 0;
  /** During an async pull, the task that is making it. */
  task: Task = undefined!;
  /** Set while a generated loop keeps the cursor and counts in its own variables: stores them, and ends that loop. */
  writeBack: (() => void) | undefined = undefined;
  /** For generated loops: what they have chosen for the current tail, by the feeder's depth. */
  plans: unknown[] | undefined = undefined;
  /** Set if the chain has a timed source: its own, or one upstream or downstream. */
  budget: Budget | undefined = undefined;
  leftover: Keeper['leftover'] = undefined;
  // Those who were told `PENDING`. There is rarely a second, so the first needs no set.
  private firstWaiter: Waiter | undefined = undefined;
  private otherWaiters: Set<Waiter> | undefined = undefined;

  constructor(readonly isAsync: boolean) {}

  /** Ends a pull. A chain that lives on must not hold its last reader. */
  rest(): void {
    this.isRunning = false;
    this.task = undefined!;
  }

  noteChange(): void {
    this.version++;
    this.feeder = undefined;
    this.writeBack?.();
  }

  /** Points each stage at the next on the way to `tail`. Following links is much faster than indexing a list. */
  link(tail: Stage): void {
    this.tail = tail;
    this.feeder = this.plans = tail.next = undefined;
    for (let stage = tail; stage.parent !== undefined; stage = stage.parent) stage.parent.next = stage;
  }

  /** Keeps a source that lives on from holding a finished consumer and its answer. */
  unlink(tail: Stage): void {
    if (this.tail !== tail) return;
    this.tail = this.feeder = undefined;
    for (let stage = tail.parent; stage !== undefined; stage = stage.parent) stage.next = undefined;
  }

  addWaiter(waiter: Waiter): void {
    this.firstWaiter ??= waiter;
    if (this.firstWaiter !== waiter) (this.otherWaiters ??= new Set()).add(waiter);
  }

  willWake(waiter: Waiter): boolean {
    return this.firstWaiter === waiter;
  }

  /** Waiters are woken in the order they came, and forgotten. So those that were closed do not pile up. */
  wake(): void {
    const { firstWaiter, otherWaiters } = this;
    this.firstWaiter = this.otherWaiters = undefined;
    firstWaiter?.wake();
    if (otherWaiters !== undefined) for (const waiter of otherWaiters) waiter.wake();
  }

  resume(reader: Reader): void {
    // Running one reader at once would let it jump the queue.
    if (this.otherWaiters !== undefined) return this.wake();
    const { firstWaiter } = this;
    this.firstWaiter = undefined;
    firstWaiter?.resume(reader);
  }
}

/** The waiter of a sync pull, which is never told to wait. */
export const NOBODY: Waiter = new Trunk(false);
