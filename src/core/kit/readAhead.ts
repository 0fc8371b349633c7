import { finished, PENDING, type Ending } from '../base/protocol';
import { Queue } from '../base/queue';
import type { Failure } from '../base/values';
import type { Stage } from '../chain/stage';
import type { Stop } from '../chain/stop';
import { Background } from './background';
import { Feed, type Receiver } from './feed';

/**
 * The base class of operators that read their input ahead of the consumer. A subclass says when there is room, and what
 * to do with an item. Items in `ready` are always yielded before the `ending`.
 */
export abstract class ReadAhead<T = unknown> extends Background implements Receiver {
  protected readonly feed: Feed;
  protected readonly ready = new Queue<T>();
  protected ending: Ending | undefined = undefined;
  /** The consumer is waiting for an item. */
  protected isConsumerWaiting = false;

  constructor(input: Stage, otherInputs: Stage[] = []) {
    super([input, ...otherInputs]);
    this.feed = new Feed(input, this, this);
  }

  abstract hasRoom(): boolean;

  accept(value: unknown): void {
    this.ready.push(value as T);
  }

  end(failure?: Failure): void {
    this.feed.isOver = true;
    this.ending ??= failure ?? finished;
  }

  override halt(stop: Stop): unknown {
    this.ending = finished;
    this.ready.clear();
    return super.halt(stop);
  }

  /** Call this after any change: it reads more if there is room, and resumes the consumer if there is a result. */
  proceed(): void {
    this.fill();
    this.notify();
  }

  /** Resumes the consumer if there is a result. If it is waiting in this context, it gets the result at once. */
  notify(): void {
    if (this.canDeliver()) this.consumer!.resume(this.latestPull.task.context);
  }

  protected fill(): void {
    this.feed.fill();
  }

  protected canDeliver(): boolean {
    return this.ready.size > 0 || this.ending !== undefined;
  }

  protected give(): unknown {
    this.isConsumerWaiting = true;
    this.fill();
    if (this.ready.size === 0) return this.ending ? this.ending() : PENDING;
    const value = this.ready.shift();
    this.isConsumerWaiting = false;
    this.fill();
    return value;
  }
}
