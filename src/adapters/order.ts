import { checkFunction, reject } from '../core/checks';
import type { Stage } from '../core/stage';
import { isObject, isThenable, type Callback } from '../core/values';

export type Compare = (a: unknown, b: unknown) => number;

/** `undefined` and `NaN` have no place under `<`, and would scramble their neighbours. */
function isUnordered(value: unknown): boolean {
  return value === undefined || value !== value;
}

/** The order of `<`, or its reverse. Arrays go part by part, and unordered values go last in either direction. */
function defaultOrder(direction: 1 | -1): Compare {
  return function compare(a, b): number {
    if (Array.isArray(a) && Array.isArray(b)) {
      for (let at = 0; at < a.length && at < b.length; at++) {
        const order = compare(a[at], b[at]);
        if (order !== 0) return order;
      }
      return (a.length - b.length) * direction;
    }
    if ((a as number) < (b as number)) return -direction;
    if ((b as number) < (a as number)) return direction;
    return +isUnordered(a) - +isUnordered(b);
  };
}

export const ascending = defaultOrder(1);
export const descending = defaultOrder(-1);

/** Tells real equals from the other ties of the default order: values that it cannot compare, such as 1 and 'a'. */
export function isTrueTie(a: unknown, b: unknown): boolean {
  if (Array.isArray(a) && Array.isArray(b)) return a.every((part, at) => isTrueTie(part, b[at]));
  // Under `<`, every plain object is the same text.
  if (isObject(a) && a.toString !== {}.toString) return (a as object) <= (b as object);
  return isUnordered(a) || a == b;
}

/** As in `Array.prototype.sort`, `undefined` goes last and is never shown to the comparator. */
export function toCompare(input: Stage, method: string, compare: Callback): Compare {
  checkFunction(input, method, compare);
  return (a, b) => {
    if (a === undefined || b === undefined) return +(a === undefined) - +(b === undefined);
    const order = compare(a, b);
    if (isThenable(order)) reject(undefined, TypeError, method, 'the comparator to return a number', order);
    return order as number;
  };
}
