import type { Callback } from '../core/base/values';
import type { Stop } from '../core/chain/stop';

/** Cancels one call of a callback. */
export class CancelToken {
  /** The latest stop that was passed to `abort`. */
  stop: Stop | undefined = undefined;
  /** Forwards a stop to what the call is doing now: a wait, an attempt or an inner source. */
  onStop: ((stop: Stop) => void) | undefined = undefined;
  private controller: AbortController | undefined = undefined;

  /** Created on demand, since a signal costs more than the rest of a call. No call starts after a stop. */
  get signal(): AbortSignal {
    return (this.controller ??= new AbortController()).signal;
  }

  abort(stop: Stop): void {
    this.stop = stop;
    this.abortSignalOnly(stop);
  }

  /** Aborts the signal and calls `onStop`, without marking the token as stopped. */
  protected abortSignalOnly(stop: Stop): void {
    if (this.controller) stop.abort(this.controller);
    this.onStop?.(stop);
  }
}

/** A callback, and whatever its options have wrapped it in. */
export type Job = (value: unknown, index: number, token: CancelToken) => unknown;

export function toJob(fn: Callback, withSignal: boolean): Job {
  return withSignal ? (value, index, token) => fn(value, index, token.signal) : (value, index) => fn(value, index);
}
