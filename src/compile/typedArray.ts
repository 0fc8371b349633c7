import { DONE } from '../core/base/protocol';
import type { Source } from '../core/chain/source';
import { isPlainArray } from '../sources/open';

type TypedArray = ArrayLike<unknown> & Iterable<unknown>;

const typedPrototype: TypedArray = Object.getPrototypeOf(Int8Array.prototype);
const typedValues = typedPrototype[Symbol.iterator];

/** Reads a typed array by index, live, as `for…of` would. */
export class TypedArraySource implements Source {
  position = 0;
  staysOpen = true;
  readonly #iterator: Iterator<unknown>;

  constructor(readonly array: TypedArray) {
    this.#iterator = array[Symbol.iterator]();
  }

  read(): unknown {
    return this.position < this.array.length ? this.array[this.position++] : this.finish();
  }

  /** An array whose buffer was detached or has shrunk looks empty. Its iterator throws in that case, so call it. */
  finish(): typeof DONE {
    this.#iterator.next();
    return DONE;
  }
}

/** Returns `undefined` unless `value` is a typed array whose iterator would yield the same as indexing it. */
export function typedArraySource(value: unknown): Source | undefined {
  if (!ArrayBuffer.isView(value)) return undefined;
  const array = value as unknown as TypedArray;
  const isPlain =
    array[Symbol.iterator] === typedValues &&
    // Typed arrays share their iterator's `next` with arrays.
    isPlainArray([], false) &&
    array.length > 0 &&
    array.length === Reflect.get(typedPrototype, 'length', array);
  return isPlain ? new TypedArraySource(array) : undefined;
}
