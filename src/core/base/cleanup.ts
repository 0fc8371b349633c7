import { noop, type Failure } from './values';

/** Holds the clean-up that stops have left running. That is handed down the chain, to an `awaitClose` if there is one. */
export interface CleanupOwner {
  cleanup: PendingCleanup | undefined;
}

/** Counts such clean-up. It holds none of it, so one that never ends costs no memory. */
export class PendingCleanup {
  /** How much of it a patient stop left. */
  running = 0;
  /** How much of it `timeout` or `abortOn` left. Only a wait that has a time limit covers this. */
  abandoned = 0;
  failure: Failure | void = undefined;
  #onChange = noop;
  /** The one that has taken over its count. */
  mergedInto: PendingCleanup | undefined;

  constructor(work: Promise<Failure | void>, isAbandoned = false) {
    const count = (n: number, failure?: Failure | void): void =>
      isAbandoned ? this.add(0, n, failure) : this.add(n, 0, failure);
    count(1);
    void work.then((failure) => count(-1, failure));
  }

  /** For its one cleanupOwner. */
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
