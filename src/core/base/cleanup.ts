import { noop, type Failure } from './values';

/**
 * Holds the clean-up that stops have left running. It is transferred downstream, to an `awaitClose` if there is one.
 */
export interface CleanupOwner {
  cleanup: PendingCleanup | undefined;
}

/** Counts running clean-up. It holds no promises, so clean-up that never ends costs no memory. */
export class PendingCleanup {
  /** How many operations an `'exit'` or `'error'` stop left running. */
  running = 0;
  /** How many operations `timeout` or `abortOn` left running. Only a wait with a time limit includes them. */
  abandoned = 0;
  failure: Failure | void = undefined;
  #onChange = noop;
  /** After a transfer, the counter that receives this one's updates. */
  mergedInto: PendingCleanup | undefined;

  constructor(work: Promise<Failure | void>, isAbandoned = false) {
    const count = (n: number, failure?: Failure | void): void =>
      isAbandoned ? this.add(0, n, failure) : this.add(n, 0, failure);
    count(1);
    void work.then((failure) => count(-1, failure));
  }

  /** Resolves when the count reaches zero. Only the owner may call this, since a second call replaces the first. */
  ended(includesAbandoned = false): Promise<void> {
    return new Promise((resolve) => {
      this.#onChange = () => this.running > 0 || (includesAbandoned && this.abandoned > 0) || resolve();
      this.#onChange();
    });
  }

  add(running: number, abandoned: number, failure: Failure | void): void {
    if (this.mergedInto) return this.mergedInto.add(running, abandoned, failure);
    this.failure ??= failure;
    this.running += running;
    this.abandoned += abandoned;
    this.#onChange();
  }
}

export function transferCleanup(from: CleanupOwner, to: CleanupOwner | undefined): void {
  const { cleanup } = from;
  from.cleanup = undefined;
  if (!cleanup || !to || (to.cleanup ??= cleanup) === cleanup) return;
  to.cleanup.add(cleanup.running, cleanup.abandoned, cleanup.failure);
  cleanup.mergedInto = to.cleanup;
}
