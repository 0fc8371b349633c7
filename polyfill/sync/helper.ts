import { IteratorPrototype, shapeAsBuiltIn } from '../shared/intrinsics';
import { DONE } from '../shared/protocol';
import { hostMap } from './featureTests';

// Numbers, not strings: the state is written twice per item.
const UNSTARTED = 0;
const SUSPENDED = 1;
const RUNNING = 2;
const FINISHED = 3;

/** The specification's helpers are generators. This is their state machine, without a generator's cost. */
class IteratorHelper {
  #state: number = UNSTARTED;
  #pull: (() => unknown) | undefined;
  #close: (() => void) | undefined;

  constructor(pull: () => unknown, close: () => void) {
    this.#pull = pull;
    this.#close = close;
  }

  next(): IteratorResult<unknown> {
    this.#requireIdle();
    const pull = this.#pull;
    let value: unknown = DONE;
    if (pull) {
      this.#state = RUNNING;
      try {
        value = pull();
      } finally {
        if (value === DONE) this.#finish();
        else this.#state = SUSPENDED;
      }
    }
    const done = value === DONE;
    return { value: done ? undefined : value, done } as IteratorResult<unknown>;
  }

  return(): IteratorResult<unknown> {
    this.#requireIdle();
    const close = this.#close;
    // A generator that has started must run in order to close; one that has not is finished at once.
    if (this.#state === SUSPENDED) this.#state = RUNNING;
    else this.#finish();
    try {
      close?.();
    } finally {
      this.#finish();
    }
    return { value: undefined, done: true };
  }

  #requireIdle(): void {
    if (this.#state === RUNNING) throw new TypeError('The iterator helper is already running');
  }

  /** Also lets go of the sources, callbacks and buffers. */
  #finish(): void {
    this.#state = FINISHED;
    this.#pull = this.#close = undefined;
  }
}

shapeAsBuiltIn(IteratorHelper.prototype, IteratorPrototype, 'Iterator Helper');

/**
 * Makes a helper object. `pull` returns the next item or `DONE`, and is not called again once it ends or throws.
 * `close` runs at most once, on an early `return()`.
 */
export function createHelper(pull: () => unknown, close: () => void): object {
  const helper = new IteratorHelper(pull, close);
  // All helpers share one prototype. Where native ones are kept, only a native method can make an object with it.
  return hostMap ? (hostMap.call(helper, (value: unknown) => value) as object) : helper;
}
