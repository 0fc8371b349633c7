import { pull } from '../core/pull';
import { Queue } from '../core/queue';
import { DONE, finished, PENDING, type Wake } from '../core/source';
import { root, type Stage } from '../core/stage';
import { noop, soon, thrower } from '../core/values';
import { openAll } from '../sources/open';

export function merge(input: Stage, others: unknown[]): Stage {
  const inputs = openAll(input, 'merge', others);
  /** At most one item from each input, in the order they came, which is what makes the merge fair. */
  const arrivals = new Queue<{ value: unknown; readNext: Wake }>();
  let live = inputs.length;
  let ending: (() => unknown) | undefined;
  let wakeConsumer: Wake = noop;
  let hasStarted = false;

  function listen(stage: Stage): void {
    const readNext = (): void => {
      if (ending) return;
      try {
        const value = pull(stage, readNext);
        if (value === PENDING) return;
        if (value !== DONE) arrivals.push({ value, readNext });
        else if (--live === 0) ending = finished;
      } catch (error) {
        ending = thrower(error);
      }
      wakeConsumer();
    };
    readNext();
  }

  function read(wake: Wake): unknown {
    if (!hasStarted) inputs.forEach(listen);
    hasStarted = true;
    wakeConsumer = wake;
    if (arrivals.size === 0) return ending ? ending() : PENDING;
    const { value, readNext } = arrivals.shift();
    // Reading at once would let an input that is always ready shut out those that need a microtask.
    soon(readNext);
    return value;
  }

  function release(): void {
    ending ??= finished;
    arrivals.clear();
  }
  return root({ inputs, read, release }, true);
}
