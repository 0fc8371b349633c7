import { CheckedOrder } from '../collections/checkedOrder';
import { Tournament } from '../collections/tournament';
import { DONE, PENDING, SKIP } from '../core/base/protocol';
import type { Callback } from '../core/base/values';
import { root, type Stage } from '../core/chain/stage';
import { reject } from '../core/kit/checks';
import { pull } from '../core/loop/pull';
import type { Waiter } from '../core/waiting/task';
import { openAll } from '../sources/open';
import { orderOptions } from './orderOptions';

export function mergeSorted(input: Stage, others: readonly unknown[], compare: Callback | undefined): Stage {
  if (!Array.isArray(others)) reject(input, TypeError, 'mergeSorted', 'an array of sources', others);
  const inputs = openAll(input, 'mergeSorted', others);
  const merged = root({ inputs, read }, input.isAsync);
  const order = new CheckedOrder('mergeSorted', orderOptions(merged, 'mergeSorted', { compare }), !!compare);
  const check = order.checker();

  /** The next item of each input. */
  const heads: unknown[] = [];
  let tournament: Tournament | undefined;

  function read(waiter: Waiter): unknown {
    // The first reads fill every head. Each later read refills the head that was yielded last.
    const value = pull(inputs[tournament ? tournament.smallest : heads.length], waiter);
    if (value === PENDING) return PENDING;

    if (tournament) tournament.replaceSmallest(value);
    else if (heads.push(value) < inputs.length) return SKIP;
    else tournament = new Tournament(heads, order);
    const smallest = heads[tournament.smallest];
    if (order.isMixed && smallest !== DONE) check(smallest);
    return smallest;
  }
  return merged;
}
