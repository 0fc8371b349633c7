import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { promiseJobs } from './fakeTime';

setFlagsFromString('--expose-gc');

/** A `WeakRef` holds its target until the job that made or read it is over, so call this in a later one. */
export const collectNow: () => void = runInNewContext('gc');

export async function collectGarbage(): Promise<void> {
  await promiseJobs();
  collectNow();
}

/**
 * Collects, and runs `check`, again for a while if it fails. V8 holds a closure and all that it sees for as long as it
 * optimises it in the background, whereas a leak holds for good.
 */
export async function afterCollecting(check: () => void, triesLeft = 30): Promise<void> {
  await collectGarbage();
  try {
    check();
  } catch (error) {
    if (triesLeft === 0) throw error;
    await sleep(100);
    await afterCollecting(check, triesLeft - 1);
  }
}

/** Objects that are held only until they are read. The iterator has no `return()`, and never ends. */
export class Perishables {
  readonly #unread: object[];
  readonly #refs: WeakRef<object>[];

  /** A read past the last item waits for ever, so only async chains may make one. */
  constructor(length: number) {
    this.#unread = Array.from({ length }, (_, n) => ({ n }));
    this.#refs = this.#unread.map((value) => new WeakRef(value));
  }

  next(): any {
    return this.#unread.length > 0 ? { value: this.#unread.shift(), done: false } : new Promise(() => {});
  }

  /** The numbers of the items that were read and are still alive. */
  get survivors(): number[] {
    const read = this.#refs.slice(0, this.#refs.length - this.#unread.length);
    return [...read.keys()].filter((n) => read[n].deref());
  }
}
