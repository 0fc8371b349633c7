// The methods that take options for their callback. Without options, each calls its plain operator.
import { filter, filterMap, keepIf, keepPresent } from '../adapters/filter';
import { flatMap } from '../adapters/flatten';
import { map, mapSettled, settled, tap } from '../adapters/transform';
import { forEach } from '../consumers/fold';
import { every, find, first, isEmpty, some } from '../consumers/search';
import { SKIP } from '../core/base/protocol';
import type { Callback } from '../core/base/values';
import type { Source } from '../core/chain/source';
import { pass, skip, type Stage } from '../core/chain/stage';
import { Stop } from '../core/chain/stop';
import { addStep } from '../core/kit/build';
import { checkFunction, checkOptions, reject } from '../core/kit/checks';
import type { CallbackOptions, MapOptions } from '../types';
import { toDiscards } from './discards';
import { FlatPool } from './flatPool';
import { pooled, type Pooling } from './options';
import { hasFailed } from './pool';
import type { PoolSettings, Run } from './run';

type Method = (input: Stage, fn: Callback, options: CallbackOptions | undefined) => Stage;

/** `consume` turns the pool's items into a consumer's result. */
function withOptions(
  method: string,
  plain: (input: Stage, fn: Callback) => Stage,
  pooling: Pooling,
  consume = (items: Stage): Stage => items,
): Method {
  return (input, fn, options) =>
    options === undefined ? plain(input, fn) : consume(pooled(input, method, fn, options, pooling));
}

const hasAnswer = (run: Run): boolean => hasFailed(run) || run.output !== SKIP;
const SEARCH = { step: keepIf, isLast: hasAnswer, onError: undefined };

export function mapWith(input: Stage, fn: Callback, options?: MapOptions<unknown, unknown, unknown>): Stage {
  if (options === undefined) return map(input, fn);
  checkOptions(input, 'map', options);
  const { recover, onError, onDiscard } = options;
  if (recover !== undefined) checkFunction(input, 'map', recover, 'recover');
  if (recover && onError) reject(input, TypeError, 'map', 'no onError beside recover', onError);
  const discards = toDiscards(input, 'map', onDiscard);
  if (!discards) return pooled(input, 'map', fn, options, { recover });
  const step: Callback = (_, result) => discards.hold(result);
  return discards.unbox(pooled(input, 'map', fn, options, { recover, discards, step }));
}

export const mapSettledWith = withOptions('mapSettled', mapSettled, {
  onError: undefined,
  wrap: (job) => settled(job, true),
  step: (_, result) => (result.reason instanceof Stop ? SKIP : result),
});
export const filterWith = withOptions('filter', filter, { step: keepIf });
export const filterMapWith = withOptions('filterMap', filterMap, { step: keepPresent });
export const tapWith = withOptions('tap', tap, { step: pass });
export const forEachWith = withOptions('forEach', forEach, { step: skip, ordered: false, buffer: 0 });
export const findWith = withOptions('find', find, SEARCH, first);
export const someWith = withOptions('some', some, { ...SEARCH, ordered: false }, (found) => some(found, () => true));
export const everyWith = withOptions(
  'every',
  every,
  { ...SEARCH, ordered: false, step: (value, passed) => (passed ? SKIP : value) },
  isEmpty,
);
export const flatMapWith = withOptions('flatMap', flatMap, {
  flatten: (items, settings) => new FlatPool(items, settings, 'flatMap'),
});

/** An error is queued like an item, so that a newer item can make it stale. */
export function switchMap(input: Stage, fn: Callback, options: CallbackOptions = {}): Stage {
  checkOptions(input, 'switchMap', options);
  const { retry, timeout, limiter, cost, signal, onError } = options;
  function flatten(items: Stage, settings: PoolSettings): Source {
    const switching = addStep(items, (value) => (pool.dropAll(), value));
    const pool: FlatPool = new FlatPool(switching, { ...settings, concurrency: Infinity }, 'switchMap');
    return Object.assign(pool, { isTimed: true });
  }
  return pooled(
    input,
    'switchMap',
    fn,
    { retry, timeout, limiter, cost, signal, onError },
    { ordered: false, isLast: () => false, flatten },
  );
}
