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
}

/** The source that a feed works for. */
interface Owner extends Background {
  proceed(): void;
}

/** The one way to read ahead: reads a chain between pulls, one item at a time, whenever there is room. */
export class Feed {
  /** A read was begun. It is seen through, whether or not there is still room. */
  isReading = false;
  /** Nothing more will be read or passed on. */
  isOver = false;
  private readonly task: Task;
  /** Its task is passing on an item that took a wait. */
  private isHandingOver = false;
  private isRefillDue = false;

  constructor(
    readonly chain: Stage,
    private readonly owner: Owner,
    private readonly receiver: Receiver,
  ) {
    this.task = new Task(() => this.work(), owner.latestPull);
  }

  /** Reads what there is room for. Call it only from a read or a task, which run in the reader's context. */
  fill(): void {
    while (!this.isReading && !this.isOver && !this.owner.isHalted && this.receiver.hasRoom()) this.poll();
  }

  /**
   * Fills once the consumer has seen the item that it is taking, which may be the last that it wants. A chain that
   * did not have to wait for that item waits a microtask now, so that it cannot shut out the others.
   */
  refill(): void {
    if (this.isHandingOver) this.isRefillDue = true;
    else this.task.wake();
  }

  private work(): void {
    if (this.isOver || this.owner.isHalted) return;
    this.isHandingOver = this.isReading;
    if (this.isReading) this.poll();
    this.fill();
    this.owner.proceed();
    this.isHandingOver = false;
    if (!this.isRefillDue) return;
    this.isRefillDue = false;
    this.fill();
    if (this.isOver) this.owner.proceed();
    else if (!this.isReading) this.task.wake();
  }

  private poll(): void {
    let value: unknown = DONE;
    let failure: Failure | undefined;
    this.isReading = true;
    try {
      value = pull(this.chain, this.task);
    } catch (thrown) {
      failure = thrower(thrown);
    }
    // The read ran user code, which may have stopped this feed.
    if (value === PENDING || this.isOver || this.owner.isHalted) return;
    this.isReading = false;
    this.isOver = value === DONE;
    if (this.isOver) this.receiver.end(failure);
    else this.receiver.accept(value);
  }
}
