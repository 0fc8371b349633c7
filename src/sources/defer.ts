import { DONE, SKIP } from '../core/base/protocol';
import type { Callback } from '../core/base/values';
import type { Source } from '../core/chain/source';
import { origin, root, type Stage } from '../core/chain/stage';
import { checkFunction, checkHost } from '../core/kit/checks';
import { pull } from '../core/loop/pull';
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
