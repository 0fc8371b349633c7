// The types that the public signatures need. A user's declaration files must spell out any that index.ts does not
// export, so those are aliases, not interfaces, and none of them is recursive.

/** The default type of an iterator's return value, as in TypeScript's own `Iterator`. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type AnyReturn = any;

export type Awaitable<T> = T | PromiseLike<T>;

/** The engine's `AbortSignal`, named so that neither the DOM's types nor Node's are required. */
export type Signal = typeof globalThis extends { AbortSignal: { prototype: infer S } }
  ? S
  : { readonly aborted: boolean; readonly reason: unknown };

/** What `iter` accepts: an iterable, or an object with `next()`. */
export type IteratorOrIterable<T> = Iterable<T> | Iterator<T>;

/**
 * A web `ReadableStream`, whether or not its declaration makes it async iterable. `T` is inferred from `pipeTo`,
 * because the last overload of `getReader` mixes bytes in.
 */
export type WebStream<T> = {
  getReader(): { read(): Promise<{ done: false; value: NoInfer<T> } | { done: true }> };
  pipeTo(destination: { getWriter(): { write(chunk?: T): unknown } }): unknown;
};

/** A source that only `aiter` can read. */
type AsyncIteratorOrIterable<T> = AsyncIterable<T> | AsyncIterator<T> | WebStream<T>;

/** What `aiter` accepts: a sync or async iterable or iterator, a Node or web stream, or a promise of one. */
export type AsyncSource<T> = Awaitable<AsyncIteratorOrIterable<T> | IteratorOrIterable<Awaitable<T>>>;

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
          : S extends PromiseLike<infer Arrived>
            ? AsyncItemOf<Arrived>
            : unknown;

/** `Less[n]` is n - 1. Counting down bounds the flattening of a recursive type. */
type Less = [0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

// These two test `T` before `Depth`, so that they keep their names while `T` is generic. Otherwise a user's declaration
// file gets every level spelled out, which no compiler finishes checking.

/** What is left of `T` after flattening `Depth` levels. A depth of type `number` is taken for `Infinity`. */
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

/** `Flat` for async chains, which also look inside async sources. */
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
  /** Whether no item came before it. */
  isFirst: boolean;
  /** Whether no item comes after it. */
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
  /** The root, or an item that `children` gave. */
  node: T;
  /** The parent's visit. The root has none. */
  parent: Visit<T> | undefined;
  /** The root's depth is 0. */
  depth: number;
}

/** The options of `walk`. */
export type WalkOptions = {
  /** Parents before their children (`'pre'`, the default), after them (`'post'`), or level by level (`'breadth'`). */
  order?: 'pre' | 'post' | 'breadth';
};

/** The options of `sort`. */
export type SortOptions = {
  /** Gives only this many of the first items, as `take` would, and holds at most twice as many. */
  limit?: number;
};

/** The options of `sortBy`. */
export type SortByOptions = {
  /** Largest key first. Items with equal keys keep their order either way. */
  descending?: boolean;
  /** Gives only this many of the first items, as `take` would, and holds at most twice as many. */
  limit?: number;
};

/** The options of `intersection`, `difference`, `symmetricDifference` and `union`, in place of `isSame`. */
export type MatchOptions<T> = {
  /** Called once for each item of either side. Items are the same if their keys are, by `Object.is`. */
  key: (value: T) => unknown;
};

/** The options of `lines`. */
export interface LinesOptions {
  /** Any `TextDecoder` label. A byte-order mark overrides it. The default is UTF-8. */
  encoding?: string;
  /** What invalid bytes become: an error that names the line (the default), or U+FFFD. */
  invalid?: 'error' | 'replace';
  /** A longer line, in UTF-16 code units, is a `RangeError`. The default is `2 ** 26`. */
  maxLineLength?: number;
  /** A non-empty string that ends each line, in place of LF, CRLF and CR. */
  separator?: string;
}

/** The options of the async `map`, `mapSettled` and `filter`. `forEach` takes `concurrency` only. */
export interface ConcurrencyOptions {
  /** How many callbacks may run at once. */
  concurrency: number;
  /** Whether results keep the order of the items (the default), or come as they finish. */
  ordered?: boolean;
  /** How many finished results may wait besides those running. The default is `concurrency`. */
  buffer?: number;
}

/** The options of `aiter.channel`. */
export type ChannelOptions = {
  /** How many items may be unread. The default is 65,536. */
  capacity?: number;
  /** What a push to a full channel does. The default is `'wait'`. */
  overflow?: 'wait' | 'drop-oldest' | 'drop-newest' | 'error';
};

/** The writing end of `aiter.channel`. */
export interface ChannelWriter<T> {
  /** Adds an item, and resolves to whether it was queued. It never rejects. */
  push(item: T): Promise<boolean>;
  /** Ends the channel after the items pushed so far. */
  close(): void;
  /** Fails the channel after the items pushed so far. */
  fail(error: unknown): void;
  /** False once either side has closed the channel, or it has failed. */
  readonly isOpen: boolean;
}

/** The options of `aiter.fromEvent`. */
export type FromEventOptions = {
  /** How many events may be unread. The default is 65,536. */
  capacity?: number;
  /** What one event too many does. The default is `'error'`. */
  overflow?: 'drop-oldest' | 'drop-newest' | 'error';
  /** Stops listening, and fails the chain with the signal's reason after the events heard so far. */
  signal?: Signal;
};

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
