import { openResult } from '../adapters/flatten';
import { addStep } from '../core/build';
import { abandon, close } from '../core/close';
import { Queue } from '../core/queue';
import { finished, SKIP } from '../core/source';
import { pass, type Stage } from '../core/stage';
import { Stop } from '../core/stop';
import { Feed } from './feed';
import { Pool, type InnerItems, type PoolSettings, type Run } from './pool';

/** A pool whose jobs give sources. A run lasts until its source ends, and keeps its place until that has been given. */
export class FlatPool extends Pool {
  override readonly inputs = [addStep(this.input, pass)];
  /** The sources that have not ended. */
  readonly open = new Set<Stage>();
  /** How many items of each source may wait. */
  readonly capacity: number;

  constructor(
    input: Stage,
    settings: PoolSettings,
    readonly methodName: string,
  ) {
    super(input, { ...settings, buffer: settings.lanes ? settings.buffer : 0 });
    this.capacity = Math.max(1, settings.buffer);
    // This stage is never read. It has the core close the inner sources before the outer one, as for a plain flatMap.
    const { open } = this;
    this.inputs[0].source = {
      read: finished,
      get inputs() {
        return [...open];
      },
    };
  }

  noteItem(run: Run): void {
    if (!this.settings.ordered) this.line.push(run);
  }

  protected override take(run: Run): unknown {
    const { inner } = run;
    if (inner === undefined || inner.items.size === 0) return super.take(run);
    if (!this.settings.ordered) this.line.shift();
    const value = inner.items.shift();
    inner.refill();
    return value;
  }

  protected override succeed(run: Run, result: unknown): void {
    let stage: Stage;
    try {
      stage = openResult(result, this.methodName);
    } catch (error) {
      return this.fail(run, error);
    }
    if (run.stop) return this.closeLateSource(run, stage, run.stop);

    const inner = (run.inner = new Inner(stage, this, run));
    const stopAttempt = run.onStop;
    run.onStop = (stop) => {
      inner.ending = finished;
      this.finish(run, SKIP);
      stopAttempt?.(stop);
    };
    this.open.add(stage);
    this.toBegin.push(() => inner.fill());
  }

  private closeLateSource(run: Run, stage: Stage, { isPatient, reason }: Stop): void {
    void Promise.resolve(close([stage], new Stop(isPatient ? 'error' : 'abandon', reason))).then(() => {
      this.finish(run, SKIP);
      this.wake();
    });
  }
}

/** Runs only the newest item. An error waits in line like an item, so that a newer item can make it stale. */
export class SwitchPool extends FlatPool {
  readonly isTimed = true;

  protected override hasRoom(): boolean {
    return true;
  }

  protected override accept(value: unknown): void {
    const stale = [...this.open];
    this.open.clear();
    this.abortRuns(new Stop('abandon'), () => true);
    abandon(stale);
    this.line.clear();
    super.accept(value);
  }

  protected override makeLast(): void {}
}

/** After this many items, a source that is always ready lets the others have a microtask. */
const LONGEST_BURST = 1024;

/** With this many sources open, items come in bursts, and one wake for all is faster than a resume for each. */
const CROWD = 4;

/** Reads the source that one job gave. */
class Inner extends Feed implements InnerItems {
  readonly items = new Queue();
  private taken = 0;

  constructor(
    input: Stage,
    readonly pool: FlatPool,
    readonly owner: Run,
  ) {
    super(input, pool.latestPull);
  }

  refill(): void {
    if (++this.taken % LONGEST_BURST === 0) this.wake();
    if (!this.isDue) this.fill();
  }

  protected hasRoom(): boolean {
    return this.items.size < this.pool.capacity;
  }

  protected accept(value: unknown): void {
    this.items.push(value);
    this.pool.noteItem(this.owner);
  }

  protected end(): void {
    const { pool, owner } = this;
    pool.open.delete(this.input);
    try {
      this.ending!();
      pool.finish(owner, SKIP);
    } catch (thrown) {
      pool.fail(owner, thrown);
    }
  }

  protected notify(): void {
    if (this.ending) return this.pool.resume(this.reader);
    if (this.items.size === 0) return;
    if (this.pool.open.size < CROWD) this.latestPull.resume();
    else this.latestPull.waiter!.wake();
  }
}
