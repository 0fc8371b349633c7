import { PENDING } from '../base/protocol';
import { noop, toPromise, type Callback } from '../base/values';
import type { Context, Waiter } from './task';

/** Lets a source poll a promise. A watch is reusable, and leaves no rejection unhandled. */
export class PromiseWatch {
  /** `start` was called, and `poll` has not yet collected the outcome. */
  isActive = false;
  /** The promise, until it settles. */
  inFlight: Promise<unknown> | undefined = undefined;
  private outcome: unknown = undefined;
  private hasFailed = false;
  private waiter: Waiter | undefined = undefined;
  /** The context that `start` was called in, if that is known. */
  private context: Context | undefined = undefined;

  /** Starts watching. Inside a read, pass the waiter: it is then resumed directly, without an extra microtask. */
  start(promise: unknown, waiter?: Waiter): typeof PENDING {
    this.waiter = waiter;
    this.context = waiter?.task.context;
    this.isActive = true;
    (this.inFlight = toPromise(promise)).then(this.settle, this.fail);
    return PENDING;
  }

  /** Returns the promise's value or throws its error. Until then, returns `PENDING` and will wake `waiter`. */
  poll(waiter: Waiter): unknown {
    if (this.inFlight !== undefined) {
      this.waiter = waiter;
      return PENDING;
    }
    const { outcome } = this;
    this.isActive = false;
    this.outcome = undefined;
    if (this.hasFailed) throw outcome;
    return outcome;
  }

  /** Calls `take` with the value that `poll` has not collected, now or when it arrives. */
  onUncollected(take: Callback | undefined): void {
    if (!take || !this.isActive || this.hasFailed) return;
    if (this.inFlight) this.inFlight.then(take).catch(noop);
    else take(this.outcome);
  }

  private readonly settle = (outcome: unknown): void => {
    this.outcome = outcome;
    this.inFlight = undefined;
    if (this.waiter !== undefined) this.waiter.resume(this.context);
  };

  private readonly fail = (error: unknown): void => {
    this.hasFailed = true;
    this.settle(error);
  };
}
