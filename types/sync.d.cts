// TypeScript's own declarations give `Iterator`, `Iterator.from` and the first eleven helpers. Loading them, and not
// repeating them, is what avoids a conflict with a `lib` that has them. The rest merge as overloads where it has more.
/// <reference lib="esnext.iterator" />

export {};

/** An iterable or a bare iterator, but no string. */
type ZipSource<T = unknown> = (Iterable<T> | Iterator<T>) & object;

type ItemOf<S> = S extends Iterable<infer T> ? T : S extends Iterator<infer T> ? T : never;

/** A source that is `undefined` is left out of the row. */
type Row<S> = { -readonly [K in keyof S]: ItemOf<S[K]> | (S[K] & undefined) };

/** Where the padding has no value for a source, `undefined` pads it. */
type PaddedRow<S, P> = { -readonly [K in keyof S]: Row<S>[K] | (K extends keyof P ? P[K] : undefined) };

type PaddedTuple<S, P> = {
  -readonly [K in keyof S]: ItemOf<S[K]> | (K extends keyof P & string ? P[K] : ItemOf<P> | undefined);
};

type KeyedSources<S> = { [K in keyof S]: ZipSource | undefined };

interface UnpaddedOptions {
  /** `'shortest'`, the default, ends with the first source to end. `'strict'` throws if the lengths differ. */
  mode?: 'shortest' | 'strict' | undefined;
}

interface PaddedOptions<P> {
  /** `'longest'` ends with the last source to end. */
  mode: 'shortest' | 'longest' | 'strict' | undefined;
  /** What stands in for each source that has ended. */
  padding?: P | undefined;
}

type Helper<T> = IteratorObject<T, undefined, unknown>;

declare global {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- Merged declarations must have the same parameters.
  interface IteratorObject<T, TReturn, TNext> {
    /** Yields arrays of `size` items. The last may be shorter. */
    chunks(size: number): Helper<T[]>;

    /** Yields each run of `size` neighbours. With `'allow-partial'`, fewer items in all give one short window. */
    windows(size: number, undersized?: 'only-full' | 'allow-partial'): Helper<T[]>;

    /** Whether `wanted` comes after the first `skipCount` items. `NaN` matches itself. */
    includes(wanted: T, skipCount?: number): boolean;

    /** Joins the items as `Array.prototype.join` does. */
    join(separator?: string): string;
  }

  interface IteratorConstructor {
    /** Yields the items of each iterable in turn, opening each when it is reached. */
    concat<S extends readonly (Iterable<unknown> & object)[]>(...iterables: S): Helper<ItemOf<S[number]>>;

    /** Yields arrays that hold one item from each source. */
    zip<S extends readonly ZipSource[] | []>(sources: S, options?: UnpaddedOptions): Helper<Row<S>>;
    zip<S extends readonly ZipSource[] | [], P extends (Iterable<unknown> & object) | [] = []>(
      sources: S,
      options: PaddedOptions<P>,
    ): Helper<PaddedTuple<S, P>>;
    zip<S extends ZipSource>(sources: Iterable<S> & object, options?: UnpaddedOptions): Helper<ItemOf<S>[]>;
    zip<S extends ZipSource, P = never>(
      sources: Iterable<S> & object,
      options: PaddedOptions<Iterable<P> & object>,
    ): Helper<(ItemOf<S> | P | undefined)[]>;

    /** Yields objects, with no prototype, that hold one item from each source under that source's key. */
    zipKeyed<S extends object & KeyedSources<S>>(sources: S, options?: UnpaddedOptions): Helper<Row<S>>;
    zipKeyed<S extends object & KeyedSources<S>, P extends object = object>(
      sources: S,
      options: PaddedOptions<P>,
    ): Helper<PaddedRow<S, P>>;
  }
}
