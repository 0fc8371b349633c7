// The options that only async chains take. The note at the top of index.ts holds for these too.
import type { Awaitable, Signal } from './basic';

/** The options of an async method's callback, for items of type `T`. With them, the callback gets an `AbortSignal` third. */
export interface CallbackOptions<T = unknown> {
  /** How many callbacks may run at once, all on one thread, or for `flatMap` how many inner sources are open. The default is 1. */
  concurrency?: number;
  /** Whether results keep the order of the items (the default), or come as they finish. */
  ordered?: boolean;
  /** How many items may wait besides those running, or for `flatMap` in each inner source. The default is `concurrency`. */
  buffer?: number;
  /** On abort, the chain stops as on an early exit, and then rejects with the signal's reason. */
  signal?: Signal | undefined;
  /** The milliseconds that each attempt may take. Then its signal is aborted, and it fails with a `TimeoutError`. If it ignores the signal, it keeps running. */
  timeout?: number;
  /** How many further attempts a failed item gets, or that and when to make them. */
  retry?: number | RetryOptions;
  /** Each attempt first waits for its turn here. See `aiter.limiter`. */
  // Without `cost`, a limiter may have a second parameter of its own. A second signature would leave inline ones untyped.
  limiter?: { wait(signal: Signal, cost?: number): unknown } | { wait: CallableFunction };
  /** How many of the limiter's places each attempt at an item takes. */
  cost?: (value: T) => Awaitable<number>;
  /** Hears of an item whose last attempt has failed. It is awaited, the item is dropped, and the chain goes on. */
  onError?(error: unknown, value: T, index: number): unknown;
  /** Items with the same key run one after another, in order. For a key of several fields, return a `tuple`. */
  serialBy?: (value: T) => unknown;
  /** With `serialBy`: how many items of one key may run at once. They start in order. The default is 1. */
  perKey?: number;
}

/** The options of the async `map`: the `CallbackOptions`, and these. */
export type MapOptions<T, R, Recovered> = CallbackOptions<T> & {
  /** In place of `onError`: what it returns takes the place of an item whose last attempt has failed. */
  recover?(error: unknown, value: T, index: number): Awaitable<Recovered>;
  /** Called once for each result that will never be passed on, so that it can be released. */
  onDiscard?(value: NoInfer<R | Recovered>): unknown;
};

/** The options of `prefetch`. */
export type PrefetchOptions<T> = {
  /** Called once for each item that was read ahead and will never be passed on, so that it can be released. */
  onDiscard?(value: T): unknown;
};

/** The options of `aiter.paginate`: `retry`, `timeout`, `limiter` and `signal`, as for a callback. */
export type CallOptions = Pick<CallbackOptions, 'retry' | 'timeout' | 'limiter' | 'signal'>;

/** The options of `aiter.attempt`: those of `aiter.paginate`, and `cost` as a number. */
export type AttemptOptions = CallOptions & {
  /** How many of the limiter's places each attempt takes. */
  cost?: number;
};

/** The options of `aiter.defer`. */
export type DeferOptions = {
  /** How often in a row a factory or source that fails is started again, or that and when. */
  retry?: number | RetryOptions;
};

/** The options of `switchMap`: those of `aiter.paginate`, `cost` and `onError`. */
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

/** The `retry` option in full. Attempts count from 1. */
export type RetryOptions = {
  /** How many further attempts an item gets. */
  times: number;
  /** The milliseconds to wait before the next attempt. The default is random, up to 100 ms doubled for each attempt, and 30 s at most. */
  delay?: number | { delay(error: unknown, attempt: number): Awaitable<number> }['delay'];
  /** Whether this error is worth another attempt. By default every error is. */
  when?(error: unknown, attempt: number): unknown;
};

/** The options of the async `tee`. */
export type TeeOptions = {
  /** A copy waits while it is this many items ahead of the slowest open one. */
  capacity?: number;
};

/** The `CallbackOptions` that set only how many items run and wait. */
export interface ConcurrencyOptions {
  /** How many callbacks may run at once. */
  concurrency: number;
  /** Whether results keep the order of the items (the default), or come as they finish. */
  ordered?: boolean;
  /** How many finished results may wait besides those running. The default is `concurrency`. */
  buffer?: number;
}

/** The options of `aiter.channel`. */
export type ChannelOptions<T = unknown> = {
  /** Called once for each item that was queued and will never be passed on. */
  onDiscard?(value: T): unknown;
  /** How many items may be unread. The default is 65,536. */
  capacity?: number;
  /** What a push to a full channel does. The default is `'wait'`. */
  overflow?: 'wait' | 'drop-oldest' | 'drop-newest' | 'error';
};

/** The options of `aiter.fromEvent`. */
export type FromEventOptions = {
  /** How many events may be unread. The default is 65,536. */
  capacity?: number;
  /** What one event too many does. The default is `'error'`. */
  overflow?: 'drop-oldest' | 'drop-newest' | 'error';
  /** The event, or events, that end the chain after the events heard so far. */
  endOn?: string | symbol | readonly (string | symbol)[];
  /** Stops listening, and fails the chain with the signal's reason after the events heard so far. */
  signal?: Signal | undefined;
};
