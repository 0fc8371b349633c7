import { PENDING, type Wake } from './source';
import { noop } from './values';

/** Turns a promise into something to poll. It can be used again, and no rejection goes unhandled. */
export class Wait {
  /** A promise was given, and its outcome has not been collected. */
  isActive = false;
  /** `PENDING` until the promise settles. */
  outcome: unknown = PENDING;
  #hasFailed = false;
  #wake: Wake = noop;

  start(promise: unknown, wake: Wake = noop): typeof PENDING {
    this.isActive = true;
    this.#wake = wake;
    Promise.resolve(promise).then(this.#settle, this.#fail);
    return PENDING;
  }

  /** Gives the promise's value, throws its error, or answers `PENDING`. */
  poll(wake: Wake): unknown {
    const { outcome } = this;
    if (outcome === PENDING) {
      this.#wake = wake;
      return PENDING;
    }
    this.isActive = false;
    this.outcome = PENDING;
    if (this.#hasFailed) throw outcome;
    return outcome;
  }

  readonly #settle = (outcome: unknown): void => {
    this.outcome = outcome;
    this.#wake();
  };

  readonly #fail = (error: unknown): void => {
    this.#hasFailed = true;
    this.#settle(error);
  };
}

export function waitFor(promise: unknown): Wait {
  const wait = new Wait();
  wait.start(promise);
  return wait;
}
