// The one way to wait. An engine carries async context, such as an AsyncLocalStorage store, from the place where `then`
// is called to its callback. So a task only ever goes on from a `then` that its own reader called.
import type { Budget } from './budget';

/** Who is asking. One goes down with every read, and is told when to ask again. */
export interface Waiter {
  /** The task that is pulling. */
  readonly task: Task;
  /** Has it ask again soon, in its own context. This is safe from anywhere, at any time, any number of times. */
  wake(): void;
  /** A faster `wake` for code that runs in `reader`'s context and inside no read: that reader goes on at once. */
  resume(reader: Reader): void;
}

/** Something that pulls a chain, and pulls again when it is woken. */
export abstract class Task implements Waiter {
  /** Whom it serves. */
  abstract readonly reader: Reader;
  readonly task: Task = this;
  /** It was woken, and is in its reader's list. */
  isDue = false;
  isRunning = false;

  /** Pulls until it must wait. It never throws. */
  protected abstract work(): void;

  wake(): void {
    if (this.isDue) return;
    this.isDue = true;
    this.reader.schedule(this);
  }

  resume(reader: Reader): void {
    if (reader === this.reader && !this.isRunning) this.run();
    else this.wake();
  }

  run(): void {
    this.isDue = false;
    this.isRunning = true;
    this.work();
    this.isRunning = false;
  }
}

let readersMade = 0;

/** One call of `next()` or of a consumer, and the context that it was made in. */
export abstract class Reader extends Task {
  readonly reader: Reader = this;
  /** Earlier calls have lower numbers. */
  readonly number = readersMade++;
  /** Set once it has pulled a chain that must let the event loop run. */
  budget: Budget | undefined = undefined;
  private due: Task[] | undefined = undefined;
  /** Resolves the promise that leads back into this context. */
  private ring: (() => void) | undefined = undefined;

  /** Keeps a way back into this reader's context, from which it must be called. */
  listen(): void {
    if (this.ring !== undefined) return;
    void new Promise<void>((ring) => (this.ring = ring)).then(() => this.answerRing());
    if (this.due !== undefined) this.ring!();
  }

  schedule(task: Task): void {
    if (this.due !== undefined) return void this.due.push(task);
    this.due = [task];
    this.ring?.();
  }

  /** Runs the tasks that were due here and now serve `heir`, in whose context this must be called. */
  handOver(heir: Reader): void {
    if (this.due !== undefined)
      runDue(
        this.due.filter((task) => task.reader === heir),
        heir,
      );
  }

  private answerRing(): void {
    const due = this.due!;
    this.due = this.ring = undefined;
    this.listen();
    runDue(due, this);
  }
}

function runDue(tasks: Task[], reader: Reader): void {
  for (const task of tasks) {
    if (!task.isDue) continue;
    task.isDue = false;
    task.resume(reader);
  }
}
