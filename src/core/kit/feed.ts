import { DONE, PENDING } from '../base/protocol';
import { thrower, type Failure } from '../base/values';
import type { Stage } from '../chain/stage';
import { pull } from '../loop/pull';
import { Task } from '../waiting/task';
import type { Background } from './background';

/** Where a feed puts what it reads. */
export interface Receiver {
  hasRoom(): boolean;
  accept(value: unknown): void;
  /** The chain has finished or failed. */
  end(failure?: Failure): void;
  /** The feed has finished a round of background reads. */
  proceed(): void;
}

/** Reads a chain between pulls, one item at a time, while its receiver has room. All reading ahead uses this. */
export class Feed {
  /** A read is in progress. It will be completed even if there is no longer room. */
  isReading = false;
  /** Nothing more will be read or passed on. */
  isOver = false;
  /** The feed had to wait for the item that it is now passing on. */
  hasWaited = false;
  private readonly task: Task;

  constructor(
    readonly chain: Stage,
    private readonly owner: Background,
    private readonly receiver: Receiver,
  ) {
    this.task = new Task(() => this.work(), owner.latestPull);
  }

  /** Reads while there is room. Call it only from a read or a task, since those run in the consumer's context. */
  fill(): void {
    if (this.isReading === false && this.wantsMore()) this.read();
  }

  /** Fills in a microtask, so that a chain which is always ready cannot starve chains that need a microtask. */
  fillSoon(): void {
    if (this.isReading === false) this.task.wake();
  }

  private wantsMore(): boolean {
    return this.isOver === false && this.owner.isHalted === false && this.receiver.hasRoom();
  }

  private work(): void {
    if (this.isOver === true || this.owner.isHalted === true) return;
    this.hasWaited = this.isReading;
    if (this.isReading === true || this.wantsMore()) this.read();
    this.hasWaited = false;
    this.receiver.proceed();
  }

  private read(): void {
    let value: unknown;
    let failure: Failure | undefined;
    this.isReading = true;
    do {
      try {
        value = pull(this.chain, this.task);
      } catch (thrown) {
        value = DONE;
        failure = thrower(thrown);
      }
      // The read ran user code, which may have stopped this feed.
      if (value === PENDING || this.isOver === true || this.owner.isHalted === true) return;
      if (value === DONE) {
        this.isOver = true;
        this.receiver.end(failure);
      } else this.receiver.accept(value);
      this.hasWaited = false;
    } while (this.wantsMore());
    this.isReading = false;
  }
}
