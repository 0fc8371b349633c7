// A job with its options, outside any pool of the user's: one call, or one for each page.
import { takeWhile } from '../adapters/slice';
import { map, tap, useResult } from '../adapters/transform';
import { first } from '../consumers/search';
import type { Callback } from '../core/base/values';
import { ArraySource } from '../core/chain/arraySource';
import type { Source } from '../core/chain/source';
import { root, type Stage } from '../core/chain/stage';
import { addStep } from '../core/kit/build';
import { checkAmount, checkFunction, checkOptions } from '../core/kit/checks';
import type { AttemptOptions, CallOptions } from '../types';
import { withSignal } from './abort';
import type { Job } from './job';
import { makeJob } from './options';
import { hasFailed, Pool } from './pool';

/** Gives the job's result as its one item. A stop aborts the job and waits for it, as for any callback with options. */
function once(job: Job, value: unknown, index: number): Source {
  const settings = { step: useResult, isLast: hasFailed, concurrency: 1, ordered: true, buffer: 0 };
  return new Pool(root(new ArraySource([value]), true), {
    ...settings,
    job: (_, __, token) => job(value, index, token),
  });
}

export function attempt(fn: Callback, options: AttemptOptions = {}): Stage {
  checkFunction(undefined, 'attempt', fn);
  checkOptions(undefined, 'attempt', options);
  const { cost } = options;
  if (cost !== undefined) checkAmount(undefined, 'attempt', 'cost to be', cost);
  const call: Callback = (_value, _index, signal) => fn(signal);
  const callOptions = { ...options, cost: cost === undefined ? cost : () => cost };
  const job = makeJob(undefined, 'attempt', call, callOptions, { nameOf: () => 'attempt: the call' });
  return first(withSignal(root(once(job, undefined, 0), true), options.signal));
}

const NO_CURSORS: unknown[] = [null, undefined, false, ''];

export function paginate(getPage: Callback, nextCursor: Callback, options: CallOptions = {}): Stage {
  checkFunction(undefined, 'paginate', getPage);
  checkFunction(undefined, 'paginate', nextCursor);
  checkOptions(undefined, 'paginate', options);
  const { retry, timeout, limiter, signal } = options;
  const job = makeJob(undefined, 'paginate', getPage, { retry, timeout, limiter, signal });

  let lastPage: unknown;
  const turns = root({ read: () => lastPage }, true);
  const cursors = takeWhile(
    map(turns, (page, index) => (index === 0 ? undefined : nextCursor(page))),
    (cursor, index) => index === 0 || !NO_CURSORS.includes(cursor),
  );
  const pages = addStep(cursors, (cursor, _, stage) => stage.emit(once(job, cursor, stage.count - 1)));
  return withSignal(
    tap(pages, (page) => void (lastPage = page)),
    signal,
  );
}
