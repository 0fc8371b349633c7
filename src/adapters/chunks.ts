import { SKIP } from '../core/base/protocol';
import { ArraySource } from '../core/chain/arraySource';
import type { Stage } from '../core/chain/stage';
import { addKey, addStep } from '../core/kit/build';
import { checkAmount, checkFunction, checkNumber, checkOptions } from '../core/kit/checks';
import type { WeightOptions } from '../types';
import { checkSize } from './neighbours';

export function chunks(input: Stage, size: number, options?: WeightOptions<never, unknown>): Stage {
  if (options === undefined || size !== Infinity) checkSize(input, 'chunks', size);
  const packer = new Packer(input, 'chunks', size, options);
  return addStep(packer.input, (value, _, stage) => {
    const full = packer.add(value);
    return full === undefined ? SKIP : full.length === 1 ? full[0] : stage.emit(new ArraySource(full));
  }).withFlush(() => new ArraySource(packer.flush()));
}

/** Puts items into arrays that are limited by their length, and perhaps by their weight. */
export class Packer {
  /** The chain whose items go to `add`. With weights, it yields `[item, weight]`. */
  readonly input: Stage;
  /** The array that is being filled. */
  items: unknown[] = [];
  readonly #maxWeight: number | undefined = undefined;
  #total = 0;

  constructor(
    input: Stage,
    method: string,
    private readonly size: number,
    options: WeightOptions<never, unknown> | undefined,
  ) {
    this.input = input;
    if (options === undefined) return;
    checkOptions(input, method, options);
    const { maxWeight, weight } = options;
    checkNumber(input, method, 'maxWeight to be a number above 0', maxWeight, (n) => n > 0);
    checkFunction(input, method, weight, 'weight');
    this.#maxWeight = maxWeight;
    this.input = addKey(input, method, weight, (value, result) => {
      checkAmount(undefined, method, 'weight to give', result);
      return [value, result];
    });
  }

  /** Returns the arrays that this item completes, if any. An overweight item ends one array and fills another alone. */
  add(next: unknown): unknown[][] | undefined {
    const { size } = this;
    const maxWeight = this.#maxWeight;
    if (maxWeight === undefined) return this.items.push(next) < size ? undefined : this.flush();
    const [value, weight] = next as [unknown, number];
    const full = this.#total + weight > maxWeight ? this.flush() : [];
    this.#total += weight;
    if (this.items.push(value) >= size || this.#total > maxWeight) full.push(...this.flush());
    return full.length > 0 ? full : undefined;
  }

  /** Returns the array that is being filled, unless it is empty. */
  flush(): unknown[][] {
    const { items } = this;
    this.items = [];
    this.#total = 0;
    return items.length > 0 ? [items] : [];
  }
}
