// The options that wrap a job in another job: `timeout`, `limiter` and `retry`. If the chain stops while a job waits,
// the job throws that `Stop`, which does not count as an outcome of its item.
import { hostError } from '../core/base/host';
import { Timer } from '../core/base/timer';
import { isObject, type Callback } from '../core/base/values';
import type { Stage } from '../core/chain/stage';
import { Stop } from '../core/chain/stop';
import { checkAmount, checkFunction, checkLimit, checkWait, reject } from '../core/kit/checks';
import type { RetryOptions } from '../types';
import { CancelToken, type Job } from './job';

/** `discard` is called with a result that arrives after the timeout. */
export function withTimeout(job: Job, nameOf: (index: number) => string, ms: number, discard: Callback): Job {
  return (value, index, token) => {
    const attempt = new CancelToken();
    const timer = new Timer();
    let isLate = false;
    // If the stop awaits clean-up, the timer keeps running, to limit the wait for a callback that ignores its signal.
    token.onStop = (stop) => {
      if (!stop.awaitsCleanup) timer.cancel();
      attempt.abort(stop);
    };
    return new Promise((resolve, fail) => {
      timer.set(ms, () => {
        const error = hostError('TimeoutError', `${nameOf(index)} took more than ${ms} ms`);
        isLate = true;
        attempt.abort(new Stop('abandon', error));
        fail(error);
      });
      Promise.resolve(job(value, index, attempt))
        .then((result) => (isLate ? discard(result) : result))
        .then(resolve, fail);
    }).finally(() => timer.cancel());
  };
}

export function withLimiter(job: Job, method: string, limiter: { wait: Callback }, cost: Callback | undefined): Job {
  return async (value, index, token) => {
    const costs = cost ? [await cost(value)] : [];
    if (cost) checkAmount(undefined, method, 'cost to give', costs[0]);
    if (!token.stop) await unlessStopped(token, limiter.wait(token.signal, ...costs));
    if (token.stop) throw token.stop;
    return await job(value, index, token);
  };
}

/** Waits until a failed attempt may be retried, or throws if it may not. */
export type Retry = (error: unknown, attempt: number, token: CancelToken) => Promise<void>;

export function withRetry(job: Job, retry: Retry): Job {
  return async (value, index, token) => {
    for (let attempt = 1; ; attempt++) {
      try {
        return await job(value, index, token);
      } catch (error) {
        await retry(error, attempt, token);
        if (token.stop) throw token.stop;
      }
    }
  };
}

/** Reads the `retry` option. */
export function toRetry(input: Stage | undefined, method: string, option: number | RetryOptions): Retry {
  const {
    times,
    delay = backOff,
    when = () => true,
  } = typeof option === 'object' && option ? option : { times: option };
  checkLimit(input, method, isObject(option) ? 'retry.times' : 'retry', times, 0);
  checkFunction(input, method, when, 'retry.when');
  checkWait(input, method, typeof delay === 'function' ? 0 : delay, 'retry.delay');
  return async (error, attempt, token) => {
    if (attempt > times || (!token.stop && !(await when(error, attempt)))) throw error;
    if (token.stop) return;
    const ms = typeof delay === 'function' ? await delay(error, attempt) : delay;
    if (typeof ms !== 'number' || !(ms >= 0)) {
      const Type = typeof ms === 'number' ? RangeError : TypeError;
      reject(undefined, Type, method, 'retry.delay to give a time of 0 ms or more', ms, { cause: error });
    }
    const timer = new Timer();
    await unlessStopped(token, new Promise<void>((resolve) => timer.set(ms, resolve)));
    timer.cancel();
  };
}

/** The delay is random, so that items which failed together are not retried together. */
function backOff(_error: unknown, attempt: number): number {
  return Math.random() * Math.min(100 * 2 ** (attempt - 1), 30_000);
}

/** Waits for `promise`, or until the token is stopped. */
function unlessStopped(token: CancelToken, promise: unknown): Promise<unknown> {
  return new Promise((resolve, fail) => {
    Promise.resolve(promise).then(resolve, fail);
    token.onStop = resolve;
    if (token.stop) resolve(undefined);
  });
}
