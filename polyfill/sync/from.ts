import { inheritsFrom, IteratorPrototype, shapeAsBuiltIn } from '../shared/intrinsics';
import { callNext, callReturn, getIteratorFlattenable, requireObject, type Source } from '../shared/protocol';

/** Gives the helpers to an iterator that does not inherit them. Results pass through unchecked. */
class IteratorWrapper {
  readonly #source: Source;

  constructor(source: Source) {
    this.#source = source;
  }

  next(): unknown {
    return callNext(this.#source);
  }

  return(): unknown {
    return callReturn(this.#source.iterator);
  }
}

shapeAsBuiltIn(IteratorWrapper.prototype, IteratorPrototype);

export const wrapping = {
  from(value: unknown): object {
    if (typeof value !== 'string') requireObject(value, 'Iterator.from: a source that is no string');
    const source = getIteratorFlattenable(value);
    return inheritsFrom(IteratorPrototype, source.iterator) ? source.iterator : new IteratorWrapper(source);
  },
};
