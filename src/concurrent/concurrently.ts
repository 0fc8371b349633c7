// The methods that run one item at a time unless they are given options.
import { filter, keepIf } from '../adapters/filter';
import { map, mapSettled, settled, useResult } from '../adapters/transform';
import { forEach } from '../consumers/fold';
import { checkChoice, checkFunction, checkLimit, checkOptions } from '../core/checks';
import { root, skip, type Stage, type Step } from '../core/stage';
import type { Callback } from '../core/values';
import type { ConcurrencyOptions } from '../types';
import { Pool, type PoolSettings } from './pool';

type Options = ConcurrencyOptions | undefined;

export function mapWith(input: Stage, fn: Callback, options: Options): Stage {
  return options === undefined ? map(input, fn) : pooled(input, 'map', fn, options, useResult);
}

export function mapSettledWith(input: Stage, fn: Callback, options: Options): Stage {
  if (options === undefined) return mapSettled(input, fn);
  return pooled(input, 'mapSettled', fn, options, useResult, { callback: settled(fn, true) });
}

export function filterWith(input: Stage, fn: Callback, options: Options): Stage {
  return options === undefined ? filter(input, fn) : pooled(input, 'filter', fn, options, keepIf);
}

export function forEachWith(input: Stage, fn: Callback, options: Options): Stage {
  if (options === undefined) return forEach(input, fn);
  return pooled(input, 'forEach', fn, options, skip, { ordered: false, buffer: 0 });
}

function pooled(
  input: Stage,
  method: string,
  callback: Callback,
  options: ConcurrencyOptions,
  step: Step,
  overrides?: Partial<PoolSettings>,
): Stage {
  checkFunction(input, method, callback);
  checkOptions(input, method, options);
  const { concurrency, ordered = true, buffer = concurrency } = options;
  checkLimit(input, method, 'concurrency', concurrency);
  checkLimit(input, method, 'buffer', buffer, 0);
  checkChoice(input, method, 'ordered', ordered, [true, false]);
  // Making a signal costs more than all the rest of a call, so it is spared for callbacks that declare no place for one.
  const reusesSignals = callback.length === 1 || callback.length === 2;
  const settings = { concurrency, ordered, buffer, callback, step: step as Callback, reusesSignals, ...overrides };
  return root(new Pool(input, settings), true);
}
