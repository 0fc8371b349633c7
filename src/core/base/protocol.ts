// The sentinels that a read can return in place of an item, and the `Call` that it can be passed.

/** There are no more items. */
export const DONE: unique symbol = Symbol();
/** The item has not arrived yet: read again when woken. Only async chains return this. */
export const PENDING: unique symbol = Symbol();
/** This step produced no item: continue with the next. It also marks a slot that holds no item yet. */
export const SKIP: unique symbol = Symbol();

/** What a buffering source calls after its last item. It returns `DONE` or throws. */
export type Ending = () => unknown;

export const finished: Ending = () => DONE;

/** Distinguishes an item from the three sentinels. Users cannot obtain those, so no item equals one. */
export function isItem(value: unknown): boolean {
  return typeof value !== 'symbol' || (value !== DONE && value !== PENDING && value !== SKIP);
}

/** The argument of `next`, `throw` or `return` for a generator, and the generator's return value. */
export interface Call {
  sent: unknown;
  returned: unknown;
  /** Set when `sent` is an error to throw into the generator. */
  throws?: boolean;
}
