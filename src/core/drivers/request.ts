import type { Call } from '../base/protocol';
import { addAwaiters } from '../base/stack';
import { noop, soon } from '../base/values';
import { errorOf } from '../chain/stop';
import type { Budget } from '../waiting/budget';
import { Task, type Context } from '../waiting/task';

let requestsMade = 0;

/** One call of `next()` or of a consumer: what it says, the context that it was made in, and its answer. */
export class Request extends Task implements Context, Call {
  returned: unknown = undefined;
  budget: Budget | undefined = undefined;
  nesting = 0;
  isAnswered = false;
  /** The call that was made after this one, while it was unanswered. */
  nextInLine: Request | undefined = undefined;
  /** Earlier calls have lower numbers. */
  private readonly number = requestsMade++;
  /** An answer that came before the promise was made. */
  private earlyAnswer: unknown = undefined;
  private resolve: ((answer: never) => void) | undefined = undefined;
  private due: Task[] | undefined = undefined;
  /** Resolves the promise that leads back into this context. */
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

  /** Call this once, after the first run. An answer that was ready then needs no way to be resolved later. */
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
    // A source may remember its last request, and must not hold the answer through it.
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
  // By then the caller is awaiting this function, so a stack trace taken here names it.
  for (let tick = 0; tick < 3; tick++) await undefined;
  addAwaiters(error, callNumber);
  soon(onRejection);
  throw error;
}
