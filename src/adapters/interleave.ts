import { DONE, PENDING, SKIP } from '../core/base/protocol';
import { Queue } from '../core/base/queue';
import { root, type Stage } from '../core/chain/stage';
import { pull } from '../core/loop/pull';
import type { Waiter } from '../core/waiting/task';
import { openAll } from '../sources/open';

export function interleave(input: Stage, others: unknown[]): Stage {
  const inputs = openAll(input, 'interleave', others);
  const turns = new Queue<Stage>();
  for (const stage of inputs) turns.push(stage);

  function read(waiter: Waiter): unknown {
    if (turns.size === 0) return DONE;
    const value = pull(turns.peek()!, waiter);
    if (value === PENDING) return PENDING;
    const stage = turns.shift();
    if (value === DONE) return SKIP;
    turns.push(stage);
    return value;
  }
  return root({ inputs, read }, input.isAsync);
}
