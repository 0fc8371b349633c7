import { DONE, type Source } from '../core/source';
import type { Stop } from '../core/stop';
import type { Waiter } from '../core/task';
import { isThenable } from '../core/values';
import { Wait } from '../core/wait';

/** An `ArraySource` for async chains, which awaits the promises in the array. */
export class AsyncArraySource implements Source {
  readonly staysOpen = true;
  isSpent = false;
  private position = 0;
  private pending: Wait | undefined = undefined;

  constructor(readonly array: readonly unknown[]) {}

  read(waiter: Waiter): unknown {
    if (this.pending?.isActive) return this.pending.poll(waiter);
    if ((this.isSpent = this.position >= this.array.length)) return DONE;
    const value = this.array[this.position++];
    return isThenable(value) ? (this.pending ??= new Wait()).start(value, waiter) : value;
  }

  halt(stop: Stop): void {
    this.pending?.leaveTo(stop);
  }
}
