// Consumers that find the smallest or the largest.
import { orderOptions } from '../adapters/orderOptions';
import { CheckedOrder } from '../collections/checkedOrder';
import type { OrderOptions } from '../collections/order';
import { SKIP } from '../core/base/protocol';
import { isPresent, type Callback } from '../core/base/values';
import type { Stage } from '../core/chain/stage';
import { addKey } from '../core/kit/build';
import { checkNoCallback, reject } from '../core/kit/checks';
import { fold } from './fold';

export function max(input: Stage, mistake: unknown): Stage {
  checkNoCallback(input, 'max', mistake, 'maxBy');
  return fold(
    input,
    'max',
    (best, value) => (isPresent(value) ? Math.max(best, toNumber('max', value)) : best),
    -Infinity,
  );
}

export function min(input: Stage, mistake: unknown): Stage {
  checkNoCallback(input, 'min', mistake, 'minBy');
  return fold(
    input,
    'min',
    (best, value) => (isPresent(value) ? Math.min(best, toNumber('min', value)) : best),
    Infinity,
  );
}

function toNumber(method: string, value: unknown): number {
  const number = typeof value === 'symbol' ? NaN : Number(value);
  if (typeof value === 'bigint' && (value < number || value > number)) {
    reject(undefined, RangeError, method, `items that a number can hold (use ${method}By)`, value);
  }
  return number === number ? number : reject(undefined, RangeError, method, 'each item to convert to a number', value);
}

export function maxBy(input: Stage, key: Callback, options?: OrderOptions): Stage {
  return firstInOrder(input, 'maxBy', key, true, options);
}

export function minBy(input: Stage, key: Callback, options?: OrderOptions): Stage {
  return firstInOrder(input, 'minBy', key, false, options);
}

function firstInOrder(
  input: Stage,
  method: string,
  key: Callback,
  descending: boolean,
  options: OrderOptions = {},
): Stage {
  const { nulls, compare } = orderOptions(input, method, options);
  const order = new CheckedOrder(method, { descending, nulls, compare });
  let best: unknown;
  /** The best key while it is a number, so that most other numbers lose in one comparison. Otherwise `NaN`. */
  let bound = NaN;

  function consider(value: unknown, candidate: unknown, stage: Stage): void {
    if (stage.count > 1) {
      if (order.loses(candidate, best)) return;
      order.drop(best);
    }
    best = candidate;
    bound = typeof best === 'number' && !compare ? best : NaN;
    stage.answer = value;
  }

  return addKey(input, method, key, (value, result, stage) => {
    const loses = typeof result === 'number' && (descending ? result <= bound : result >= bound);
    if (!loses) consider(value, order.prepare(result), stage);
    return SKIP;
  }).withFlush(() => (order.isMixed ? order.check([best]) : undefined));
}
