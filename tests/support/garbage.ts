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
