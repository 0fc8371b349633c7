import { checkFunction } from '../core/checks';
import { DONE, PENDING } from '../core/source';
import { root, type Stage } from '../core/stage';
import type { Waiter } from '../core/task';
import { isPresent, isThenable, type Callback } from '../core/values';
import { Wait } from '../core/wait';

export function successors(current: unknown, next: Callback, isAsync: boolean): Stage {
  checkFunction(undefined, 'successors', next);
  const wait = new Wait();
  let given = 0;
  // Watching the first promise from the start keeps its rejection from going unhandled.
  if (isAsync && isThenable(current)) wait.watch(current);

  function read(waiter: Waiter): unknown {
    if (wait.isActive) {
      current = wait.poll(waiter);
      if (current === PENDING) return PENDING;
    } else if (given > 0) {
      current = next(current, given - 1);
      if (isAsync && isThenable(current)) return wait.start(current, waiter);
    }
    given++;
    return isPresent(current) ? current : DONE;
  }
  return root({ read, halt: (stop) => wait.leaveTo(stop) }, isAsync);
}
