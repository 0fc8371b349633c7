import type { CleanupOwner } from '../base/cleanup';
import type { Budget } from '../waiting/budget';
import { NO_WAITER, Waitlist } from '../waiting/waitlist';
import type { Stage } from './stage';

/** The state shared by all the stages that are built on one source. */
export class ChainState implements CleanupOwner {
  /** Increases whenever a stage changes where items come from, so that a loop needs to check nothing else. */
  version = 0;
  /** The stage that the `next` links lead to: the one that is being pulled, or was last. */
  tail: Stage | undefined = undefined;
  /** The stage whose source to read next, if that is known. Any change, or a new tail, clears it. */
  supplier: Stage | undefined = undefined;
  /** A pull is in progress. */
  isRunning = false;
  /** During a pull, the depth of the stage whose source or callback is running. */
  cursor = 0;
  /** Set while a generated loop keeps the cursor and counts in local variables. It stores them, and ends that loop. */
  writeBack: (() => void) | undefined = undefined;
  /** The plans of generated loops for the current tail, indexed by the supplier's depth. */
  plans: unknown[] | undefined = undefined;
  /** Set if the chain has a timed source: its own, or one upstream or downstream. */
  budget: Budget | undefined = undefined;
  cleanup: CleanupOwner['cleanup'] = undefined;
  readonly waitlist: Waitlist;

  constructor(readonly isAsync: boolean) {
    this.waitlist = isAsync ? new Waitlist(this) : NO_WAITER;
  }

  /** Also drops the pulling task, so that a long-lived chain does not retain its last reader. */
  endPull(): void {
    this.isRunning = false;
    this.waitlist.task = undefined!;
  }

  noteChange(): void {
    this.version++;
    this.supplier = undefined;
    if (this.writeBack !== undefined) this.writeBack();
  }

  /** Points each stage at the next on the way to `tail`. Following links is much faster than indexing a list. */
  link(tail: Stage): void {
    this.tail = tail;
    this.supplier = this.plans = tail.next = undefined;
    for (let stage = tail; stage.parent !== undefined; stage = stage.parent) stage.parent.next = stage;
  }

  /** Keeps a long-lived source from retaining a finished consumer and its result. */
  unlink(tail: Stage): void {
    if (this.tail !== tail) return;
    this.tail = this.supplier = undefined;
    for (let stage = tail.parent; stage !== undefined; stage = stage.parent) stage.next = undefined;
  }
}
