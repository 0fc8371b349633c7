import { PENDING } from '../core/base/protocol';
import type { Work } from '../core/base/stack';
import type { Callback, Failure } from '../core/base/values';
import type { Discards } from './discards';
import { CancelToken, type Job } from './job';
import type { Lanes } from './lanes';

/** One item on its way through a pool. */
export class Run extends CancelToken implements Work {
  /** `PENDING` until the run has finished. */
  output: unknown = PENDING;
  failure: Failure | undefined = undefined;
  /** The run's position in the pool's list of running jobs, or -1. */
  slot = -1;
  /** Settles after the job does. */
  promise: Promise<unknown> | undefined = undefined;

  constructor(
    readonly index: number,
    readonly key: unknown,
    public value: unknown,
  ) {
    super();
  }

  get isReady(): boolean {
    return this.output !== PENDING;
  }
}

/** How a pool starts its runs, and what it does with their outcomes. */
export interface PoolSettings {
  job: Job;
  /** Turns an item and its job's result into the item to pass on, or `SKIP`. */
  step: Callback;
  /** Whether the consumer needs nothing after this run, so that later jobs can be stopped. */
  isLast(run: Run): boolean;
  /** Called for a failed item, which is then dropped. */
  onError?: Callback;
  /** In place of `onError`: returns the item to pass on for a failed one. */
  recover?: Callback;
  concurrency: number;
  ordered: boolean;
  buffer: number;
  /** The callback takes a signal or returns a source, so what it yields after an abort may be incomplete. */
  canBeCutShort?: boolean;
  discards?: Discards;
  /** If this is set, the input yields `[key, item]`, and items with the same key take turns. */
  lanes?: Lanes<Run>;
}
