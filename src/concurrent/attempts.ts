// The options that wrap a job in another: a limit on its time, a turn to wait for, and further tries.
// A job that gives up because the chain has stopped throws that `Stop`, which is no outcome of its item.
import { reject } from '../core/checks';
import { hostError } from '../core/host';
import { Stop } from '../core/stop';
import type { Callback } from '../core/values';
import { Scope, type Job } from './scope';
import { Timer } from '../core/timer';

/** `discard` gets a result that comes too late. */
export function withTimeout(job: Job, method: string, ms: number, discard: (result: unknown) => void): Job {
  return (value, index, scope) => {
    const attempt = new Scope();
    const timer = new Timer();
    let isLate = false;
    // On a patient stop the timer runs on, and so bounds the wait for a callback that ignores its signal.
    scope.onStop = (stop) => {
      if (!stop.isPatient) timer.cancel();
      attempt.abort(stop);
    };
    return new Promise((resolve, fail) => {
      timer.set(ms, () => {
        const error = hostError('TimeoutError', `${method}: item ${index} took more than ${ms} ms`);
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

export function withLimiter(job: Job, limiter: { wait: Callback }): Job {
  return async (value, index, scope) => {
    await unlessStopped(scope, limiter.wait(scope.signal)).catch((error) => {
      throw scope.stop ?? error;
    });
    if (scope.stop) throw scope.stop;
    return await job(value, index, scope);
  };
}

export interface Retry {
  times: number;
  delay: Callback;
  when: Callback;
}

/** Random, so that items which failed together do not come back together. */
export function backOff(_error: unknown, attempt: number): number {
  return Math.random() * Math.min(100 * 2 ** (attempt - 1), 30_000);
}

export function withRetry(job: Job, method: string, { times, delay, when }: Retry): Job {
  return async (value, index, scope) => {
    for (let attempt = 1; ; attempt++) {
      try {
        return await job(value, index, scope);
      } catch (error) {
        if (attempt > times || (!scope.stop && !(await when(error, attempt)))) throw error;
        if (scope.stop) throw scope.stop;
        const ms = await delay(error, attempt);
        if (typeof ms !== 'number' || !(ms >= 0)) {
          const Type = typeof ms === 'number' ? RangeError : TypeError;
          reject(undefined, Type, method, 'retry.delay to give a time of 0 ms or more', ms, { cause: error });
        }
        const timer = new Timer();
        await unlessStopped(scope, new Promise<void>((resolve) => timer.set(ms, resolve)));
        timer.cancel();
        if (scope.stop) throw scope.stop;
      }
    }
  };
}

/** Waits for `promise`, but no longer than the scope lasts. */
function unlessStopped(scope: Scope, promise: unknown): Promise<unknown> {
  return new Promise((resolve, fail) => {
    Promise.resolve(promise).then(resolve, fail);
    scope.onStop = resolve;
    if (scope.stop) resolve(undefined);
  });
}
