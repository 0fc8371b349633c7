import { noop, type Failure } from './values';

/** Holds the clean-up that stops have left running. That is handed down the chain, to an `awaitClose` if there is one. */
export interface Keeper {
  leftover: Leftover | undefined;
}

/** Counts such clean-up. It holds none of it, so one that never ends costs no memory. */
export class Leftover {
  /** How much of it a patient stop left. */
  running = 0;
  /** How much of it `timeout` or `abortOn` left. Only a wait that has a time limit covers this. */
  abandoned = 0;
  failure: Failure | void = undefined;
  #onChange = noop;
  /** The one that has taken over its count. */
  heir: Leftover | undefined;

  constructor(work: Promise<Failure | void>, isAbandoned = false) {
    const count = (n: number, failure?: Failure | void): void =>
      isAbandoned ? this.add(0, n, failure) : this.add(n, 0, failure);
    count(1);
    void work.then((failure) => count(-1, failure));
  }

  /** For its one keeper. */
  ended(includesAbandoned = false): Promise<void> {
    return new Promise((resolve) => {
      this.#onChange = () => this.running > 0 || (includesAbandoned && this.abandoned > 0) || resolve();
      this.#onChange();
    });
  }

  add(running: number, abandoned: number, failure: Failure | void): void {
    if (this.heir) return this.heir.add(running, abandoned, failure);
    this.failure ??= failure;
    this.running += running;
    this.abandoned += abandoned;
    this.#onChange();
  }
}

export function handOn(from: Keeper, to: Keeper | undefined): void {
  const { leftover } = from;
  from.leftover = undefined;
  if (!leftover || !to || (to.leftover ??= leftover) === leftover) return;
  to.leftover.add(leftover.running, leftover.abandoned, leftover.failure);
  leftover.heir = to.leftover;
}
