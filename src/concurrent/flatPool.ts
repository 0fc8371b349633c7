import { openResult } from '../adapters/flatten';
import { transferCleanup } from '../core/base/cleanup';
import { PENDING, SKIP } from '../core/base/protocol';
import { Queue } from '../core/base/queue';
import type { Failure } from '../core/base/values';
import type { Stage } from '../core/chain/stage';
import { Stop, stopFor } from '../core/chain/stop';
import { abandon, close } from '../core/closing/close';
import { Feed, type Receiver } from '../core/kit/feed';
import { Pool } from './pool';
import { Run, type PoolSettings } from './run';

/** With this many sources open, items arrive in bursts, and one wake per burst is faster than one resume per item. */
const BATCH_WAKE_THRESHOLD = 4;

/**
 * Reads several chains at once, for every operator that does so. It is a pool whose jobs return sources. A run lasts
 * until its source ends, and keeps its place until that end is delivered. If unordered, a run joins `ready` once for
 * each item, which keeps the order of arrival.
 */
export class FlatPool extends Pool {
  /** The runs whose sources have not ended. */
  readonly open = new Set<FlatRun>();
  /** How many items of each source may be buffered. */
  readonly capacity: number;

  constructor(
    input: Stage,
    settings: PoolSettings,
    readonly method: string,
    otherInputs?: Stage[],
  ) {
    super(input, { ...settings, buffer: settings.lanes ? settings.buffer : 0 }, otherInputs);
    this.capacity = Math.max(1, settings.buffer);
  }

  get innerChains(): Stage[] {
    return [...this.open].map(({ feed }) => feed!.chain);
  }

  override halt(stop: Stop): unknown {
    // This includes runs that an earlier stop aborted, so that this stop can ignore the errors from those aborts.
    for (const run of [...this.open]) run.abort(stop);
    return super.halt(stop);
  }

  /** Abandons all the running work and drops its results, without waiting. */
  dropAll(): void {
    const stale = this.innerChains;
    this.open.clear();
    this.abortRuns(new Stop('abandon'));
    abandon(stale);
    this.ready.clear();
  }

  override notify(): void {
    if (this.open.size < BATCH_WAKE_THRESHOLD) super.notify();
    else this.consumer!.wake();
  }

  noteItem(run: FlatRun): void {
    if (this.settings.ordered === false) this.ready.push(run);
  }

  protected override newRun(index: number, key: unknown, value: unknown): Run {
    return new FlatRun(this, index, key, value);
  }

  protected override take(run: FlatRun): unknown {
    if (run.items.size === 0) return super.take(run);
    if (this.settings.ordered === false) this.ready.shift();
    run.feed!.fillSoon();
    return run.items.shift();
  }

  protected override succeed(run: FlatRun, result: unknown): void {
    let chain: Stage;
    try {
      chain = openResult(result, this.method);
    } catch (thrown) {
      return this.fail(run, thrown);
    }
    if (run.stop) {
      const cleanupOwner = run.stop.cleanupOwner ?? this.inputs[0].state;
      const closing = Promise.resolve(close([chain], run.stop.with({ cleanupOwner, failureFor: () => undefined })));
      return void closing.then(() => {
        this.finish(run, SKIP);
        this.later(() => this.proceed());
      });
    }
    const feed = (run.feed = new Feed(chain, this, run));
    this.open.add(run);
    this.deferred.push(() => feed.fill());
  }
}

class FlatRun extends Run implements Receiver {
  readonly items = new Queue();
  feed: Feed | undefined = undefined;

  constructor(
    readonly pool: FlatPool,
    index: number,
    key: unknown,
    value: unknown,
  ) {
    super(index, key, value);
  }

  override get isReady(): boolean {
    return this.items.size > 0 || this.output !== PENDING;
  }

  hasRoom(): boolean {
    return this.items.size < this.pool.capacity;
  }

  accept(value: unknown): void {
    this.items.push(value);
    this.pool.noteItem(this);
    // A waiting consumer makes room at once. It gets the item before the next read, since it may want no more.
    if (this.feed!.hasWaited === true && !this.hasRoom()) this.pool.notify();
  }

  proceed(): void {
    if (this.feed!.isOver === true) this.pool.proceed();
    else if (this.items.size > 0) this.pool.notify();
  }

  end(failure?: Failure): void {
    const { pool } = this;
    pool.open.delete(this);
    transferCleanup(this.feed!.chain.state, pool.inputs[0].state);
    if (!failure) return pool.finish(this, SKIP);
    // With `onError` the chain continues, and only the signal can end a read that the source has abandoned.
    if (pool.settings.onError) this.abortSignalOnly(stopFor(failure.thrown));
    pool.fail(this, failure.thrown);
  }

  override abort(stop: Stop): void {
    super.abort(stop);
    if (!this.feed || this.feed.isOver) return;
    this.feed.isOver = true;
    this.pool.finish(this, SKIP);
  }
}
