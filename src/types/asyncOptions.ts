// The options that only async chains take. The note at the top of index.ts applies to these too.
import type { Awaitable, Signal } from './basic';

/** The options of an async method's callback, for items of type `T`. With them, the callback receives an `AbortSignal` as its third argument. */
export interface CallbackOptions<T = unknown> {
  /** How many callbacks may run at once, all on one thread. For `flatMap`, how many inner sources may be open. The default is 1. */
  concurrency?: number;
  /** Whether results are yielded in the order of the items (the default), or as they finish. */
  ordered?: boolean;
  /** How many items may wait, in addition to those that are running. For `flatMap`, how many of each inner source. The default is `concurrency`. */
  buffer?: number;
  /** When it aborts, the chain stops as it does on an early exit, and then rejects with the signal's reason. */
  signal?: Signal | undefined;
  /** How many milliseconds each attempt may take. After that, its signal is aborted and it fails with a `TimeoutError`. An attempt that ignores its signal keeps running. */
  timeout?: number;
  /** How many more attempts a failed item gets. An object can also set the delay, and which errors are retried. */
  retry?: number | RetryOptions;
  /** A rate limit that each attempt waits for, including retries. See `aiter.limiter`. */
  // Without `cost`, a limiter may have a second parameter of its own. With an overload in place of this union, an inline `wait` would get no parameter types.
  limiter?: { wait(signal: Signal, cost?: number): unknown } | { wait: CallableFunction };
  /** Returns how much of the rate limit each attempt at this item uses. The default is 1. */
  cost?: (value: T) => Awaitable<number>;
  /** Called and awaited when an item's last attempt has failed. The item is dropped, and the chain goes on. */
  onError?(error: unknown, value: T, index: number): unknown;
  /** Returns an item's key. Items with the same key run one after another, in order. For a key of several parts, return a `tuple`. */
  serialBy?: (value: T) => unknown;
  /** With `serialBy`: how many items of one key may run at once. They start in order. The default is 1. */
  perKey?: number;
}

/** The options of the async `map`: the `CallbackOptions`, and these. */
export type MapOptions<T, R, Recovered> = CallbackOptions<T> & {
  /** Called when an item's last attempt has failed. Its result is yielded in that item's place. It cannot be combined with `onError`. */
  recover?(error: unknown, value: T, index: number): Awaitable<Recovered>;
  /** Called once for each result that will never be yielded, so that you can release it. This includes a result that arrives after a stop or a timeout. */
  onDiscard?(value: NoInfer<R | Recovered>): unknown;
};

/** The options of `prefetch`. */
export type PrefetchOptions<T> = {
  /** Called once for each item that was read ahead and will never be yielded, so that you can release it. */
  onDiscard?(value: T): unknown;
};

/** The options of `aiter.paginate`. They mean the same as in `CallbackOptions`, and apply to the request for each page. */
export type CallOptions = Pick<CallbackOptions, 'retry' | 'timeout' | 'limiter' | 'signal'>;

/** The options of `aiter.attempt`: those of `aiter.paginate`, and `cost` as a number. */
export type AttemptOptions = CallOptions & {
  /** How much of the rate limit each attempt uses. The default is 1. */
  cost?: number;
};

/** The options of `aiter.defer`. */
export type DeferOptions = {
  /** How many times in a row the factory is called again after it, or its source, has failed. An object can also set the delay, and which errors are retried. */
  retry?: number | RetryOptions;
};

/** The options of `switchMap`: those of `aiter.paginate`, and also `cost` and `onError`. */
export type SwitchOptions<T> = Pick<CallbackOptions<T>, keyof CallOptions | 'cost' | 'onError'>;

/** The options of `route`. */
export type RouteOptions = {
  /** How many items of one key may be unread before the source waits. The default is 256. */
  capacity?: number;
  /** How many calls of `consume` may run at once. A new key first ends the chain of the key least recently used, and awaits its call. */
  maxOpen?: number;
  /** Ends a key's chain after this many milliseconds with no item. The key's next item calls `consume` again. */
  idleMs?: number;
};

/** The object form of the `retry` option. Attempts are counted from 1. */
export type RetryOptions = {
  /** How many more attempts a failed item gets. */
  times: number;
  /** How many milliseconds to wait before the next attempt. The default is random, up to a limit that starts at 100 ms and doubles with each attempt, to at most 30 s. */
  delay?: number | { delay(error: unknown, attempt: number): Awaitable<number> }['delay'];
  /** Returns whether to try again after this error. By default, every error is retried. */
  when?(error: unknown, attempt: number): unknown;
};

/** The options of the async `tee`. */
export type TeeOptions = {
  /** How many items a copy may read ahead of the slowest open copy before it waits. */
  capacity?: number;
};

/** The part of `CallbackOptions` that sets how many items run and wait. */
export interface ConcurrencyOptions {
  /** How many callbacks may run at once. */
  concurrency: number;
  /** Whether results are yielded in the order of the items (the default), or as they finish. */
  ordered?: boolean;
  /** How many finished results may wait, in addition to the items that are running. The default is `concurrency`. */
  buffer?: number;
}

/** The options of `aiter.channel`. */
export type ChannelOptions<T = unknown> = {
  /** Called once for each item that was queued and will never be yielded, including one that `'drop-oldest'` drops. It is not called if `push` resolves to `false`. */
  onDiscard?(value: T): unknown;
  /** How many items may be unread. The default is 65,536. */
  capacity?: number;
  /** What `push` does when the channel is full. The default is `'wait'`. */
  overflow?: 'wait' | 'drop-oldest' | 'drop-newest' | 'error';
};

/** The options of `aiter.fromEvent`. */
export type FromEventOptions = {
  /** How many events may be unread. The default is 65,536. */
  capacity?: number;
  /** What happens when an event arrives and the queue is full. The default is `'error'`. */
  overflow?: 'drop-oldest' | 'drop-newest' | 'error';
  /** The event, or events, that end the chain. It first yields the events that are queued. */
  endOn?: string | symbol | readonly (string | symbol)[];
  /** When it aborts, the chain stops listening, yields the events that are queued, and then rejects with the signal's reason. */
  signal?: Signal | undefined;
};
