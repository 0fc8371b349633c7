import { named } from '../shared/intrinsics';
import {
  type Callback,
  callReturn,
  close,
  closeAndThrow,
  DONE,
  getIteratorDirect,
  type Source,
  stepValue,
} from '../shared/protocol';
import { checkArguments, openWithCallback, requireSkipCount } from './arguments';

/** Each `+=` on a string leaves a node larger than most items, so `join` appends this many at a time. */
const JOIN_BATCH = 1024;

/** Reads until `isMatch` says yes, then closes the source and returns that item. Otherwise returns `DONE`. */
function search(source: Source, isMatch: (value: unknown, index: number) => unknown): unknown {
  for (let index = 0, value; (value = stepValue(source)) !== DONE; index++) {
    try {
      if (!isMatch(value, index)) continue;
    } catch (error) {
      closeAndThrow(source.iterator, error);
    }
    close(source.iterator);
    return value;
  }
  return DONE;
}

function visitAll(source: Source, visit: (value: unknown, index: number) => unknown): void {
  search(source, (value, index) => void visit(value, index));
}

/** The eager methods of `Iterator.prototype`. */
export const consumers = {
  reduce(this: object, reducer: Callback, ...initial: unknown[]): unknown {
    const source = openWithCallback(this, 'reduce', reducer);
    const hasInitial = initial.length > 0;
    let accumulator = hasInitial ? initial[0] : stepValue(source);
    if (accumulator === DONE) throw new TypeError('reduce: an empty iterator needs an initial value');
    for (let index = hasInitial ? 0 : 1, value; (value = stepValue(source)) !== DONE; index++) {
      try {
        accumulator = reducer(accumulator, value, index);
      } catch (error) {
        closeAndThrow(this, error);
      }
    }
    return accumulator;
  },

  toArray(this: object): unknown[] {
    const source = getIteratorDirect(this);
    const items: unknown[] = [];
    for (let value; (value = stepValue(source)) !== DONE;) items.push(value);
    return items;
  },

  forEach(this: object, visit: Callback): void {
    visitAll(openWithCallback(this, 'forEach', visit), visit);
  },

  some(this: object, predicate: Callback): boolean {
    return search(openWithCallback(this, 'some', predicate), predicate) !== DONE;
  },

  every(this: object, predicate: Callback): boolean {
    return search(openWithCallback(this, 'every', predicate), (value, index) => !predicate(value, index)) === DONE;
  },

  find(this: object, predicate: Callback): unknown {
    const found = search(openWithCallback(this, 'find', predicate), predicate);
    return found === DONE ? undefined : found;
  },

  includes(this: object, wanted: unknown, skipCount: number = 0): boolean {
    checkArguments(this, 'includes', () => requireSkipCount(skipCount));
    const isWanted = (value: unknown): boolean => value === wanted || Object.is(value, wanted);
    return search(getIteratorDirect(this), (value, index) => index >= skipCount && isWanted(value)) !== DONE;
  },

  join(this: object, separator: unknown): string {
    const glue = checkArguments(this, 'join', () => (separator === undefined ? ',' : `${separator}`));
    let text = '';
    const parts: string[] = [];
    visitAll(getIteratorDirect(this), (value) => {
      if (parts.length === JOIN_BATCH) text += parts.splice(0).join(glue) + glue;
      parts.push(`${value ?? ''}`);
    });
    return text + parts.join(glue);
  },
};

const { dispose } = {
  dispose(this: object): void {
    callReturn(this);
  },
};

/** Empty on engines that have no `Symbol.dispose`. */
export const disposal = Symbol.dispose ? { [Symbol.dispose]: named('[Symbol.dispose]', dispose) } : {};
