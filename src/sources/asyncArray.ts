import { DONE } from '../core/base/protocol';
import { isThenable } from '../core/base/values';
import type { Source } from '../core/chain/source';
import type { Stop } from '../core/chain/stop';
import { PromiseWatch } from '../core/waiting/promiseWatch';
import type { Waiter } from '../core/waiting/task';

/** An `ArraySource` for async chains, which awaits the promises in the array. */
export class AsyncArraySource implements Source {
  readonly staysOpen = true;
  isSpent = false;
  private position = 0;
  private pending: PromiseWatch | undefined = undefined;

  constructor(readonly array: readonly unknown[]) {}

  read(waiter: Waiter): unknown {
    if (this.pending?.isActive) return this.pending.poll(waiter);
    if ((this.isSpent = this.position >= this.array.length)) return DONE;
    const value = this.array[this.position++];
    return isThenable(value) ? (this.pending ??= new PromiseWatch()).start(value, waiter) : value;
  }

  halt(stop: Stop): void {
    stop.leaveRead(this.pending);
  }
}
