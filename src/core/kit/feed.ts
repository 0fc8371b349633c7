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
  /** The feed has done what it could between two pulls. */
  proceed(): void;
}

/** The one way to read ahead: reads a chain between pulls, one item at a time, for as long as there is room. */
export class Feed {
  /** A read was begun. It is seen through, whether or not there is still room. */
  isReading = false;
  /** Nothing more will be read or passed on. */
  isOver = false;
  /** The item that it is passing on is one that it had to wait for. */
  hasWaited = false;
  private readonly task: Task;

  constructor(
    readonly chain: Stage,
    private readonly owner: Background,
    private readonly receiver: Receiver,
  ) {
    this.task = new Task(() => this.work(), owner.latestPull);
  }

  /** Reads what there is room for. Call it only from a read or a task, which run in the reader's context. */
  fill(): void {
    if (this.isReading === false && this.wantsMore()) this.read();
  }

  /** Fills in a microtask, so that a chain which is always ready cannot shut out those that need one. */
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
