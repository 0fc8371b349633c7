import { checkFunction } from '../core/checks';
import { LatestPull } from '../core/latestPull';
import { pull } from '../core/pull';
import type { Source } from '../core/source';
import { root, type Stage } from '../core/stage';
import { Task, type Reader } from '../core/task';
import type { Callback } from '../core/values';
import { relay } from '../sources/open';

export function finallyCall(input: Stage, fn: Callback): Stage {
  checkFunction(input, 'finally', fn);
  if (!input.isAsync) return root({ ...relay(input), afterInputs: () => void fn() }, false);

  const latest = new LatestPull();
  const source: Source = {
    inputs: [input],
    read(waiter, call) {
      latest.note(waiter);
      return pull(input, waiter, call);
    },
    // An abort closes the chain from the aborter's context, which no callback may see.
    afterInputs: (stop) => (stop.reason !== undefined && latest.waiter ? callAs(latest.reader, fn) : fn()),
  };
  return root(source, true);
}

/** Calls `fn` in a reader's context. */
function callAs(reader: Reader, fn: Callback): Promise<unknown> {
  return new Promise((resolve) => new Errand(reader, () => resolve(new Promise((settle) => settle(fn())))).wake());
}

class Errand extends Task {
  constructor(
    readonly reader: Reader,
    protected readonly work: () => void,
  ) {
    super();
  }
}
