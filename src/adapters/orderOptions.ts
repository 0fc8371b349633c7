import type { OrderOptions } from '../collections/order';
import type { Stage } from '../core/chain/stage';
import { checkChoice, checkOptions, checkPairCallback } from '../core/kit/checks';

/** Checks the options that every method with the default order takes, and returns them without any others. */
export function orderOptions(input: Stage, method: string, options: OrderOptions): OrderOptions {
  checkOptions(input, method, options);
  const { nulls, compare } = options;
  if (nulls !== undefined) checkChoice(input, method, 'nulls', nulls, ['first', 'last']);
  if (compare !== undefined) {
    checkPairCallback(input, method, compare, 'a comparator of two items (use sortBy for a key)');
  }
  return { nulls, compare };
}
