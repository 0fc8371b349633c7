import { abortError } from '../base/host';
import { transferCleanup, PendingCleanup, type CleanupOwner } from '../base/cleanup';
import type { Call } from '../base/protocol';
import { isObject, noop, thrower, type Failure } from '../base/values';
import type { PromiseWatch } from '../waiting/promiseWatch';
import type { Context } from '../waiting/task';

/**
 * - `'exit'`: the reader has had enough. Clean-up is awaited, and its first error is reported.
 * - `'error'`: an error is on its way out. Clean-up is awaited, and its errors are dropped.
 * - `'abandon'`: nobody will wait. Everything is released at once, and errors are dropped.
 */
export type How = 'exit' | 'error' | 'abandon';

/** A `return(value)`, and the sources of the bare wrapper that it was called on. No other source hears it. */
export interface ReturnCall extends Call {
  sources: object[];
}

/** Work that was told to stop and is still going on. */
export interface StoppingWork {
  /** Hears a later stop, which may be less patient. */
  halt(stop: Stop): unknown;
  /** Whether the code that is running now is part of it. */
  includesCaller?(): boolean;
}

/** The trunks that have a `finally` downstream. */
export const beforeFinally = new WeakSet<object>();

/**
 * How and why a chain stops. `close` shows it to every source. A source that aborts its chain throws its `Stop`, so
 * that the reason also reaches whatever is closed downstream; the user gets the reason as the error.
 */
export class Stop {
  /** What this stop waits for, and the stops that have come meanwhile. */
  readonly awaited: StoppingWork[] = [];
  private readonly laterStops: Stop[] = [];
  /** The reader's, if the stop comes from outside it, as an abort does. */
  context: Context | undefined;
  /** Gets the clean-up that this stop leaves running. */
  cleanupOwner: CleanupOwner | undefined;
  /** A `finally` downstream has yet to run, and may be the only thing that can end a read. */
  precedesFinally = false;
  /** Its own reason, and those that it has aborted signals with. */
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

  /** The `return(value)` that this source should hear, if any. */
  callFor(source: object): Call | undefined {
    return this.returnCall?.sources.includes(source) ? this.returnCall : undefined;
  }

  /** The reason as this source sees it: the value of a `return(value)` counts as one. */
  reasonFor(source: object): unknown {
    return this.callFor(source)?.sent ?? this.reason;
  }

  waitFor(work: StoppingWork): void {
    this.awaited.push(work);
    for (const later of this.laterStops) work.halt(later);
  }

  /** Tells all that it waits for, now or from now on, of a stop that may be less patient. */
  forward(later: Stop): void {
    this.laterStops.push(later);
    for (const work of [...this.awaited]) work.halt(later);
  }

  /** The same stop, as one part of the chain is to see it. */
  with(changes: Partial<Stop>): Stop {
    return Object.assign(Object.create(this), changes);
  }

  /** Aborts a signal of the chain's own. All get the same `AbortError`, which is slow to make. */
  abort(controller: AbortController, reason = this.reason): void {
    if (controller.signal.aborted) return void this.aborts.add(controller.signal.reason);
    if (reason === undefined) reason = this.aborts.values().next().value ?? abortError();
    this.aborts.add(reason);
    controller.abort(reason);
  }

  /** What the user should hear of an error from clean-up. Only an exit reports one, and never the echo of its own abort. */
  readonly failureFor = (error: unknown): Failure | undefined => {
    const isAbort = (it: unknown): boolean => this.aborts.has(it) || (isObject(it) && it.name === 'AbortError');
    const isOwnAbort = this.aborts.size > 0 && (isAbort(error) || (isObject(error) && isAbort(error.cause)));
    return this.how === 'exit' && !isOwnAbort ? thrower(error) : undefined;
  };

  /** Notes clean-up that goes on, and that this stop will not wait for because it may never end. */
  leave(work: unknown): void {
    if (work)
      transferCleanup(
        { cleanup: new PendingCleanup(Promise.resolve(work).then(noop, this.failureFor)) },
        this.cleanupOwner,
      );
  }

  /** The same for a read in flight, whose outcome nobody wants. */
  leaveRead(watch: PromiseWatch | undefined): void {
    this.leave(watch?.inFlight?.catch(noop));
  }
}

/** The stop that follows from something thrown. */
export function stopFor(thrown: unknown): Stop {
  return new Stop('error', thrown instanceof Stop ? thrown.reason : undefined);
}

/** What the user is shown of something thrown. */
export function errorOf(thrown: unknown): unknown {
  return thrown instanceof Stop ? thrown.reason : thrown;
}
