import { DONE, PENDING } from '../core/base/protocol';
import { isPresent, isThenable, type Callback } from '../core/base/values';
import { root, type Stage } from '../core/chain/stage';
import { checkFunction } from '../core/kit/checks';
import { PromiseWatch } from '../core/waiting/promiseWatch';
import type { Waiter } from '../core/waiting/task';

export function successors(current: unknown, next: Callback, isAsync: boolean): Stage {
  checkFunction(undefined, 'successors', next);
  const wait = new PromiseWatch();
  let given = 0;
  // Watching the first promise from the start keeps its rejection from going unhandled.
  if (isAsync && isThenable(current)) wait.start(current);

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
  return root({ read, halt: (stop) => stop.leaveRead(wait) }, isAsync);
}
