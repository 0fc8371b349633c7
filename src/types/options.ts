// The options of the methods that both classes have. The note at the top of index.ts holds for these too.

/** The options of `walk`. */
export type WalkOptions = {
  /** Whether parents are visited before their children (`'pre'`, the default), after them (`'post'`), or level by level (`'breadth'`). */
  order?: 'pre' | 'post' | 'breadth';
};

/** The options of `sort`. */
export type SortOptions = {
  /** Yields only this many of the first items, as `take` would, and holds at most twice as many. */
  limit?: number;
  /** Where `null`, `undefined`, `NaN` and invalid dates sort. If it is set, numbers and dates sort before all text. */
  nulls?: 'first' | 'last';
};

/** The options of `minBy`, `maxBy` and `joinSorted`, for keys of type `K`. */
export type KeyOrderOptions<K> = {
  /** Where `null`, `undefined`, `NaN` and invalid dates sort, in either direction and also as parts of a key. In `minBy` and `maxBy`, `'last'` means that they lose. If it is set, numbers and dates sort before all text. */
  nulls?: 'first' | 'last';
  /** Compares two keys, as `collator.compare` does. It is not called with missing keys, which sort last unless `nulls` says otherwise. A collator, or any comparator if `descending` is an array, receives the parts of an array key. */
  compare?: (a: Compared<K>, b: Compared<K>) => number;
};

/** The options of `sortBy`: `nulls` and `compare` as for `minBy`, and these. */
export type SortByOptions<K> = KeyOrderOptions<K> & {
  /** Whether the largest key comes first. For an array key, it may be an array with a boolean for each part. Items with equal keys keep their order either way. */
  descending?: boolean | readonly boolean[];
  /** Yields only this many of the first items, as `take` would, and holds at most twice as many. */
  limit?: number;
};

/** The options of `intersection`, `difference`, `symmetricDifference` and `union`, in place of `isSame`. */
export type MatchOptions<T> = {
  /** Returns an item's key, and is called once for each item of either side. Dates, `Temporal` values, bytes and tuples are compared by content, and other keys by `Object.is`. */
  key: (value: T) => unknown;
};

/** The options of `lines`. */
export interface LinesOptions {
  /** Any `TextDecoder` label. A byte-order mark overrides it. The default is UTF-8. */
  encoding?: string;
  /** Whether invalid bytes throw an error that names the line (the default), or are replaced with U+FFFD. */
  invalid?: 'error' | 'replace';
  /** The length of the longest line, in UTF-16 code units. A longer line throws a `RangeError`. The default is `2 ** 26`. */
  maxLineLength?: number;
  /** A non-empty string that ends each line, in place of LF, CRLF and CR. */
  separator?: string;
}

/** The options of `takeWhile`. */
export type TakeWhileOptions = {
  /** Whether to also yield the item that failed the predicate. The default is `false`. */
  inclusive?: boolean;
};

/** The options of `chunks` and `batch`. */
export type WeightOptions<T, Weight = number> = {
  /** The most that the items of one array may weigh in total. An item that is heavier is yielded in an array of its own. */
  maxWeight: number;
  /** Returns an item's weight, or on an async chain a promise of it. It is called once for each item. */
  weight: (value: T) => Weight;
};

/** What `compare` is called with. An array key passes for its parts too, since that is what a collator receives. */
export type Compared<K> = K extends readonly (infer Part)[] ? K & NonNullable<Part> : NonNullable<K>;
