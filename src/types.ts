// The types that the public signatures need.

/** The default type of an iterator's return value, as in TypeScript's own `Iterator`. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type AnyReturn = any;

export type Awaitable<T> = T | PromiseLike<T>;

/** The engine's `AbortSignal`, named so that neither the DOM's types nor Node's are required. */
export type Signal = typeof globalThis extends { AbortSignal: { prototype: infer S } }
  ? S
  : { readonly aborted: boolean; readonly reason: unknown };

/** What `iter` accepts. */
export type IteratorOrIterable<T> = Iterable<T> | Iterator<T>;

/** A web `ReadableStream`, whether or not its declaration makes it async iterable. */
export interface WebStream<T> {
  getReader(): { read(): Promise<{ done: false; value: T } | { done: true }> };
  pipeTo: unknown;
}

/** A source that only `aiter` can read. */
export type AsyncIteratorOrIterable<T> = AsyncIterable<T> | AsyncIterator<T> | WebStream<T>;

/** What `aiter` accepts. */
export type AsyncSource<T> = Awaitable<AsyncIteratorOrIterable<T> | IteratorOrIterable<Awaitable<T>>>;

/** The item type of a sync source. */
export type ItemOf<S> = S extends Iterable<infer T> ? T : S extends Iterator<infer T> ? T : never;

/** The item type of anything that `aiter` accepts. */
export type AsyncItemOf<S> =
  S extends AsyncIterable<infer T>
    ? T
    : S extends AsyncIterator<infer T>
      ? T
      : S extends { tee(): [infer Branch, unknown] }
        ? Branch extends WebStream<infer T>
          ? T
          : never
        : S extends PromiseLike<infer Resolved>
          ? AsyncItemOf<Resolved>
          : Awaited<ItemOf<S>>;

type Less = [0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

/** What is left of `T` after flattening `Depth` levels. A depth of type `number` is taken for `Infinity`. */
export type Flat<T, Depth extends number = 1> = Depth extends 0
  ? T
  : T extends string
    ? T
    : T extends IteratorOrIterable<unknown>
      ? Depth extends Less[number]
        ? Flat<ItemOf<T>, Less[Depth]>
        : Exclude<Flat<ItemOf<T>, 15>, IteratorOrIterable<unknown> & object>
      : T;

/** `Flat` for async chains, which also look inside async sources. */
export type AsyncFlat<T, Depth extends number = 1> = Depth extends 0
  ? T
  : T extends string
    ? T
    : T extends IteratorOrIterable<unknown> | AsyncIteratorOrIterable<unknown>
      ? Depth extends Less[number]
        ? AsyncFlat<AsyncItemOf<T>, Less[Depth]>
        : Exclude<
            AsyncFlat<AsyncItemOf<T>, 15>,
            (IteratorOrIterable<unknown> | AsyncIteratorOrIterable<unknown>) & object
          >
      : T;

/** A tuple of `N` copies, or an array if `N` is not a small literal. */
export type Copies<T, N extends number, Made extends T[] = []> = N extends Less[number]
  ? Made['length'] extends N
    ? Made
    : Copies<T, N, [...Made, T]>
  : T[];

/** A piece of text or of bytes, as `lines` reads it. */
export type Chunk = string | ArrayBufferView | ArrayBufferLike;

/** An item of `withPosition`. */
export interface Positioned<T> {
  value: T;
  isFirst: boolean;
  isLast: boolean;
}

/** An item of `walk`. */
export interface Visit<T> {
  node: T;
  /** The parent's visit. The root has none. */
  parent: Visit<T> | undefined;
  /** The root's depth is 0. */
  depth: number;
}

export interface WalkOptions {
  /** Parents before their children (`'pre'`, the default), after them (`'post'`), or level by level (`'breadth'`). */
  order?: 'pre' | 'post' | 'breadth';
}

export interface SortByOptions {
  /** Largest key first. Items with equal keys keep their order either way. */
  descending?: boolean;
}

export interface LinesOptions {
  /** Any `TextDecoder` label. A byte-order mark overrides it. The default is UTF-8. */
  encoding?: string;
  /** What invalid bytes become: an error that names the line (the default), or U+FFFD. */
  invalid?: 'error' | 'replace';
  /** A longer line, in UTF-16 code units, is a `RangeError`. The default is 2 ** 26. */
  maxLineLength?: number;
}

export interface ConcurrencyOptions {
  /** How many callbacks may run at once. */
  concurrency: number;
  /** Whether results keep the order of the items (the default), or come as they finish. */
  ordered?: boolean;
  /** How many finished results may wait besides those running. The default is `concurrency`. */
  buffer?: number;
}

export interface ChannelOptions {
  /** How many items may be unread. The default is 65,536. */
  capacity?: number;
  /** What a push to a full channel does. The default is `'wait'`. */
  overflow?: 'wait' | 'drop-oldest' | 'drop-newest' | 'error';
}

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

export interface FromEventOptions {
  /** How many events may be unread. The default is 65,536. */
  capacity?: number;
  /** What one event too many does. The default is `'error'`. */
  overflow?: 'drop-oldest' | 'drop-newest' | 'error';
  /** Stops listening, and fails the chain with the signal's reason after the events heard so far. */
  signal?: Signal;
}

/** An `EventTarget` or an `EventEmitter`. */
export type Listenable =
  | {
      addEventListener(type: never, listener: never): unknown;
      removeEventListener(type: never, listener: never): unknown;
    }
  | { on(type: never, listener: never): unknown; off(type: never, listener: never): unknown };
