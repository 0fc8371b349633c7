// A key is stored beside its item where a clone of it sorts the same, so that the key function need not run again.
import { isBytes, isDate } from '../collections/kinds';
import { comparable, kindOf, NULL } from '../collections/order';
import { isObject } from '../core/base/values';

/** In bytes, about. */
const KEY_OVERHEAD = 32;
const UNKNOWN_OBJECT = 256;

/** Converts the parts of an array key to what the default order looks at. */
export function withComparedParts(key: unknown): unknown {
  return Array.isArray(key) ? Array.from(key, withComparedParts) : comparable(key);
}

export function isStorable(key: unknown): boolean {
  if (!isObject(key)) return typeof key !== 'symbol';
  return Array.isArray(key) ? key.every(isStorable) : isBytes(key) || (isDate(key) && key.constructor.name === 'Date');
}

export function weighKey(key: unknown): number {
  if (typeof key === 'string' || isBytes(key)) return KEY_OVERHEAD + key.length;
  if (Array.isArray(key)) return key.reduce((total: number, part) => total + weighKey(part), KEY_OVERHEAD);
  return isObject(key) ? UNKNOWN_OBJECT : KEY_OVERHEAD;
}

/** The kinds of key in a column, and in each part of its array keys. Two runs may each be of one kind, and differ. */
export class Census {
  #kinds = 0;
  readonly #parts: Census[] = [];

  note(key: unknown): void {
    const kind = kindOf(key);
    if (kind < NULL) this.#kinds |= 1 << kind;
    if (Array.isArray(key)) key.forEach((part, at) => (this.#parts[at] ??= new Census()).note(part));
  }

  /** Only such a column can lack one order. */
  get isMixed(): boolean {
    return (this.#kinds & (this.#kinds - 1)) !== 0 || this.#parts.some((part) => part.isMixed);
  }
}
