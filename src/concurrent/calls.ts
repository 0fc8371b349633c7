// `attempt` and `paginate`, which run a job with its options once, or once for each page.
import { settled, useResult } from '../adapters/transform';
import { first } from '../consumers/search';
import { DONE } from '../core/base/protocol';
import type { Callback } from '../core/base/values';
import { ArraySource } from '../core/chain/arraySource';
import { root, type Stage } from '../core/chain/stage';
import type { Stop } from '../core/chain/stop';
import { addKey, addStep } from '../core/kit/build';
import { checkAmount, checkFunction, checkOptions } from '../core/kit/checks';
import type { AttemptOptions, CallOptions } from '../types';
import { withSignal } from './abort';
import type { Job } from './job';
import { makeJob } from './options';
import { hasFailed, Pool } from './pool';

/** Yields the job's result as its one item. A stop aborts the job and waits for it, as for any callback with options. */
class SingleCall extends Pool {
  constructor(job: Job, value: unknown, index: number) {
    const settings = { step: useResult, isLast: hasFailed, concurrency: 1, ordered: true, buffer: 0 };
    super(root(new ArraySource([value]), true), { ...settings, job: (_, __, token) => job(value, index, token) });
  }

  /** A `finally` downstream does not wait for the call, which may be a long poll that only closing the client ends. */
  override halt(stop: Stop): unknown {
    const call = super.halt(stop);
    return stop.precedesFinally ? stop.leave(call) : call;
  }
}

export function attempt(fn: Callback, options: AttemptOptions = {}): Stage {
  checkFunction(undefined, 'attempt', fn);
  checkOptions(undefined, 'attempt', options);
  const { cost } = options;
  if (cost !== undefined) checkAmount(undefined, 'attempt', 'cost to be', cost);
  const call: Callback = (_value, _index, signal) => fn(signal);
  const callOptions = { ...options, cost: cost === undefined ? cost : () => cost };
  const job = makeJob(undefined, 'attempt', call, callOptions, { nameOf: () => 'attempt: the call' });
  return first(withSignal(root(new SingleCall(job, undefined, 0), true), options.signal));
}

const NO_CURSORS: unknown[] = [null, undefined, false, ''];

export function paginate(getPage: Callback, nextCursor: Callback, options: CallOptions = {}): Stage {
  checkFunction(undefined, 'paginate', getPage);
  checkFunction(undefined, 'paginate', nextCursor);
  checkOptions(undefined, 'paginate', options);
  const { retry, timeout, limiter, signal } = options;
  const job = makeJob(undefined, 'paginate', getPage, { retry, timeout, limiter, signal });

  // The cursor is computed before the consumer can change the page. If that throws, the next pull throws the error.
  let next = { status: 'fulfilled' } as PromiseSettledResult<unknown>;
  function read(): unknown {
    if (next.status === 'rejected') throw next.reason;
    return pages.count > 0 && NO_CURSORS.includes(next.value) ? DONE : next.value;
  }
  const pages = addStep(root({ read }, true), (cursor, _, stage) =>
    stage.emit(new SingleCall(job, cursor, stage.count - 1)),
  );
  const withCursors = addKey(pages, 'paginate', settled(nextCursor, true), (page, outcome) => {
    next = outcome as typeof next;
    return page;
  });
  return withSignal(withCursors, signal);
}
