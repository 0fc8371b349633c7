import { isThenable, type Callback } from '../core/base/values';
import type { Stage } from '../core/chain/stage';
import { checkFunction, reject } from '../core/kit/checks';
import type { Compare } from './order';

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
