// The default order. `hiterator/disk` has a copy of this file, so it imports nothing that belongs to a chain.
import { isObject } from '../core/base/values';

export type Compare = (a: unknown, b: unknown) => number;

/** Also for a `Buffer`, and for bytes from another realm. */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === 'Uint8Array';
}

/** What `<` sees of a value: the time of a date, and the text of most other objects. */
export function primitiveOf(value: unknown): unknown {
  if (!isObject(value)) return value;
  const convert = value[Symbol.toPrimitive];
  const primitive: unknown = typeof convert === 'function' ? convert.call(value, 'number') : value.valueOf?.();
  return isObject(primitive) ? String(value) : primitive;
}

// Values that `<` cannot compare would scramble their neighbours. They go in the order of these ranks, in either direction.
const NUMBER = 0;
const TEXT = 1;
const NULL = 2;
const MISSING = 3;

function rankOf(value: unknown): number {
  const primitive = primitiveOf(value);
  if (primitive === undefined || primitive !== primitive) return MISSING;
  if (primitive === null) return NULL;
  return typeof primitive === 'string' ? TEXT : NUMBER;
}

/** The order of `<`, or its reverse. Arrays and bytes go part by part. */
function defaultOrder(direction: 1 | -1, rank: (value: unknown) => number): Compare {
  function compareParts(a: ArrayLike<unknown>, b: ArrayLike<unknown>): number {
    for (let at = 0; at < a.length && at < b.length; at++) {
      const order = compare(a[at], b[at]);
      if (order !== 0) return order;
    }
    return (a.length - b.length) * direction;
  }

  function compare(a: unknown, b: unknown): number {
    // Comparing strings is dear, and `===` can often tell from their lengths.
    if (typeof a === 'string' && typeof b === 'string') return a < b ? -direction : a === b ? 0 : direction;
    if (typeof a === 'object' || typeof b === 'object') {
      if (Array.isArray(a) ? Array.isArray(b) : isBytes(a) && isBytes(b)) return compareParts(a as [], b as []);
      // `<` would take `null` for 0 beside '' and '7', but not beside 'a'.
      if ((a === null || b === null) && rankOf(a ?? b) === TEXT) return rank(a) - rank(b);
    }
    if ((a as number) < (b as number)) return -direction;
    if ((b as number) < (a as number)) return direction;
    return a === b || (a as number) <= (b as number) ? 0 : rank(a) - rank(b);
  }
  return compare;
}

export const ascending = /* @__PURE__ */ defaultOrder(1, rankOf);
export const descending = /* @__PURE__ */ defaultOrder(-1, rankOf);

/** In a join, a number beside a word is a sign of mismatched keys. Here they tie, so that `isTrueTie` refuses them. */
export const joinOrder = /* @__PURE__ */ defaultOrder(1, (value) => Math.max(rankOf(value), TEXT));

/** Tells real equals from the other ties of `joinOrder`: values that it cannot compare, such as 1 and 'a'. */
export function isTrueTie(a: unknown, b: unknown): boolean {
  if (Array.isArray(a) && Array.isArray(b)) return a.every((part, at) => isTrueTie(part, b[at]));
  if ((isBytes(a) && isBytes(b)) || rankOf(a) === MISSING) return true;
  // Under `<`, every plain object is the same text.
  return isObject(a) && a.toString !== {}.toString ? (a as object) <= (b as object) : a == b;
}
