import type { Wake } from './source';
import type { Stage } from './stage';
import { noop, soon } from './values';

/** What all the stages that grow from one source have in common. */
export class Trunk {
  /** Goes up whenever a stage changes where items come from, so that loops need check nothing else. */
  version = 0;
  /** The stage that the `next` links lead to: the one that is being pulled, or was last. */
  tail: Stage | undefined = undefined;
  isRunning = false;
  /** The depth of the stage at work. */
  cursor = 0;
  /** The stage that the tail's items are coming from. It need not be looked for while the version is `feederVersion`. */
  feeder: Stage | undefined = undefined;
  feederVersion = -1;
  /** Set by a loop that keeps positions in its own variables: writes them back, and ends that loop. */
  settle: (() => void) | undefined = undefined;
  /** Set by a reader that must hear of an abort at the root even while it is too busy to pull. */
  onAbort: ((reason: unknown) => void) | undefined = undefined;
  /** The one `wake` that this trunk's sources get. It wakes all who wait, in the order they came. */
  readonly wake: Wake;
  // There is rarely a second waiter, so the first needs no set.
  private firstWaiter: Wake | undefined = undefined;
  private otherWaiters: Set<Wake> | undefined = undefined;

  constructor(readonly isAsync: boolean) {
    this.wake = isAsync ? this.wakeAll.bind(this) : noop;
  }

  noteChange(): void {
    this.version++;
    this.settle?.();
  }

  /** Points each stage at the next on the way to `tail`. Following links is much faster than indexing a list. */
  link(tail: Stage): void {
    this.tail = tail;
    this.feederVersion = -1;
    tail.next = undefined;
    for (let stage = tail; stage.parent !== undefined; stage = stage.parent) stage.parent.next = stage;
  }

  /** Keeps a source that lives on from holding a finished consumer and its answer. */
  unlink(tail: Stage): void {
    if (this.tail !== tail) return;
    this.tail = this.feeder = undefined;
    for (let stage = tail.parent; stage !== undefined; stage = stage.parent) stage.next = undefined;
  }

  addWaiter(wake: Wake): void {
    this.firstWaiter ??= wake;
    if (this.firstWaiter !== wake) (this.otherWaiters ??= new Set()).add(wake);
  }

  /** Has the waiters ask again. Those that were closed do not come back, so none pile up on a silent source. */
  wakeSoon(): void {
    if (this.isAsync && (this.firstWaiter || this.isRunning)) soon(this.wake);
  }

  private wakeAll(): void {
    const { firstWaiter, otherWaiters } = this;
    this.firstWaiter = this.otherWaiters = undefined;
    firstWaiter?.();
    otherWaiters?.forEach((wake) => wake());
  }
}
