import { LatestPull } from '../core/latestPull';
import { pull } from '../core/pull';
import { DONE, finished, PENDING, type Ending } from '../core/source';
import type { Stage } from '../core/stage';
import { Stop, stopFor } from '../core/stop';
import { Task, type Reader } from '../core/task';
import { thrower } from '../core/values';

/** Reads a chain between pulls, whenever there is room, on behalf of the latest pull. */
export abstract class Feed extends Task {
  /** Set once nothing more will be read. */
  ending: Ending | undefined = undefined;
  /** A read was begun. It is seen through, whether or not there is still room. */
  protected isReading = false;

  constructor(
    readonly input: Stage,
    readonly latestPull = new LatestPull(),
  ) {
    super();
  }

  get reader(): Reader {
    return this.latestPull.reader;
  }

  protected abstract hasRoom(): boolean;

  protected abstract accept(value: unknown): void;

  /** The input has finished or failed, and `ending` is set. */
  protected abstract end(stop: Stop): void;

  /** Has the consumer look again, if there is something to see. */
  protected abstract notify(): void;

  /** Reads what there is room for. Call it only from a `read` or a task's work, which run in the reader's context. */
  fill(): void {
    while (!this.isReading && this.ending === undefined && this.hasRoom()) this.poll();
  }

  protected work(): void {
    if (this.isReading && this.ending === undefined && !this.input.trunk.willWake(this)) this.poll();
    this.fill();
    this.notify();
  }

  private poll(): void {
    let value: unknown;
    this.isReading = true;
    try {
      value = pull(this.input, this);
    } catch (thrown) {
      return this.conclude(thrower(thrown), stopFor(thrown));
    }
    // The read ran user code, which may have stopped this feed.
    if (value === PENDING || this.ending !== undefined) return;
    this.isReading = false;
    if (value === DONE) this.conclude(finished, new Stop('exit'));
    else this.accept(value);
  }

  protected conclude(ending: Ending, stop: Stop): void {
    if (this.ending !== undefined) return;
    this.ending = ending;
    this.end(stop);
  }
}
