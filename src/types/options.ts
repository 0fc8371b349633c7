// The options of the methods that both classes have. The note at the top of index.ts holds for these too.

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

/** The options of `takeWhile`. */
export type TakeWhileOptions = {
  /** Also gives the item that failed the test. */
  inclusive?: boolean;
};

/** The options of `chunks` and `batch`. */
export type WeightOptions<T, Weight = number> = {
  /** An array ends before its items' weights would add up to more than this. An item that is heavier goes alone. */
  maxWeight: number;
  /** Gives a number, or on an async chain a promise of one. It is called once for each item. */
  weight: (value: T) => Weight;
};
