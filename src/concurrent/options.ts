// Reads the options of a callback, and builds the chain that they describe.
import { openBeforeAwait, openResult } from '../adapters/flatten';
import { useResult } from '../adapters/transform';
import { hasMethod, noop, type Callback } from '../core/base/values';
import type { Source } from '../core/chain/source';
import { root, type Stage } from '../core/chain/stage';
import { abandon } from '../core/closing/close';
import { addKey } from '../core/kit/build';
import {
  checkChoice,
  checkFunction,
  checkHost,
  checkLimit,
  checkOptions,
  checkSignal,
  checkWait,
  reject,
} from '../core/kit/checks';
import type { CallbackOptions } from '../types';
import { withSignal } from './abort';
import { toRetry, withLimiter, withRetry, withTimeout } from './attempts';
import { toJob, type Job } from './job';
import { Lanes } from './lanes';
import { mayReadSignal } from './mayReadSignal';
import { hasFailed, Pool } from './pool';
import type { PoolSettings, Run } from './run';

/** How one pooled method differs from the others. These settings override those from the user's options. */
export interface Pooling extends Partial<PoolSettings> {
  /** Wraps the job, outside its retries. */
  wrap?(job: Job): Job;
  /** Set if the callback returns sources. */
  flatten?(items: Stage, settings: PoolSettings): Source;
}

export function pooled(input: Stage, method: string, fn: Callback, options: CallbackOptions, pooling: Pooling): Stage {
  checkFunction(input, method, fn);
  checkOptions(input, method, options);
  const { concurrency = 1, ordered = true, buffer = concurrency, signal, serialBy, perKey = 1 } = options;
  checkLimit(input, method, 'concurrency', concurrency);
  checkLimit(input, method, 'buffer', buffer, 0);
  checkChoice(input, method, 'ordered', ordered, [true, false]);
  checkLimit(input, method, 'perKey', perKey);
  if (serialBy !== undefined || perKey > 1) checkFunction(input, method, serialBy, 'serialBy');

  const { wrap = (job: Job) => job, flatten, onError, discards } = { onError: options.onError, ...pooling };
  if (onError !== undefined) checkFunction(input, method, onError, 'onError');
  const hasSignal = mayReadSignal(fn);
  const job = wrap(makeJob(input, method, fn, options, { returnsSource: !!flatten, hasSignal, onLate: discards?.add }));
  const items = serialBy ? addKey(input, method, serialBy, (value, key) => [key, value]) : input;
  const settings = {
    job,
    step: useResult,
    isLast: hasFailed,
    concurrency,
    ordered,
    buffer,
    onError,
    canBeCutShort: hasSignal || !!flatten,
    ...pooling,
    // Even a method that holds no results needs a buffer, to read ahead to an item whose key is free.
    ...(serialBy && { buffer, lanes: new Lanes<Run>(perKey) }),
  };
  const stage = root(flatten ? flatten(items, settings) : new Pool(items, settings), true);
  return withSignal(stage, signal);
}

/**
 * Wraps `fn` in its options, from the inside out: `timeout`, `limiter`, `retry`. So each attempt waits for the limiter,
 * and then has its own timeout. `onLate` is called with a result that arrives after its timeout.
 */
export function makeJob(
  input: Stage | undefined,
  method: string,
  fn: Callback,
  options: CallbackOptions,
  {
    returnsSource = false,
    hasSignal = mayReadSignal(fn),
    onLate = noop as Callback,
    nameOf = (index: number) => `${method}: item ${index}`,
  } = {},
): Job {
  const { timeout, limiter, cost, retry, signal } = options;
  if (signal !== undefined) checkSignal(input, method, signal, 'signal');
  if (cost !== undefined) checkFunction(input, method, cost, 'cost');
  if (limiter || hasSignal) checkHost(input, method, 'AbortController');
  let job = toJob(fn, hasSignal);
  if (returnsSource) job = openBeforeAwait(job, method);
  if (timeout !== undefined) {
    checkWait(input, method, timeout, 'timeout');
    job = withTimeout(job, nameOf, timeout, returnsSource ? (late) => abandon([openResult(late)]) : onLate);
  }
  if (limiter !== undefined) {
    if (!hasMethod(limiter, 'wait')) reject(input, TypeError, method, 'limiter to have a wait() method', limiter);
    job = withLimiter(job, method, limiter as { wait: Callback }, cost);
  }
  return retry === undefined ? job : withRetry(job, toRetry(input, method, retry));
}
