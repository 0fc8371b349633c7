// The default order and its options. `hiterator/disk` has a copy of this file, so it imports nothing that belongs to a chain.
import { refuse } from '../core/base/messages';
import { isObject, type Callback } from '../core/base/values';
import { hasOwnText, isBytes, isDate, temporalKind } from './kinds';

export type Compare = (a: unknown, b: unknown) => number;

export interface OrderOptions {
  descending?: boolean | readonly boolean[];
  nulls?: 'first' | 'last';
  compare?: Callback;
}

// The kinds of key. Keys that cannot be compared by value go in this order, in either direction.
export const NUMBER = 0;
/** It has a `cmp` or `comparedTo` method. */
export const DECIMAL = 1;
export const TEMPORAL = 2;
export const TEXT = 3;
export const BYTES = 4;
export const ARRAY = 5;
/** An object with no value or text of its own, which is an error to compare. */
export const RECORD = 6;
export const NULL = 7;
export const MISSING = 8;

type Comparable = Record<string, Callback | undefined>;

/** The kind of what `comparable` has returned. */
export function kindOf(key: unknown): number {
  if (key === undefined || key !== key) return MISSING;
  if (key === null) return NULL;
  if (typeof key !== 'object') return typeof key === 'string' ? TEXT : NUMBER;
  if (Array.isArray(key)) return ARRAY;
  if (isBytes(key)) return BYTES;
  if (temporalKind(key)) return TEMPORAL;
  return hasOwnOrder(key) ? DECIMAL : RECORD;
}

export function isNumeral(key: unknown): key is string {
  if (typeof key !== 'string') return false;
  // Parsing is slow, so the commonest text is ruled out first: a word, and a date such as 2026-01-31.
  const first = key.charAt(0);
  if ((first >= 'A' && first <= 'z' && first !== 'I') || (key[4] === '-' && key[3] >= '0' && key[3] <= '9'))
    return false;
  return !isNaN(+key);
}

/** A numeral as a number, or as a `BigInt` if it is a long integer. Any other key stays as it is. */
export function toNumber(key: unknown): unknown {
  return !isNumeral(key) ? key : /^-?\d{16,}$/.test(key) ? BigInt(key) : +key;
}

/** What the order looks at in a key: the time of a date, and the text of most other objects, as `<` does. */
export function comparable(key: unknown): unknown {
  if (!isObject(key) || Array.isArray(key) || isBytes(key)) return key;
  if (hasOwnOrder(key)) {
    const self = ownOrder(key, key);
    // A decimal that is not a number returns `NaN` or `null`. Any other result shows that the method is no comparator.
    if (self === null || self !== self) return NaN;
    if (self == 0) return key;
  }
  if (temporalKind(key)) return 'compare' in key.constructor ? key : `${key}`;
  const convert = key[Symbol.toPrimitive];
  const primitive: unknown =
    typeof convert === 'function' ? convert.call(key, 'number') : key.valueOf ? key.valueOf() : key;
  if (!isObject(primitive)) return primitive;
  return hasOwnText(key) ? `${key}` : key;
}

function hasOwnOrder(key: object): boolean {
  return typeof ((key as Comparable).cmp ?? (key as Comparable).comparedTo) === 'function';
}

function ownOrder(decimal: unknown, other: unknown): unknown {
  const { cmp, comparedTo } = decimal as Comparable;
  return (cmp ?? comparedTo)!.call(decimal, other);
}

/** Makes a user's comparator return a number. `(a, b) => a > b` needs a second call to tell "less" from "equal". */
function toCompare(method: string, compare: Callback): Compare {
  return (a, b) => {
    const order = compare(a, b);
    if (typeof order === 'number') return order;
    if (isObject(order) && order.then) refuse(TypeError, method, 'the comparator to return a number', order);
    return order === false ? -Number(compare(b, a)) : Number(order);
  };
}

export abstract class Order {
  /** 1 for ascending, and -1 for descending. */
  readonly direction: number;
  readonly nulls: OrderOptions['nulls'];
  /** The user's comparator. */
  readonly custom: Compare | undefined;
  private readonly descendingParts: readonly boolean[] | undefined;
  /** Whether array keys are compared part by part, rather than passed whole to the user's comparator. */
  private readonly isByParts: boolean;

  /** `isOfItems` is for `sort`, which follows `Array`: only `undefined` is kept from a comparator, and it goes after `NaN`. */
  constructor(
    readonly method: string,
    { descending, nulls, compare }: OrderOptions,
    readonly isOfItems = false,
  ) {
    this.descendingParts = typeof descending === 'object' ? descending : undefined;
    this.direction = (this.descendingParts ?? [descending])[0] ? -1 : 1;
    this.custom = compare && toCompare(method, compare);
    this.isByParts = !compare || !!this.descendingParts || (!isOfItems && isCollator(compare));
    this.nulls = nulls ?? (compare && !isOfItems ? 'last' : undefined);
  }

  /** Hears of each comparison between keys, or parts of keys, of different kinds. */
  protected abstract onMixedPair(a: unknown, b: unknown, kindA: number, kindB: number): void;

  /** Converts a key once, so that comparisons need not. */
  prepare(key: unknown): unknown {
    return isObject(key) && this.custom === undefined ? comparable(key) : key;
  }

  compare(a: unknown, b: unknown): number {
    return this.compareIn(this.direction, a, b, this.descendingParts);
  }

  private compareIn(direction: number, a: unknown, b: unknown, descendingParts?: readonly boolean[]): number {
    if (this.custom === undefined) {
      // Comparing strings is dear, and `===` can often tell from their lengths.
      if (typeof a === 'string' && typeof b === 'string') return a < b ? -direction : a === b ? 0 : direction;
      if (typeof a === 'number' && typeof b === 'number' && a === a && b === b) {
        return a < b ? -direction : a > b ? direction : 0;
      }
    } else if (this.nulls === undefined && a !== undefined && b !== undefined) {
      // The comparator of `sort`, which has no direction and sees whole items.
      return this.custom(a, b);
    }
    return this.compareOthers(direction, a, b, descendingParts);
  }

  /** It is apart from `compareIn`, so that the engine can inline that. */
  private compareOthers(direction: number, a: unknown, b: unknown, descendingParts?: readonly boolean[]): number {
    const { custom } = this;
    if (Array.isArray(a) && Array.isArray(b) && this.isByParts) {
      return this.compareParts(direction, a, b, descendingParts);
    }
    if (!custom) return this.compareKinds(direction, comparable(a), comparable(b));
    const isGapA = this.nulls ? isGap(a) : a === undefined;
    const isGapB = this.nulls ? isGap(b) : b === undefined;
    return isGapA || isGapB ? this.compareGaps(isGapA, isGapB) : custom(a, b) * direction;
  }

  private compareParts(
    direction: number,
    a: ArrayLike<unknown>,
    b: ArrayLike<unknown>,
    descending?: readonly boolean[],
  ): number {
    for (let at = 0; ; at++) {
      if (descending) direction = descending[at] ? -1 : 1;
      if (at === a.length || at === b.length) return (a.length - b.length) * direction;
      const order = this.compareIn(direction, a[at], b[at]);
      if (order !== 0) return order;
    }
  }

  private compareGaps(isGapA: boolean, isGapB: boolean): number {
    return this.nulls === 'first' ? +isGapB - +isGapA : +isGapA - +isGapB;
  }

  private compareKinds(direction: number, a: unknown, b: unknown): number {
    const kindA = kindOf(a);
    const kindB = kindOf(b);
    if (kindA > kindB) return -this.compareKinds(direction, b, a);
    if (kindB === RECORD)
      refuse(TypeError, this.method, 'keys that can be compared (pick a field with sortBy, or pass compare)', b);
    if (kindA !== kindB) this.onMixedPair(a, b, kindA, kindB);
    if (kindB >= NULL && this.nulls) return this.compareGaps(kindA >= NULL, true);
    if (kindA === MISSING && this.isOfItems) return this.compareGaps(a === undefined, b === undefined);
    if (kindA === BYTES && kindB === BYTES) return this.compareParts(direction, a as [], b as []);
    const isByKind =
      kindB >= NULL ? kindA !== NUMBER || kindB === MISSING : this.nulls && kindB > DECIMAL && kindA !== kindB;
    return (isByKind ? undefined : this.compareValues(direction, a, b, kindA, kindB)) ?? kindA - kindB;
  }

  /** Returns nothing if the values do not decide. `kindA` is not above `kindB`. */
  private compareValues(direction: number, a: unknown, b: unknown, kindA: number, kindB: number): number | undefined {
    // Some decimal classes cannot hold an infinity.
    if (kindB === DECIMAL)
      return (a === Infinity || a === -Infinity ? Math.sign(a) : -Number(ownOrder(b, a))) * direction;
    if (kindB === TEMPORAL) {
      if (temporalKind(Object(a)) !== temporalKind(b!)) refuse(TypeError, this.method, 'keys of one type', b);
      return (((b as object).constructor as unknown as Comparable).compare!(a, b) as number) * direction;
    }
    if (kindA === DECIMAL && isNumeral(b)) return Number(ownOrder(a, b.trim() || 0)) * direction;
    if (kindA === DECIMAL || kindA === TEMPORAL) return undefined;
    const [x, y] = [a, b] as number[];
    if (x < y) return -direction;
    if (x > y) return direction;
    if (x <= y) return 0;
    // `<` has no answer for a BigInt and a numeral with a fraction.
    return isNumeral(b) ? this.compareValues(direction, a, +b, kindA, kindA) : undefined;
  }
}

/** The `compare` of an `Intl.Collator` would join an array's parts into one text. */
function isCollator(compare: Callback): boolean {
  return compare.name === '' && String(compare).includes('[native code]');
}

function isGap(key: unknown): boolean {
  return key === undefined || key === null || key !== key || (isObject(key) && isDate(key) && isNaN(+key));
}
