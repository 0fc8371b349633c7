import type { Call, Source } from './source';
import type { Reader } from './task';

/**
 * - `'exit'`: the reader has had enough. Clean-up is awaited, and its first error is reported.
 * - `'error'`: an error is on its way out. Clean-up is awaited, and its errors are dropped.
 * - `'abandon'`: nobody will wait. Everything is released at once, and errors are dropped.
 */
export type How = 'exit' | 'error' | 'abandon';

/** A `return(value)`, and the sources of the bare wrapper that it was called on. No other source hears it. */
export interface Farewell extends Call {
  to: Source[];
}

/** Work that was told to stop and is still going on. */
export interface Unfinished {
  /** Hears a later stop, which may be less patient. */
  halt(stop: Stop): unknown;
  /** Whether the code that is running now is part of it. */
  includesCaller?(): boolean;
}

/**
 * How and why a chain stops. `close` shows it to every source. A source that aborts its chain throws its `Stop`, so
 * that the reason also reaches whatever is closed downstream; the user gets the reason as the error.
 */
export class Stop {
  /** What this stop waits for. */
  readonly awaited: Unfinished[] = [];
  /** Set if it comes from outside, as an abort does: the reader in whose context a callback must then run. */
  onBehalfOf: Reader | undefined;

  /** Only an abort or a timeout has a `reason`. It goes to callbacks' signals and to a web stream's `cancel`. */
  constructor(
    readonly how: How,
    readonly reason?: unknown,
    readonly farewell?: Farewell,
  ) {}

  get isPatient(): boolean {
    return this.how !== 'abandon';
  }

  /** The `return(value)` that this source should hear, if any. */
  callFor(source: Source): Call | undefined {
    return this.farewell?.to.includes(source) ? this.farewell : undefined;
  }

  /** The reason as this source sees it: the value of a `return(value)` counts as one. */
  reasonFor(source: Source): unknown {
    return this.callFor(source)?.sent ?? this.reason;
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
