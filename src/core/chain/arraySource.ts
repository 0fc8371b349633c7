import { DONE } from '../base/protocol';
import type { Source } from './source';

/** Reads an array by index, live, as `for…of` would. */
export class ArraySource implements Source {
  position = 0;
  staysOpen = true;

  constructor(readonly array: readonly unknown[]) {}

  read(): unknown {
    return this.position < this.array.length ? this.array[this.position++] : DONE;
  }
}
