import { pull } from '../core/pull';
import { Queue } from '../core/queue';
import { DONE, PENDING, SKIP, type Wake } from '../core/source';
import { root, type Stage } from '../core/stage';
import { openAll } from '../sources/open';

export function interleave(input: Stage, others: unknown[]): Stage {
  const inputs = openAll(input, 'interleave', others);
  const turns = new Queue<Stage>();
  for (const stage of inputs) turns.push(stage);

  function read(wake: Wake): unknown {
    if (turns.size === 0) return DONE;
    const value = pull(turns.peek()!, wake);
    if (value === PENDING) return PENDING;
    const stage = turns.shift();
    if (value === DONE) return SKIP;
    turns.push(stage);
    return value;
  }
  return root({ inputs, read }, input.isAsync);
}
