import type { Callback } from '../core/base/values';
import type { Stop } from '../core/chain/stop';

/** One call of a callback that can be told to stop. */
export class CancelToken {
  /** The latest stop that it was told of. */
  stop: Stop | undefined = undefined;
  /** Passes a stop on to what the call is doing now: a wait, an attempt or an inner source. */
  onStop: ((stop: Stop) => void) | undefined = undefined;
  private controller: AbortController | undefined = undefined;

  /** Made on demand, since it costs more than all the rest of a call. No call starts after a stop. */
  get signal(): AbortSignal {
    return (this.controller ??= new AbortController()).signal;
  }

  abort(stop: Stop): void {
    this.stop = stop;
    this.abortSignalOnly(stop);
  }

  /** Aborts only the signal, and what the call is doing. */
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
