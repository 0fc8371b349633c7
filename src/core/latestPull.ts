import type { Reader, Task, Waiter } from './task';

/** For a source that works between pulls: the pull that it had last, which that work serves. */
export class LatestPull {
  /** Absent until the first pull. */
  waiter: Waiter | undefined = undefined;
  /** It may itself work ahead, so its reader is looked up each time. */
  private task: Task | undefined = undefined;

  get reader(): Reader {
    return this.task!.reader;
  }

  /** Call this first in every read. */
  note(waiter: Waiter): void {
    const { task } = waiter;
    this.waiter = waiter;
    if (task === this.task) return;
    const previous = this.task?.reader;
    this.task = task;
    task.reader.listen();
    if (previous !== task.reader) previous?.handOver(task.reader);
  }

  /** Has the source read again. It must be called in the reader's context, as a task's work is. */
  resume(): void {
    this.waiter!.resume(this.reader);
  }
}
