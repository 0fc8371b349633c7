// Reads the options of a callback, and builds the chain that they describe.
import { givingSource } from '../adapters/flatten';
import { settled } from '../adapters/transform';
import { addKey } from '../core/build';
import {
  checkChoice,
  checkFunction,
  checkHost,
  checkLimit,
  checkOptions,
  checkSignal,
  checkWait,
  reject,
} from '../core/checks';
import { root, type Stage } from '../core/stage';
import { hasMethod, isObject, noop, type Callback } from '../core/values';
import type { CallbackOptions } from '../types';
import { guard } from './abort';
import { backOff, withLimiter, withRetry, withTimeout, type Retry } from './attempts';
import { Lanes } from './lanes';
import { Pool, type PoolSettings } from './pool';
import { mayReadSignal, toJob, type Job } from './scope';

/** What sets one pooled method apart from the others. */
export interface Pooling {
  step: PoolSettings['step'];
  /** Its consumer cannot tell the order. */
  hasNoOrder?: boolean;
  /** It has no results to hold, so it reads ahead only to find an item whose key is free. */
  hasNoResults?: boolean;
  wantsOne?: boolean;
  /** A failed item is a result like any other. */
  settles?: boolean;
  /** Frees a result that comes after its timeout. */
  discard?(result: unknown): void;
  PoolClass?: new (input: Stage, settings: PoolSettings, method: string) => Pool;
}

export function pooled(input: Stage, method: string, fn: Callback, options: CallbackOptions, pooling: Pooling): Stage {
  checkFunction(input, method, fn);
  checkOptions(input, method, options);
  const { concurrency = 1, ordered = true, buffer = concurrency, signal, serialBy } = options;
  checkLimit(input, method, 'concurrency', concurrency);
  checkLimit(input, method, 'buffer', buffer, 0);
  checkChoice(input, method, 'ordered', ordered, [true, false]);
  if (signal !== undefined) checkSignal(input, method, signal, 'signal');
  if (serialBy !== undefined) checkFunction(input, method, serialBy, 'serialBy');

  const job = makeJob(input, method, fn, options, pooling);
  const items = serialBy ? addKey(input, method, serialBy, (value, key) => [key, value]) : input;
  const settings: PoolSettings = {
    job: pooling.settles ? settled(job, true) : job,
    step: pooling.step,
    concurrency,
    ordered: ordered && !pooling.hasNoOrder,
    buffer: pooling.hasNoResults && !serialBy ? 0 : buffer,
    wantsOne: !!pooling.wantsOne,
    takesSignal: mayReadSignal(fn),
    lanes: serialBy && new Lanes(),
  };
  const stage = root(new (pooling.PoolClass ?? Pool)(items, settings, method), true);
  return signal ? guard(stage, signal as AbortSignal, 'error') : stage;
}

/** From the inside out: each attempt has its timeout, waits for the limiter before that, and may be tried again. */
function makeJob(input: Stage, method: string, fn: Callback, options: CallbackOptions, pooling: Pooling): Job {
  const { discard = noop, PoolClass } = pooling;
  const { timeout, limiter, retry } = options;
  if (limiter || mayReadSignal(fn)) checkHost(input, method, 'AbortController');
  let job = toJob(fn);
  if (PoolClass) job = givingSource(job, method);
  if (timeout !== undefined) {
    checkWait(input, method, timeout, 'timeout');
    job = withTimeout(job, method, timeout, discard);
  }
  if (limiter !== undefined) {
    if (!hasMethod(limiter, 'wait')) reject(input, TypeError, method, 'limiter to have a wait() method', limiter);
    job = withLimiter(job, limiter);
  }
  return retry === undefined ? job : withRetry(job, method, toRetry(input, method, retry));
}

function toRetry(input: Stage, method: string, retry: NonNullable<CallbackOptions['retry']>): Retry {
  const { times, delay = backOff, when = () => true } = typeof retry === 'object' && retry ? retry : { times: retry };
  checkLimit(input, method, isObject(retry) ? 'retry.times' : 'retry', times, 0);
  checkFunction(input, method, when, 'retry.when');
  checkWait(input, method, typeof delay === 'function' ? 0 : delay, 'retry.delay');
  return { times, delay: typeof delay === 'function' ? delay : () => delay, when };
}
