// The types that the public signatures need. A user's declaration files must spell out any that the main entry does
// not export, so those are aliases, not interfaces, and none of them is recursive.

import type { Awaitable, Signal } from './basic';

export type * from './basic';
export type * from './options';
export type * from './asyncOptions';

/** The default type of an iterator's return value, as in TypeScript's own `Iterator`. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type AnyReturn = any;

/**
 * A callback that was given options. The property is there for subclasses: with it, an override that knows only
 * `(value, index)` callbacks still compiles.
 */
export type SignalCallback<T, R> = { (value: T, index: number, signal: Signal): R; readonly length?: number };

/** A callback of a sync chain whose promise would not be awaited. The `void` lets typescript-eslint flag an async one. */
export type SyncCallback<T> = ((value: T, index: number) => unknown) | ((value: T, index: number) => void);

/** The same as `SignalCallback`, for a type guard. */
export type SignalGuard<T, S extends T> = {
  (value: T, index: number, signal: Signal): value is S;
  readonly length?: number;
};

/** As `NoInfer`, but it leaves no trace in the type that a user sees. */
export type Inferred<T> = [T][T extends unknown ? 0 : never];

/** The handler of `catch`. It is a method's type, so that its parameter may be annotated, as a promise's may. */
export type ErrorHandler<R> = { handle(error: unknown): R }['handle'];

/** What `iter` accepts: an iterable, or an object with `next()`. */
export type IteratorOrIterable<T> = Iterable<T> | Iterator<T>;

/** It adds nothing, since a string is iterable, but the compiler shows it when it refuses a source. */
export type UseAiter = 'for a promise or an async source, use aiter';

/**
 * A web `ReadableStream`, whether or not its declaration makes it async iterable. `T` is inferred from `pipeTo`,
 * because the last overload of `getReader` mixes bytes in.
 */
export type WebStream<T> = {
  getReader(): { read(): Promise<{ done: false; value: NoInfer<T> } | { done: true }> };
  pipeTo(destination: { getWriter(): { write(chunk?: T): unknown } }): unknown;
};

/** The `body` of a `Request` or a `Response`. Its type allows `null`, which is a `TypeError` when the program runs. */
export type FetchBody<T> = WebStream<T> | null;

/** What `through` accepts: a web `{ readable, writable }`, such as a `TransformStream`, or a Node `Duplex`. */
export type Transform<T, R> =
  | { readable: WebStream<R>; writable: { getWriter(): { write(chunk: T): unknown } } }
  | (AsyncIterable<R> & { write(chunk: never): unknown; end(): unknown });

/* eslint-disable @typescript-eslint/ban-ts-comment */
// prettier-ignore
/** @ts-ignore The engine's `ReadableStream`, in a program that has the DOM's types or Node's. */
export type HostReadableStream<T> = typeof globalThis extends Record<'ReadableStream', unknown> ? ReadableStream<T> : WebStream<T>;
/* eslint-enable @typescript-eslint/ban-ts-comment */

/** A source that only `aiter` can read. */
type AsyncIteratorOrIterable<T> = AsyncIterable<T> | AsyncIterator<T> | WebStream<T>;

/** What `aiter` accepts: a sync or async iterable or iterator, a Node or web stream, or a promise of one. */
export type AsyncSource<T> = Awaitable<AsyncIteratorOrIterable<T> | IteratorOrIterable<Awaitable<T>>>;

/** What is read of a callback's result. A promise is awaited, unless it is an async iterable too. */
export type Arrived<R> = R extends AsyncIterable<unknown> ? R : Awaited<R>;

/** The item type of anything that `iter` accepts. */
export type ItemOf<S> = S extends Iterable<infer T> ? T : S extends Iterator<infer T> ? T : never;

/** The item type of anything that `aiter` accepts. */
export type AsyncItemOf<S> =
  S extends AsyncIterable<infer T>
    ? T
    : S extends IteratorOrIterable<unknown>
      ? Awaited<ItemOf<S>>
      : S extends AsyncIterator<infer T>
        ? T
        : S extends WebStream<infer T>
          ? T
          : S extends PromiseLike<infer Promised>
            ? AsyncItemOf<Promised>
            : unknown;

/** `Less[n]` is n - 1. Counting down bounds the flattening of a recursive type. */
type Less = [0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

// These two test `T` before `Depth`, so that they keep their names while `T` is generic. Otherwise a user's declaration
// file gets every level spelled out, which no compiler finishes checking.

/** The item type after flattening `Depth` levels of `T`. A depth of type `number` is treated as `Infinity`. */
export type Flat<T, Depth extends number = 1> = T extends string
  ? T
  : T extends IteratorOrIterable<unknown>
    ? Depth extends 0
      ? T
      : Depth extends 1
        ? ItemOf<T>
        : Depth extends Less[number]
          ? Flat<ItemOf<T>, Less[Depth]>
          : Exclude<Flat<ItemOf<T>, 15>, IteratorOrIterable<unknown> & object>
    : T;

/** `Flat` for async chains, which also flatten async sources. */
export type AsyncFlat<T, Depth extends number = 1> = T extends string
  ? T
  : T extends IteratorOrIterable<unknown> | AsyncIteratorOrIterable<unknown>
    ? Depth extends 0
      ? T
      : Depth extends 1
        ? AsyncItemOf<T>
        : Depth extends Less[number]
          ? AsyncFlat<AsyncItemOf<T>, Less[Depth]>
          : Exclude<
              AsyncFlat<AsyncItemOf<T>, 15>,
              (IteratorOrIterable<unknown> | AsyncIteratorOrIterable<unknown>) & object
            >
    : T;

/** A tuple of `N` copies, or an array if `N` is not a small literal. */
export type Copies<T, N extends number> = N extends 1 | 2 | 3 | 4 | 5 | 6
  ? [[], [T], [T, T], [T, T, T], [T, T, T, T], [T, T, T, T, T], [T, T, T, T, T, T]][N]
  : T[];

/**
 * An item of `windows`. The tuple lets its `N` places be read under `noUncheckedIndexedAccess`. The array lets any other
 * array stand in for a window, as in `windows(2).reduce((all, pair) => all.concat(pair), [])`.
 */
export type WindowOf<T, N extends number> = Copies<T, N> | T[];

/** What a chain inherits from the engine's iterators once `hiterator/polyfill/async` is loaded, and otherwise nothing. */
export type Polyfilled<T> = Pick<IteratorObject<T>, Extract<keyof IteratorObject<unknown>, 'toAsync'>>;

/** What is left of `T` after `filter(Boolean)`. */
export type Truthy<T> = Exclude<T, false | 0 | 0n | '' | null | undefined>;

/** An item of `mapSettled`: a `PromiseSettledResult` whose reason must be narrowed before use. */
export type Settled<T> = { status: 'fulfilled'; value: T } | { status: 'rejected'; reason: unknown };

/** The parameters of a function type. */
export type ArgumentsOf<Fn> = Fn extends (...args: infer Args) => unknown ? Args : unknown[];

/** A piece of text or of bytes, as `lines` reads it. */
export type Chunk = string | ArrayBufferView | ArrayBufferLike;

/** An item of `withPosition`. */
export interface Positioned<T> {
  /** The item. */
  value: T;
  /** Whether it is the first item. */
  isFirst: boolean;
  /** Whether it is the last item. */
  isLast: boolean;
}

/** An item of `joinSorted`. At least one of its sides has an item. */
export interface Joined<K, L, R> {
  /** The key that the items share. */
  key: K;
  /** This chain's items with that key, in order. */
  left: L[];
  /** The other source's items with that key, in order. */
  right: R[];
}

/** An item of `walk`. */
export interface Visit<T> {
  /** The root, or a node that `children` returned. */
  node: T;
  /** The parent's visit. The root has none. */
  parent: Visit<T> | undefined;
  /** The root's depth is 0. */
  depth: number;
}

/** A rate limit that several chains can share. */
export interface Limiter {
  /** Resolves when it is the caller's turn, and uses `cost` of the limit, which is 1 by default. If `signal` aborts first, it rejects at once and uses none. */
  wait(signal?: Signal, cost?: number): Promise<void>;
}

/** What `aiter.limiter` returns. */
export type PausableLimiter = Limiter & {
  /** Lets no `wait` resolve for `ms` milliseconds, as a server's `Retry-After` header asks. It never shortens an earlier pause. */
  pause(ms: number): void;
};

/** What `progress` reports. */
export interface ProgressReport {
  /** How many items have passed. */
  count: number;
  /** The milliseconds since the first item was asked for. */
  elapsedMs: number;
  /** The average number of items per second over `elapsedMs`. */
  perSecond: number;
  /** The total milliseconds that this step has waited for the earlier steps to yield an item. */
  upstreamMs: number;
  /** The total milliseconds that this step has waited for the later steps to ask for an item. */
  downstreamMs: number;
  /** Which side this step is waiting for now. */
  waitingFor: 'upstream' | 'downstream';
  /** Whether the chain has ended, which makes this the last report. */
  isFinal: boolean;
}

/** The writing end of `aiter.channel`. */
export interface ChannelWriter<T> {
  /** Adds an item, and resolves to whether it was queued. It never rejects. */
  push(item: T): Promise<boolean>;
  /** Ends the chain. It first yields the items that were pushed so far. */
  close(): void;
  /** Fails the chain with `error`. It first yields the items that were pushed so far. */
  fail(error: unknown): void;
  /** False once either side has closed the channel, or it has failed. */
  readonly isOpen: boolean;
}

/** An `EventTarget` or an `EventEmitter`. */
export type Listenable =
  | {
      addEventListener(type: never, listener: never): unknown;
      removeEventListener(type: never, listener: never): unknown;
    }
  | { on(type: never, listener: never): unknown; off(type: never, listener: never): unknown };

/** The event that the target's `on…` handler for `Type` gets, or else the plain `Event` that it dispatches. */
export type EventOf<Target, Type extends string> = Target extends { dispatchEvent(event: infer Plain): unknown }
  ? Target extends Record<`on${Type}`, ((event: infer Specific) => unknown) | null>
    ? Extract<Specific, Plain>
    : Plain
  : never;
