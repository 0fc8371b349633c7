import type { Callback } from '../core/base/values';
import { root, type Stage } from '../core/chain/stage';
import { checkFunction } from '../core/kit/checks';
import { relay } from '../sources/open';

export function finallyCall(input: Stage, fn: Callback): Stage {
  checkFunction(input, 'finally', fn);
  return root({ ...relay(input), afterInputs: () => (input.isAsync ? fn() : void fn()) }, input.isAsync);
}
