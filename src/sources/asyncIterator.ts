import { PENDING, SKIP, type Call } from '../core/base/protocol';
import { isObject, isThenable, noop } from '../core/base/values';
import { origin, type Stage } from '../core/chain/stage';
import type { Stop } from '../core/chain/stop';
import { pull } from '../core/loop/pull';
import { lateItemHandlers } from '../core/waiting/lateItems';
import { PromiseWatch } from '../core/waiting/promiseWatch';
import type { Waiter } from '../core/waiting/task';
import { NO_WAITER } from '../core/waiting/waitlist';
import { IteratorSource } from './iterator';

/** An `IteratorSource` for async chains. The iterator may be sync, and then the promises that it yields are awaited. */
export class AsyncIteratorSource extends IteratorSource {
  readonly #result = new PromiseWatch();
  #value: PromiseWatch | undefined;
  /** The result of a `throw()` that was forwarded before its turn. */
  #thrown: Promise<unknown> | undefined;
  #isInNext = false;
  /** Recognises an iterator that is one of our chains, as a pass of `cache` or `reusable` is. */
  chainOf: ((iterator: unknown) => Stage | undefined) | undefined = undefined;
  /** That chain, which is then pulled and closed like any other input. */
  inputs: Stage[] | undefined = undefined;

  override open(): this {
    const chain = super.open().chainOf?.(this.iterator);
    if (!chain) return this;
    this.inputs = [chain];
    this.acceptsThrow = false;
    if (!origin(chain)?.staysOpen) this.wraps = chain;
    return this;
  }

  override read(waiter: Waiter, call?: Call): unknown {
    if (this.inputs !== undefined) return pull(this.inputs[0], waiter, call);
    if (this.#value !== undefined && this.#value.isActive) return this.#value.poll(waiter);
    try {
      return this.#result.isActive === true ? this.#collect(waiter, call) : this.#ask(waiter, call);
    } catch (error) {
      this.isSpent = true;
      this.#isInNext = false;
      throw error;
    }
  }

  #collect(waiter: Waiter, call: Call | undefined): unknown {
    const result = this.#result.poll(waiter);
    return result === PENDING ? PENDING : this.unwrap(result, call);
  }

  #ask(waiter: Waiter, call: Call | undefined): unknown {
    this.#isInNext = true;
    if (this.iterator === undefined && this.open().inputs) return SKIP;
    const result = this.#thrown !== undefined && call?.throws ? this.#takeThrown() : this.request(call);
    this.#isInNext = false;
    if (isThenable(result)) return this.#result.start(result, waiter);
    const value = this.unwrap(result, call);
    return isThenable(value) ? (this.#value ??= new PromiseWatch()).start(value, waiter) : value;
  }

  throwAhead(call: Call): void {
    if (!this.#result.isActive) return;
    this.#thrown = new Promise((resolve) => resolve(this.request(call)));
    this.#thrown.catch(noop);
  }

  override release(stop: Stop): unknown {
    const take = lateItemHandlers.get(this);
    this.#result.onUncollected(take && ((late) => isObject(late) && !late.done && take(late.value)));
    this.#value?.onUncollected(take);
    stop.leaveRead(this.#result);
    stop.leaveRead(this.#value);
    if (this.inputs || (this.wraps ? origin(this.wraps) : this)?.staysOpen) return undefined;
    // The iterator's own code closed the chain, and a sync generator cannot be closed while it runs.
    if (this.#isInNext) return stop.leave(Promise.resolve().then(() => this.release(stop)));

    const pending = this.#result;
    if (pending.isActive && !pending.inFlight) {
      // An uncollected result may say that the iterator is done.
      try {
        this.read(NO_WAITER);
      } catch {
        return undefined;
      }
    }
    const call = stop.callFor(this);
    const result = this.requestReturn(stop);
    const inFlight = pending.inFlight;
    if (!inFlight) return result && Promise.resolve(result).then((returned) => call && (call.returned = returned));
    // An async generator settles `return()` only after the read in flight, which may never end. If `return()` returns
    // synchronously while `next()` is pending and an item then arrives, as with a postgres.js cursor, the iterator
    // missed the call. So `return()` is called again.
    const returnAgain = (late: unknown): unknown => isObject(late) && !late.done && this.requestReturn(stop);
    return stop.leave(isThenable(result) ? result : inFlight.then(returnAgain, noop));
  }

  #takeThrown(): unknown {
    const thrown = this.#thrown;
    this.#thrown = undefined;
    return thrown;
  }
}

/** Like an async iterator, but `return` works before the first read and does not queue behind a slow read. */
export interface StreamReader {
  next(): Promise<{ done?: boolean; value?: unknown }>;
  return(reason?: unknown): unknown;
  /** Resolves when everything is freed, if that can be later than `return` settles. */
  closed?: Promise<unknown>;
}

/**
 * Passes the stop's reason to `return`. Other iterators do not get it, since a generator would return it as a value.
 */
export class StreamSource extends AsyncIteratorSource {
  override release(stop: Stop): unknown {
    stop.leave((this.iterator as StreamReader).closed);
    return super.release(stop);
  }

  protected override returnArgument(stop: Stop): unknown {
    return stop.reasonFor(this);
  }
}
