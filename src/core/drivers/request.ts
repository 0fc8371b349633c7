import type { Call } from '../base/protocol';
import { addAwaiters } from '../base/stack';
import { noop, soon } from '../base/values';
import { errorOf } from '../chain/stop';
import type { Budget } from '../waiting/budget';
import { Task, type Context } from '../waiting/task';

let requestsMade = 0;

/** One call of `next()` or of a consumer: its argument, the async context that it was made in, and its result. */
export class Request extends Task implements Context, Call {
  returned: unknown = undefined;
  budget: Budget | undefined = undefined;
  nesting = 0;
  isAnswered = false;
  /** The call that was made after this one, while this one was pending. */
  nextInLine: Request | undefined = undefined;
  /** Earlier calls have lower numbers. */
  private readonly number = requestsMade++;
  /** A result that arrived before the promise was created. */
  private earlyAnswer: unknown = undefined;
  private resolve: ((answer: never) => void) | undefined = undefined;
  private due: Task[] | undefined = undefined;
  /** Resolves the promise whose handler runs in this context. */
  private reenter: (() => void) | undefined = undefined;

  constructor(
    serve: (request: Request) => void,
    readonly sent: unknown = undefined,
    readonly throws = false,
  ) {
    super(serve);
  }

  override get context(): Context {
    return this;
  }

  /** Call this once, after the first run. If the result is ready by then, no resolver is needed. */
  promise<R>(): Promise<R> {
    const answer = this.earlyAnswer as R;
    this.earlyAnswer = undefined;
    if (this.isAnswered) return Promise.resolve(answer);
    this.capture();
    return new Promise((resolve) => (this.resolve = resolve));
  }

  answer(answer: unknown): void {
    if (this.isAnswered) return;
    this.isAnswered = true;
    if (this.resolve === undefined) this.earlyAnswer = answer;
    else this.resolve(answer as never);
    // A source may keep its last request, and must not retain the result through it.
    this.resolve = undefined;
  }

  fail(thrown: unknown, onRejection = noop): void {
    this.budget?.endRequest();
    if (!this.isAnswered) this.answer(rejection(errorOf(thrown), this.number, onRejection));
  }

  capture(): void {
    if (this.reenter !== undefined) return;
    void new Promise<void>((resolve) => (this.reenter = resolve)).then(() => this.runDue());
    if (this.due !== undefined) this.reenter!();
  }

  schedule(task: Task): void {
    if (this.due !== undefined) return void this.due.push(task);
    this.due = [task];
    this.reenter?.();
  }

  private runDue(): void {
    const due = this.due!;
    this.due = this.reenter = undefined;
    this.capture();
    for (const task of due) {
      if (!task.isDue) continue;
      task.isDue = false;
      task.resume(this);
    }
  }
}

async function rejection(error: unknown, callNumber: number, onRejection: () => void): Promise<never> {
  // After these ticks the caller is awaiting this function, so a stack trace taken here includes the caller.
  for (let tick = 0; tick < 3; tick++) await undefined;
  addAwaiters(error, callNumber);
  soon(onRejection);
  throw error;
}
