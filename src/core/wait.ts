import { PENDING } from './source';
import type { Stop } from './stop';
import type { Reader, Waiter } from './task';
import { noop } from './values';

/** Turns a promise into something to poll. It can be used again, and no rejection goes unhandled. */
export class Wait {
  /** A promise was given, and its outcome has not been collected. */
  isActive = false;
  /** `PENDING` until the promise settles. */
  outcome: unknown = PENDING;
  /** The promise, until it settles. */
  promise: Promise<unknown> | undefined = undefined;
  private hasFailed = false;
  private waiter: Waiter | undefined = undefined;
  /** The reader in whose context the promise is being watched, if any. */
  private watcher: Reader | undefined = undefined;

  /** Starts watching, from within a read. */
  start(promise: unknown, waiter: Waiter): typeof PENDING {
    this.waiter = waiter;
    this.watcher = waiter.task.reader;
    this.watch(promise);
    return PENDING;
  }

  /** Starts watching, from anywhere. */
  watch(promise: unknown): this {
    this.isActive = true;
    (this.promise = Promise.resolve(promise)).then(this.settle, this.fail);
    return this;
  }

  /** Gives the promise's value, throws its error, or answers `PENDING`. */
  poll(waiter: Waiter): unknown {
    const { outcome } = this;
    if (outcome === PENDING) {
      this.waiter = waiter;
      return PENDING;
    }
    this.isActive = false;
    this.outcome = PENDING;
    if (this.hasFailed) throw outcome;
    return outcome;
  }

  /** A stop does not wait for a read in flight, and nobody wants its outcome. */
  leaveTo(stop: Stop): void {
    if (this.promise) stop.leave(this.promise.catch(noop));
  }

  private readonly settle = (outcome: unknown): void => {
    this.outcome = outcome;
    this.promise = undefined;
    if (this.watcher === undefined) this.waiter?.wake();
    else this.waiter!.resume(this.watcher);
  };

  private readonly fail = (error: unknown): void => {
    this.hasFailed = true;
    this.settle(error);
  };
}
