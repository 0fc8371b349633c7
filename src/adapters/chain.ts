import { DONE, type Call } from '../core/base/protocol';
import type { Source } from '../core/chain/source';
import { bareSource, pass, root, type Stage } from '../core/chain/stage';
import { addStep } from '../core/kit/build';
import { pull } from '../core/loop/pull';
import type { Waiter } from '../core/waiting/task';
import { openAll } from '../sources/open';

/** The `chain` calls that were built as stages. */
const chainStages = new WeakSet<Stage>();

export function chain(input: Stage, others: unknown[]): Stage {
  const inputs = openAll(input, 'chain', others);
  // A stage keeps `.map(…).chain(…)` in one flat list, but only a source can skip through nested `chain` calls.
  if (!input.parent || inputs.some(isChainCall)) return root(new Concat(inputs), input.isAsync);
  const rest = inputs.slice(1);
  const stage = addStep(input, pass)
    .withInputs(rest)
    .withFlush(() => new Concat(rest));
  chainStages.add(stage);
  return stage;
}

function isChainCall(stage: Stage): boolean {
  return chainStages.has(stage) || bareSource(stage) instanceof Concat;
}

export class Concat implements Source {
  position = 0;
  /** The path through nested `chain` calls, so that an item costs the same at any depth. */
  readonly path: Concat[] = [this];

  constructor(readonly inputs: Stage[]) {}

  read(waiter: Waiter, call?: Call): unknown {
    const { path } = this;
    while (path.length > 0) {
      const innermost = path[path.length - 1];
      const input: Stage | undefined = innermost.inputs[innermost.position];
      const nested = input && bareSource(input);
      if (!input) {
        path.pop();
      } else if (nested instanceof Concat && nested.position < nested.inputs.length) {
        path.push(nested);
      } else {
        const value = pull(input, waiter, call);
        if (value !== DONE) return value;
        innermost.position++;
      }
    }
    if (call) call.returned = undefined;
    return DONE;
  }

  /** An outer chain may have this one on its path, and must see it as exhausted. */
  halt(): void {
    this.position = this.inputs.length;
  }
}
