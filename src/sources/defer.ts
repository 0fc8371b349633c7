import { checkFunction, checkHost } from '../core/checks';
import { pull } from '../core/pull';
import { DONE, SKIP, type Source } from '../core/source';
import { origin, root, type Stage } from '../core/stage';
import type { Callback } from '../core/values';
import { open } from './open';

export function defer(factory: Callback): Stage {
  checkFunction(undefined, 'defer', factory);
  checkHost(undefined, 'defer', 'AbortController');
  const inputs: Stage[] = [];
  /** Present from the first pull until the source has ended by itself. */
  let controller: AbortController | undefined;

  const source: Source = {
    inputs,
    // Once closed it stays done, even over an array.
    get wraps() {
      return inputs.find((stage) => !origin(stage)?.staysOpen);
    },
    read(waiter, call) {
      let value: unknown = DONE;
      try {
        if (inputs.length > 0) return (value = pull(inputs[0], waiter, call));
        inputs.push(open(factory((controller = new AbortController()).signal), 'defer', true));
        return (value = SKIP);
      } finally {
        if (value === DONE) controller = undefined;
      }
    },
    halt: (stop) => controller && stop.abort(controller, stop.reasonFor(source)),
  };
  return root(source, true);
}
