import { JoinOrder, TEXT_WITH_NUMBERS } from '../collections/joinOrder';
import type { OrderOptions } from '../collections/order';
import { DONE, PENDING, SKIP } from '../core/base/protocol';
import type { Callback } from '../core/base/values';
import { root, type Stage } from '../core/chain/stage';
import { addStep } from '../core/kit/build';
import { checkDecider, reject } from '../core/kit/checks';
import { pull } from '../core/loop/pull';
import type { Waiter } from '../core/waiting/task';
import { openAll } from '../sources/open';
import type { Joined } from '../types';
import { withKeys, type Keyed } from './keyed';
import { orderOptions } from './orderOptions';

const METHOD = 'joinSorted';
const SIDES = ['left', 'right'] as const;

export function joinSorted(
  input: Stage,
  other: unknown,
  key: Callback,
  otherKey = key,
  options: OrderOptions = {},
): Stage {
  const inputs = openAll(input, METHOD, [other]);
  const joined = root({ inputs, read }, input.isAsync);
  const order = new JoinOrder(METHOD, orderOptions(joined, METHOD, options));
  [key, otherKey].forEach((keyOf, side) => {
    checkDecider(joined, METHOD, keyOf);
    inputs[side] = checkOrder(withKeys(inputs[side], METHOD, keyOf), side, order);
  });

  /** The next item of each side: `SKIP` until it is read, and `DONE` if there is none. */
  const heads: (Keyed | typeof SKIP | typeof DONE)[] = [SKIP, SKIP];
  let group: Joined<unknown, unknown, unknown> | undefined;

  function read(waiter: Waiter): unknown {
    const unread = heads.indexOf(SKIP);
    if (unread >= 0) {
      const head = pull(inputs[unread], waiter);
      if (head === PENDING) return PENDING;
      heads[unread] = head as Keyed | typeof DONE;
      return SKIP;
    }

    const [left, right] = heads as (Keyed | typeof DONE)[];
    const side = left === DONE || (right !== DONE && order.compare(right.key, left.key) < 0) ? 1 : 0;
    const smallest = heads[side] as Keyed | typeof DONE;
    if (smallest === DONE || (group && order.compare(group.key, smallest.key) < 0)) {
      const complete = group ?? DONE;
      group = undefined;
      return complete;
    }
    group ??= { key: smallest.key, left: [], right: [] };
    group[SIDES[side]].push(smallest.value);
    heads[side] = SKIP;
    return SKIP;
  }
  return joined;
}

function checkOrder(keyed: Stage, side: number, order: JoinOrder): Stage {
  let previous: unknown;
  return addStep(keyed, (item, _, { count }) => {
    const { key } = item as Keyed;
    order.note(key, side);
    if (count > 1 && (order.compare(key, previous) < 0 || order.goesBackAsNumber(previous, key))) {
      const cause = order.hasNumeralMetNumber ? ` (${TEXT_WITH_NUMBERS})` : '';
      const expected = `the ${SIDES[side]} side to be sorted, with no smaller key at index ${count - 1} than before it`;
      reject(undefined, RangeError, METHOD, expected + cause, key);
    }
    previous = key;
    return item;
  });
}
