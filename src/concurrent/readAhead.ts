import { pull } from '../core/pull';
import { Queue } from '../core/queue';
import { DONE, finished, PENDING, type Call, type Source, type Wake } from '../core/source';
import type { Stage } from '../core/stage';
import { noop, thrower } from '../core/values';
import { Timer } from './timer';

/**
 * The base of the operators that read their input on their own clock. Each says when there is room to read and what
 * to do with an item. What is `ready` always comes out before the input's end or error.
 */
export abstract class ReadAhead implements Source {
  readonly inputs: Stage[];
  protected readonly ready = new Queue();
  protected readonly timer = new Timer();
  /** The consumer is waiting for an item. */
  protected isWanted = false;
  /** Set once nothing more will be read. It gives `DONE` or throws. */
  protected ending: (() => unknown) | undefined;
  /** Set by operators that pass the consumer's words on to the input. */
  protected call: Call | undefined;
  #isReading = false;
  #wake: Wake = noop;

  constructor(input: Stage) {
    this.inputs = [input];
  }

  protected abstract hasRoom(): boolean;

  protected accept(value: unknown): void {
    this.ready.push(value);
  }

  /** Makes held items ready. It runs when the input ends or fails, and when `flushAfter` is due. */
  protected flush?(hasInputFailed?: boolean): void;

  /** Whether more items will become ready even though the input has ended. */
  protected isBusy?(): boolean;

  read(wake: Wake): unknown {
    this.#wake = wake;
    this.isWanted = true;
    this.#fill();
    if (this.ready.size === 0) return this.ending && !this.isBusy?.() ? this.ending() : PENDING;
    const value = this.ready.shift();
    this.isWanted = false;
    this.#fill();
    return value;
  }

  release(): unknown {
    this.ending ??= finished;
    this.ready.clear();
    return this.timer.cancel();
  }

  /** Reads what there is room for, and tells the consumer to look again. */
  protected resume(): void {
    this.#fill();
    if (this.ready.size > 0 || this.ending) this.#wake();
  }

  protected flushAfter(ms: number): void {
    this.timer.set(ms, () => {
      this.flush?.();
      this.resume();
    });
  }

  #fill(): void {
    while (!this.#isReading && !this.ending && this.hasRoom()) this.#poll();
  }

  /** A read that was begun is seen through, whether or not there is still room. */
  readonly #onInput = (): void => {
    if (!this.ending) this.#poll();
    this.resume();
  };

  #poll(): void {
    let value: unknown;
    let ending = finished;
    this.#isReading = true;
    try {
      value = pull(this.inputs[0], this.#onInput, this.call);
    } catch (error) {
      value = DONE;
      ending = thrower(error);
    }
    // The read ran user code, which may have stopped this operator.
    if (value === PENDING || this.ending) return;
    this.#isReading = false;
    if (value !== DONE) return this.accept(value);
    this.ending = ending;
    this.timer.cancel();
    this.flush?.(ending !== finished);
  }
}
