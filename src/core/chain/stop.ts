import { abortError } from '../base/host';
import { transferCleanup, PendingCleanup, type CleanupOwner } from '../base/cleanup';
import type { Call } from '../base/protocol';
import { isObject, noop, thrower, type Failure } from '../base/values';
import type { PromiseWatch } from '../waiting/promiseWatch';
import type { Context } from '../waiting/task';

/**
 * - `'exit'`: the consumer needs no more items. Clean-up is awaited, and its first error is thrown.
 * - `'error'`: an error is propagating. Clean-up is awaited, and its errors are dropped.
 * - `'abandon'`: clean-up is not awaited. Everything is released at once, and errors are dropped.
 */
export type How = 'exit' | 'error' | 'abandon';

/** A call of `return(value)`. Only the `sources` of the bare wrapper that it was called on receive the value. */
export interface ReturnCall extends Call {
  sources: object[];
}

/** Work that was asked to stop and is still running. */
export interface StoppingWork {
  /** Receives a later stop, which may be an `'abandon'` that ends the wait. */
  halt(stop: Stop): unknown;
  /** Whether the code that is running now is part of this work. */
  includesCaller?(): boolean;
}

/** The `ChainState`s that have a `finally` downstream. */
export const beforeFinally = new WeakSet<object>();

/**
 * How and why a chain stops. `close` passes it to every source. A source that aborts its chain throws its `Stop`, so
 * that the reason also reaches whatever is closed downstream. The user receives the reason as the error.
 */
export class Stop {
  /** The work that this stop waits for, and the stops that have arrived meanwhile. */
  readonly awaited: StoppingWork[] = [];
  private readonly laterStops: Stop[] = [];
  /** The consumer's context. It is set if the stop starts outside that context, as an abort does. */
  context: Context | undefined;
  /** Receives the clean-up that this stop leaves running. */
  cleanupOwner: CleanupOwner | undefined;
  /** A `finally` downstream has yet to run, and may be the only thing that can end a read. */
  precedesFinally = false;
  /** This stop's reason, and every reason that it has aborted a signal with. */
  private readonly aborts = new Set<unknown>();

  /** Only an abort or a timeout has a `reason`. It goes to callbacks' signals and to a web stream's `cancel`. */
  constructor(
    readonly how: How,
    readonly reason?: unknown,
    readonly returnCall?: ReturnCall,
  ) {
    if (reason !== undefined) this.aborts.add(reason);
  }

  get awaitsCleanup(): boolean {
    return this.how !== 'abandon';
  }

  /** The `return(value)` call that this source should receive, if any. */
  callFor(source: object): Call | undefined {
    return this.returnCall?.sources.includes(source) ? this.returnCall : undefined;
  }

  /** The reason for this source: the value of its `return(value)` call, or else the stop's own reason. */
  reasonFor(source: object): unknown {
    return this.callFor(source)?.sent ?? this.reason;
  }

  waitFor(work: StoppingWork): void {
    this.awaited.push(work);
    for (const later of this.laterStops) work.halt(later);
  }

  /** Forwards a later stop, which may be an `'abandon'`, to all the work that this one waits for, now or in future. */
  forward(later: Stop): void {
    this.laterStops.push(later);
    for (const work of [...this.awaited]) work.halt(later);
  }

  /** Returns a view of this stop with some fields changed, for one part of the chain. */
  with(changes: Partial<Stop>): Stop {
    return Object.assign(Object.create(this), changes);
  }

  /**
   * Aborts a signal that the chain created, and records the reason so that `failureFor` can ignore errors caused by
   * this abort. All signals share one `AbortError`, which is slow to create.
   */
  abort(controller: AbortController, reason = this.reason): void {
    if (controller.signal.aborted) return void this.aborts.add(controller.signal.reason);
    if (reason === undefined) reason = this.aborts.values().next().value ?? abortError();
    this.aborts.add(reason);
    controller.abort(reason);
  }

  /** The failure to report for an error from clean-up. Only an `'exit'` reports one, unless its own abort caused it. */
  readonly failureFor = (error: unknown): Failure | undefined => {
    const isAbort = (it: unknown): boolean => this.aborts.has(it) || (isObject(it) && it.name === 'AbortError');
    const isOwnAbort = this.aborts.size > 0 && (isAbort(error) || (isObject(error) && isAbort(error.cause)));
    return this.how === 'exit' && !isOwnAbort ? thrower(error) : undefined;
  };

  /** Records running clean-up that this stop will not wait for, because it may never end. `awaitClose` waits for it. */
  leave(work: unknown): void {
    if (work)
      transferCleanup(
        { cleanup: new PendingCleanup(Promise.resolve(work).then(noop, this.failureFor)) },
        this.cleanupOwner,
      );
  }

  /** Like `leave`, for a read or a callback in flight. Its result and its error are ignored. */
  leaveRead(watch: PromiseWatch | undefined): void {
    this.leave(watch?.inFlight?.catch(noop));
  }
}

/** The stop that a thrown value causes. */
export function stopFor(thrown: unknown): Stop {
  return new Stop('error', thrown instanceof Stop ? thrown.reason : undefined);
}

/** The error that the user receives for a thrown value. */
export function errorOf(thrown: unknown): unknown {
  return thrown instanceof Stop ? thrown.reason : thrown;
}
