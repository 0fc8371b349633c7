import { DONE } from '../core/base/protocol';
import { root, type Stage } from '../core/chain/stage';
import { toCount } from '../core/kit/checks';

export function repeat(item: unknown, times = Infinity): Stage {
  let left = toCount(undefined, 'repeat', times);
  return root({ staysOpen: true, read: () => (left-- > 0 ? item : DONE) }, false);
}
