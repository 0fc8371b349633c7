// All waiting goes through tasks. An engine carries async context, such as an AsyncLocalStorage store, from the call of
// `then` to its callback. So a task only ever continues from a `then` that was called in its own context.
import type { CleanupOwner } from '../base/cleanup';
import type { Budget } from './budget';

/** Represents the reader. Every read is passed one, and wakes it when the read should be tried again. */
export interface Waiter {
  /** The task that is pulling. */
  readonly task: Task;
  /** Receives the pending clean-up of an exhausted input that the source is about to drop. */
  readonly cleanupOwner?: CleanupOwner;
  /** Makes the reader read again soon, in its own context. This is safe from anywhere, any number of times. */
  wake(): void;
  /**
   * A faster `wake`, for code that runs in `context` and outside any read: a task of that context continues at once.
   * Code that does not know its context passes `undefined`.
   */
  resume(context: Context | undefined): void;
}

/** The async context in which one call of `next()` or of a consumer was made. */
export interface Context extends Waiter {
  /** Set once the call has pulled a chain that must let the event loop run. */
  budget: Budget | undefined;
  /** How many of its tasks are on the stack. */
  nesting: number;
  /** Captures this context, so that `schedule` can re-enter it. It must be called from inside the context. */
  capture(): void;
  /** Resumes the task from this context, soon. */
  schedule(task: Task): void;
}

/** An item that passes through more nested chains than this continues in a microtask, to avoid a stack overflow. */
const DEEPEST_NESTING = 64;

/** Work that runs again whenever it is woken. It must not throw. */
export class Task implements Waiter {
  readonly task: Task = this;
  isDue = false;
  isRunning = false;

  /** `contextFrom` holds the task whose context this one uses. Only a `Request` has none, since it is a context. */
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
