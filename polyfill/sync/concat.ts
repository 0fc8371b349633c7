import {
  call,
  closeAll,
  DONE,
  getIteratorDirect,
  requireIteratorMethod,
  type Source,
  stepValue,
} from '../shared/protocol';
import { createHelper } from './helper';

export const sequencing = {
  concat(...iterables: unknown[]): object {
    // Every argument is checked now, but opened only when it is reached.
    const openers = iterables.map((iterable) => requireIteratorMethod(iterable, 'Iterator.concat: each source'));
    let current: Source | undefined;
    let index = 0;
    const pull = (): unknown => {
      for (; index < iterables.length; index++) {
        current ??= getIteratorDirect(call(openers[index], iterables[index]));
        const value = stepValue(current);
        if (value !== DONE) return value;
        current = undefined;
      }
      return DONE;
    };
    return createHelper(pull, () => closeAll([current]));
  },
};
