import { Queue } from '../core/queue';
import { finished, PENDING, type Source } from '../core/source';
import type { Waiter } from '../core/task';
import { Feed } from './feed';
import { Timer } from '../core/timer';

/**
 * The base of the operators that hold items for a consumer who reads at another pace. Each says when there is room to
 * read and what to do with an item. What is `ready` always comes out before the input's end or error.
 */
export abstract class ReadAhead extends Feed implements Source {
  readonly inputs = [this.input];
  protected readonly ready = new Queue();
  protected readonly timer = new Timer();
  /** The consumer is waiting for an item. */
  protected isWanted = false;

  /** Makes held items ready. It runs when the input ends or fails, and when `flushAfter` is due. */
  protected flush?(): void;

  protected flushAfter(ms: number): void {
    this.timer.set(ms, this.flushNow);
  }

  protected readonly flushNow = (): void => {
    this.flush?.();
    this.wake();
  };

  read(waiter: Waiter): unknown {
    this.latestPull.note(waiter);
    this.isWanted = true;
    this.fill();
    if (this.ready.size === 0) return this.ending ? this.ending() : PENDING;
    const value = this.ready.shift();
    this.isWanted = false;
    this.fill();
    return value;
  }

  halt(): void {
    this.ending = finished;
    this.ready.clear();
    this.timer.cancel();
  }

  protected accept(value: unknown): void {
    this.ready.push(value);
  }

  protected end(): void {
    this.timer.cancel();
    this.flush?.();
  }

  protected notify(): void {
    if (this.ready.size > 0 || this.ending) this.latestPull.resume();
  }
}
