import { checkFunction, reject } from '../core/checks';
import type { Stage } from '../core/stage';
import { isThenable, type Callback } from '../core/values';

export type Compare = (a: unknown, b: unknown) => number;

/** `undefined` and `NaN` have no place under `<`, and would scramble their neighbours. */
function isUnordered(value: unknown): boolean {
  return value === undefined || value !== value;
}

/** The order of `<`, with the unordered values last. */
export const ascending: Compare = (a, b) => {
  if ((a as number) < (b as number)) return -1;
  if ((b as number) < (a as number)) return 1;
  return +isUnordered(a) - +isUnordered(b);
};

export const descending: Compare = (a, b) => (isUnordered(a) || isUnordered(b) ? ascending(a, b) : ascending(b, a));

/** As in `Array.prototype.sort`, `undefined` goes last and is never shown to the comparator. */
export function toCompare(input: Stage, method: string, compare: Callback | undefined): Compare {
  if (compare === undefined) return ascending;
  checkFunction(input, method, compare);
  return (a, b) => {
    if (a === undefined || b === undefined) return +(a === undefined) - +(b === undefined);
    const order = compare(a, b);
    if (isThenable(order)) reject(undefined, TypeError, method, 'the comparator to return a number', order);
    return order as number;
  };
}
