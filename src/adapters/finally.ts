import { checkFunction } from '../core/checks';
import { root, type Stage } from '../core/stage';
import type { Stop } from '../core/stop';
import { Task, type Reader } from '../core/task';
import type { Callback } from '../core/values';
import { relay } from '../sources/open';

export function finallyCall(input: Stage, fn: Callback): Stage {
  checkFunction(input, 'finally', fn);
  function afterInputs({ onBehalfOf }: Stop): unknown {
    if (!input.isAsync) return void fn();
    return onBehalfOf ? callAs(onBehalfOf, fn) : fn();
  }
  return root({ ...relay(input), afterInputs }, input.isAsync);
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
