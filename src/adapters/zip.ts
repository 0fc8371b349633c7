import { DONE, PENDING, type Call } from '../core/base/protocol';
import type { Source } from '../core/chain/source';
import { root, type Stage } from '../core/chain/stage';
import { pull } from '../core/loop/pull';
import type { Waiter } from '../core/waiting/task';
import { openAll } from '../sources/open';

export function zip(input: Stage, others: unknown[]): Stage {
  return root(new Zip(openAll(input, 'zip', others), DONE), input.isAsync);
}

export function zipLongest(input: Stage, others: unknown[], method = 'zipLongest', padding?: unknown): Stage {
  return root(new Zip(openAll(input, method, others), padding), input.isAsync);
}

export class Zip implements Source {
  // A tuple that is waiting for an item, and how far it has got.
  private partial: unknown[] | undefined = undefined;
  private filled = 0;
  private padded = 0;

  /** `padding` stands in for the items of a spent input. If it is `DONE`, the first spent input ends the zip. */
  constructor(
    readonly inputs: Stage[],
    readonly padding: unknown,
  ) {}

  read(waiter: Waiter, call?: Call): unknown {
    const { inputs, padding } = this;
    const tuple = this.partial ?? new Array<unknown>(inputs.length);
    for (; this.filled < inputs.length; this.filled++) {
      let value = pull(inputs[this.filled], waiter, call);
      if (value === PENDING) {
        this.partial = tuple;
        return PENDING;
      }
      if (value === DONE) {
        if (call) call.returned = undefined;
        if (padding === DONE || ++this.padded === inputs.length) return DONE;
        value = padding;
      }
      tuple[this.filled] = value;
    }
    this.partial = undefined;
    this.filled = this.padded = 0;
    return tuple;
  }
}
