import type { Wake } from './source';
import type { Route } from './stage';
import { noop, soon } from './values';

/** What all the stages that grow from one source have in common. */
export class Trunk {
  /** Goes up whenever a stage changes where items come from, so that loops need check nothing else. */
  version = 0;
  /** The route that is being pulled right now. */
  running: Route | undefined = undefined;
  /** The one `wake` that this trunk's sources get. It wakes all who wait, in the order they came. */
  readonly wake: Wake;
  // There is rarely a second waiter, so the first needs no set.
  private firstWaiter: Wake | undefined = undefined;
  private otherWaiters: Set<Wake> | undefined = undefined;

  constructor(readonly isAsync: boolean) {
    this.wake = isAsync ? this.wakeAll.bind(this) : noop;
  }

  addWaiter(wake: Wake): void {
    this.firstWaiter ??= wake;
    if (this.firstWaiter !== wake) (this.otherWaiters ??= new Set()).add(wake);
  }

  /** Has the waiters ask again. Those that were closed do not come back, so none pile up on a silent source. */
  wakeSoon(): void {
    if (this.isAsync && (this.firstWaiter || this.running)) soon(this.wake);
  }

  private wakeAll(): void {
    const { firstWaiter, otherWaiters } = this;
    this.firstWaiter = this.otherWaiters = undefined;
    firstWaiter?.();
    otherWaiters?.forEach((wake) => wake());
  }
}
