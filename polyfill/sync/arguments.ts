import { requireCallback, requireCountInRange } from '../shared/arguments';
import { closeAndThrow, getIteratorDirect, requireObject, type Source } from '../shared/protocol';

/** Checks a method's receiver, then its arguments. A bad argument closes the receiver, whose `next` is never read. */
export function checkArguments<T>(iterator: object, method: string, check: () => T): T {
  requireObject(iterator, `${method}: this`);
  try {
    return check();
  } catch (error) {
    closeAndThrow(iterator, error);
  }
}

/** The first steps of every method that takes a callback. */
export function openWithCallback(iterator: object, method: string, callback: unknown): Source {
  checkArguments(iterator, method, () => requireCallback(callback, method));
  return getIteratorDirect(iterator);
}

export function requireSize(size: number, method: string): void {
  if (!Number.isInteger(size)) throw new TypeError(`${method}: the size must be an integer`);
  if (size < 1 || size >= 2 ** 32) throw new RangeError(`${method}: the size must be from 1 to 2 ** 32 - 1`);
}

export function requireSkipCount(count: number): void {
  if (typeof count !== 'number' || Math.trunc(count) !== count) {
    throw new TypeError('includes: the count must be an integer');
  }
  requireCountInRange(count, 'includes');
}
