import { close } from '../core/close';
import { PENDING, type Call } from '../core/source';
import { origin } from '../core/stage';
import { Stop } from '../core/stop';
import type { Waiter } from '../core/task';
import { NOBODY } from '../core/trunk';
import { isThenable, noop, soon } from '../core/values';
import { Wait } from '../core/wait';
import { IteratorSource } from './iterator';

/** An `IteratorSource` for async chains. The iterator may be sync, and then the promises that it yields are awaited. */
export class AsyncIteratorSource extends IteratorSource {
  readonly #result = new Wait();
  #value: Wait | undefined;
  /** The answer to a `throw()` that was passed on ahead of its turn. */
  #thrown: Promise<unknown> | undefined;
  #isInNext = false;

  override read(waiter: Waiter, call?: Call): unknown {
    if (this.#value?.isActive) return this.#value.poll(waiter);
    let value: unknown;
    try {
      if (this.#result.isActive) {
        const result = this.#result.poll(waiter);
        return result === PENDING ? PENDING : this.unwrap(result, call);
      }
      this.#isInNext = true;
      const result = call?.throws && this.#thrown ? this.#takeThrown() : this.request(call);
      if (isThenable(result)) return this.#result.start(result, waiter);
      value = this.unwrap(result, call);
    } catch (error) {
      this.isSpent = true;
      throw error;
    } finally {
      this.#isInNext = false;
    }
    return isThenable(value) ? (this.#value ??= new Wait()).start(value, waiter) : value;
  }

  throwAhead(call: Call): void {
    if (!this.#result.isActive) return;
    this.#thrown = new Promise((resolve) => resolve(this.request(call)));
    this.#thrown.catch(noop);
  }

  override release(stop: Stop): unknown {
    if ((this.wraps ? origin(this.wraps) : this)?.staysOpen) return undefined;
    // The iterator's own code closed the chain, and a sync generator cannot be closed while it runs.
    if (this.#isInNext) return soon(() => close([this], new Stop('abandon', stop.reason, stop.farewell)));

    const pending = this.#result;
    if (pending.isActive && pending.outcome !== PENDING) {
      // An answer that nobody collected may say that the iterator is spent.
      try {
        this.read(NOBODY);
      } catch {
        return undefined;
      }
    }
    const call = stop.callFor(this);
    const result = this.requestReturn(stop);
    if (result === undefined) return undefined;
    const closing = Promise.resolve(result).then((returned) => call && (call.returned = returned));
    // An async generator answers `return()` only after the read in flight, which may be never.
    return pending.isActive ? void closing.catch(noop) : closing;
  }

  #takeThrown(): unknown {
    const thrown = this.#thrown;
    this.#thrown = undefined;
    return thrown;
  }
}

/** A stream is told why it is cancelled. A generator is not, since it would take that for its return value. */
export class StreamSource extends AsyncIteratorSource {
  protected override lastWord(stop: Stop): unknown {
    return stop.reasonFor(this);
  }
}
