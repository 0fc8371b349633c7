// The options of the methods that both classes have. The note at the top of index.ts holds for these too.

/** The options of `walk`. */
export type WalkOptions = {
  /** Parents before their children (`'pre'`, the default), after them (`'post'`), or level by level (`'breadth'`). */
  order?: 'pre' | 'post' | 'breadth';
};

/** The options of `sort`. */
export type SortOptions = {
  /** Yields only this many of the first items, as `take` would, and holds at most twice as many. */
  limit?: number;
  /** Where `null`, `undefined`, `NaN` and invalid dates go. With it, numbers and dates go before all text. */
  nulls?: 'first' | 'last';
};

/** The options of `minBy`, `maxBy` and `joinSorted`, for keys of type `K`. */
export type KeyOrderOptions<K> = {
  /** Where `null`, `undefined`, `NaN` and invalid dates go, in either direction and also as parts of a key. In `minBy` and `maxBy`, `'last'` means that they lose. With it, numbers and dates go before all text. */
  nulls?: 'first' | 'last';
  /** Compares two keys, as `collator.compare` does. It is not called with missing keys, which go last unless `nulls` says otherwise. */
  compare?: (a: NonNullable<K>, b: NonNullable<K>) => number;
};

/** The options of `sortBy`: `nulls` and `compare` as for `minBy`, and these. */
export type SortByOptions<K> = KeyOrderOptions<K> & {
  /** Largest key first, or one such flag for each part of an array key. Items with equal keys keep their order either way. */
  descending?: boolean | readonly boolean[];
  /** Yields only this many of the first items, as `take` would, and holds at most twice as many. */
  limit?: number;
};

/** The options of `intersection`, `difference`, `symmetricDifference` and `union`, in place of `isSame`. */
export type MatchOptions<T> = {
  /** Called once for each item of either side. Items are the same if their keys are: by content for tuples, dates and bytes, and otherwise by `Object.is`. */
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
