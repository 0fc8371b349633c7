// The one way to wait. An engine carries async context, such as an AsyncLocalStorage store, from the place where `then`
// is called to its callback. So a task only ever goes on from a `then` that was called in its own context.
import type { CleanupOwner } from '../base/cleanup';
import type { Budget } from './budget';

/** Who is asking. One goes down with every read, and is told when to ask again. */
export interface Waiter {
  /** The task that is pulling. */
  readonly task: Task;
  /** Takes over from a chain that is spent, and that the source will forget. */
  readonly cleanupOwner?: CleanupOwner;
  /** Has it ask again soon, in its own context. This is safe from anywhere, at any time, any number of times. */
  wake(): void;
  /**
   * A faster `wake` for code that runs in `context` and inside no read: a task of that context goes on at once.
   * Code that does not know its context passes none.
   */
  resume(context: Context | undefined): void;
}

/** Where one call of `next()` or of a consumer was made. */
export interface Context extends Waiter {
  /** Set once the call has pulled a chain that must let the event loop run. */
  budget: Budget | undefined;
  /** How many of its tasks are on the stack. */
  nesting: number;
  /** Keeps a way back into this context, from which it must be called. */
  capture(): void;
  /** Resumes the task from this context, soon. */
  schedule(task: Task): void;
}

/** An item that is handed up through more chains than this goes on from a microtask, so that the stack holds. */
const DEEPEST_NESTING = 64;

/** Work that is done again whenever it is woken, and never throws. */
export class Task implements Waiter {
  readonly task: Task = this;
  isDue = false;
  isRunning = false;

  /** `contextFrom` names the task whose context this one borrows. Only a `Request`, which is a context, contextFrom none. */
  constructor(
    private readonly work: (task: never) => void,
    private readonly contextFrom?: { task: Task },
  ) {}

  get context(): Context {
    let { task } = this.contextFrom!;
    while (task.contextFrom !== undefined) task = task.contextFrom.task;
    return task as Task & Context;
  }

  wake(): void {
    if (this.isDue) return;
    this.isDue = true;
    this.context.schedule(this);
  }

  resume(context: Context | undefined): void {
    if (context !== this.context || this.isRunning === true || context.nesting >= DEEPEST_NESTING) return this.wake();
    this.isDue = false;
    this.isRunning = true;
    context.nesting++;
    this.work(this as never);
    context.nesting--;
    this.isRunning = false;
  }
}
