import type { Callback } from '../core/base/values';
import { root, walkUpstream, type Stage } from '../core/chain/stage';
import { beforeFinally } from '../core/chain/stop';
import { checkFunction } from '../core/kit/checks';
import { relay } from '../sources/open';

export function finallyCall(input: Stage, fn: Callback): Stage {
  checkFunction(input, 'finally', fn);
  // The walk stops at a root that is already marked, so that a long chain takes linear time.
  if (input.isAsync) {
    walkUpstream(input, ({ parent, state }) => !!parent || (!beforeFinally.has(state) && !!beforeFinally.add(state)));
  }
  return root({ ...relay(input), afterInputs: () => (input.isAsync ? fn() : void fn()) }, input.isAsync);
}
