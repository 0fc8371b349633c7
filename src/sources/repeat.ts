import { toCount } from '../core/checks';
import { DONE } from '../core/source';
import { root, type Stage } from '../core/stage';

export function repeat(item: unknown, times = Infinity): Stage {
  let left = toCount(undefined, 'repeat', times);
  return root({ staysOpen: true, read: () => (left-- > 0 ? item : DONE) }, false);
}
