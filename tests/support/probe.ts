import { idle } from './fakeTime';

export const SOURCE_ERROR = new Error('the source failed');
export const CLOSE_ERROR = new Error('closing failed');
export const CALLBACK_ERROR = new Error('the callback failed');
export const RETURN_VALUE = 'return value';

export interface ProbeOptions {
  /** The read with this index throws `SOURCE_ERROR`. */
  failsAt?: number;
  /** `return()` throws `CLOSE_ERROR`. */
  failsToClose?: boolean;
  /** Like an array's iterator, it has no `return()`. */
  cannotClose?: boolean;
  /** Async only: from this index on, reads are never answered. */
  stallsAt?: number;
  /** Async only: `return()` takes a timer to finish. */
  closesSlowly?: boolean;
  /** Async only: how long a read takes. As in a generator, `return()` waits behind it. */
  readMs?(): number;
  /** Hears of each item as it is given. */
  onItem?(value: unknown, probe: Probe): void;
}

/** A bare iterator that records how it is used. Unlike a generator, it notices a second `return()`. */
export class Probe {
  /** Calls of `next()`, the one that found the end included. */
  reads = 0;
  closes = 0;
  /** Calls of `next()` after it had finished, thrown or been closed. */
  lateReads = 0;
  /** It finished or threw before anyone closed it. */
  isSpent = false;
  hasFinishedClosing = false;
  readonly sent: unknown[] = [];
  readonly iterator: any;
  #slowRead: Promise<void> | undefined;

  constructor(
    readonly items: readonly unknown[],
    isAsync = false,
    readonly options: ProbeOptions = {},
  ) {
    this.iterator = isAsync ? this.#asyncIterator() : this.#syncIterator();
    if (options.cannotClose) delete this.iterator.return;
  }

  #syncIterator() {
    return {
      next: (sent: unknown) => this.#answer(this.#startRead(sent), (markSpent) => markSpent()),
      return: (value: unknown) => {
        this.closes++;
        return this.#finishClosing(value);
      },
    };
  }

  #asyncIterator() {
    return {
      next: async (sent: unknown) => {
        const index = this.#startRead(sent);
        const { stallsAt = Infinity, readMs } = this.options;
        await (index >= stallsAt ? new Promise(() => {}) : (this.#slowRead = readMs && idle(readMs())));
        // It counts as spent only from the moment its reader can know, which is one promise job from now.
        return this.#answer(index, (markSpent) => void Promise.resolve().then(markSpent));
      },
      return: async (value: unknown) => {
        this.closes++;
        if (this.#slowRead) await this.#slowRead;
        if (this.options.closesSlowly) await idle(5);
        return this.#finishClosing(value);
      },
    };
  }

  #startRead(sent: unknown): number {
    if (this.isSpent || this.closes > 0) this.lateReads++;
    this.sent.push(sent);
    return this.reads++;
  }

  #answer(index: number, schedule: (markSpent: () => void) => void) {
    const fails = index === this.options.failsAt;
    if (!fails && index < this.items.length) {
      this.options.onItem?.(this.items[index], this);
      return { value: this.items[index], done: false };
    }
    schedule(() => (this.isSpent ||= this.closes === 0));
    if (fails) throw SOURCE_ERROR;
    return { value: RETURN_VALUE, done: true };
  }

  #finishClosing(value: unknown) {
    this.hasFinishedClosing = true;
    if (this.options.failsToClose) throw CLOSE_ERROR;
    return { value, done: true };
  }
}

/** Each probe was closed exactly once, or not at all if it was spent, and was left alone from then on. */
export function expectReleased(...probes: Probe[]): void {
  expect(probes.map(({ closes, lateReads }) => ({ closes, lateReads }))).toStrictEqual(
    probes.map(({ isSpent }) => ({ closes: isSpent ? 0 : 1, lateReads: 0 })),
  );
}
