import { noop, type Failure } from './values';

/** Holds the clean-up that stops have left running. That is handed down the chain, to an `awaitClose` if there is one. */
export interface Keeper {
  leftover: Leftover | undefined;
}

/** Counts such clean-up. It holds none of it, so one that never ends costs no memory. */
export class Leftover {
  running = 1;
  failure: Failure | void = undefined;
  #onEnd = noop;
  /** The one that has taken over its count. */
  heir: Leftover | undefined;

  constructor(work: Promise<Failure | void>) {
    void work.then((failure) => this.add(-1, failure));
  }

  /** For its one keeper. */
  ended(): Promise<void> {
    return new Promise((resolve) => (this.running > 0 ? (this.#onEnd = resolve) : resolve()));
  }

  add(count: number, failure: Failure | void): void {
    if (this.heir) return this.heir.add(count, failure);
    this.failure ??= failure;
    if ((this.running += count) === 0) this.#onEnd();
  }
}

export function handOn(from: Keeper, to: Keeper | undefined): void {
  const { leftover } = from;
  from.leftover = undefined;
  if (!leftover || !to || (to.leftover ??= leftover) === leftover) return;
  to.leftover.add(leftover.running, leftover.failure);
  leftover.heir = to.leftover;
}
