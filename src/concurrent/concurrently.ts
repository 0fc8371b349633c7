// The methods that take the options of a callback. Without options, each is its plain form.
import { filter, filterMap, keepIf, keepPresent } from '../adapters/filter';
import { flatMap, openResult } from '../adapters/flatten';
import { map, mapSettled, tap, useResult } from '../adapters/transform';
import { forEach } from '../consumers/fold';
import { every, find, first, isEmpty, some } from '../consumers/search';
import { abandon } from '../core/close';
import { SKIP } from '../core/source';
import { pass, skip, type Stage } from '../core/stage';
import { Stop } from '../core/stop';
import type { Callback } from '../core/values';
import type { CallbackOptions } from '../types';
import { FlatPool, SwitchPool } from './flatPool';
import { pooled, type Pooling } from './options';

type Method = (input: Stage, fn: Callback, options: CallbackOptions | undefined) => Stage;

/** `consume` turns the pool's items into a consumer's answer. */
function withOptions(
  method: string,
  plain: (input: Stage, fn: Callback) => Stage,
  pooling: Pooling,
  consume = (items: Stage): Stage => items,
): Method {
  return (input, fn, options) =>
    options === undefined ? plain(input, fn) : consume(pooled(input, method, fn, options, pooling));
}

export const mapWith = withOptions('map', map, { step: useResult });
export const mapSettledWith = withOptions('mapSettled', mapSettled, {
  step: (_, result) => (result.reason instanceof Stop ? SKIP : result),
  settles: true,
});
export const filterWith = withOptions('filter', filter, { step: keepIf });
export const filterMapWith = withOptions('filterMap', filterMap, { step: keepPresent });
export const tapWith = withOptions('tap', tap, { step: pass });
export const forEachWith = withOptions('forEach', forEach, { step: skip, hasNoOrder: true, hasNoResults: true });
export const findWith = withOptions('find', find, { step: keepIf, wantsOne: true }, first);

export const someWith = withOptions('some', some, { step: keepIf, wantsOne: true, hasNoOrder: true }, (matches) =>
  some(matches, () => true),
);

export const everyWith = withOptions(
  'every',
  every,
  { step: (value, passed) => (passed ? SKIP : value), wantsOne: true, hasNoOrder: true },
  isEmpty,
);

export const flatMapWith = withOptions('flatMap', flatMap, {
  step: skip,
  discard: (result) => abandon([openResult(result)]),
  PoolClass: FlatPool,
});

export function switchMap(input: Stage, fn: Callback): Stage {
  return pooled(input, 'switchMap', fn, {}, { step: skip, hasNoOrder: true, PoolClass: SwitchPool });
}
