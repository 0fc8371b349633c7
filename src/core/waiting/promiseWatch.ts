import { PENDING } from '../base/protocol';
import { noop, toPromise, type Callback } from '../base/values';
import type { Context, Waiter } from './task';

/** Turns a promise into something to poll. It can be used again, and no rejection goes unhandled. */
export class PromiseWatch {
  /** A promise was given, and its outcome has not been collected. */
  isActive = false;
  /** The promise, until it settles. */
  inFlight: Promise<unknown> | undefined = undefined;
  private outcome: unknown = undefined;
  private hasFailed = false;
  private waiter: Waiter | undefined = undefined;
  /** Where the promise is being watched, if that is known. */
  private context: Context | undefined = undefined;

  /** Starts watching. A read passes its waiter, which can then go on with no detour. */
  start(promise: unknown, waiter?: Waiter): typeof PENDING {
    this.waiter = waiter;
    this.context = waiter?.task.context;
    this.isActive = true;
    (this.inFlight = toPromise(promise)).then(this.settle, this.fail);
    return PENDING;
  }

  /** Gives the promise's value, throws its error, or answers `PENDING`. */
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

  /** Calls `take` with the value that nobody has collected, now or when it comes. */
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
