import { shapeAsBuiltIn } from '../shared/intrinsics';
import { AsyncIteratorPrototype } from './intrinsics';
import { closeAsync } from './protocol';

export type Items = AsyncGenerator<unknown, void>;

/** Hides the generator's `throw` and its arguments. The generator itself queues overlapping calls. */
export class AsyncIteratorHelper {
  #items: Items;
  /** The source, until the first call. A generator that is closed before it starts would leave it open. */
  #unread: object | undefined;

  constructor(source: object, items: Items) {
    this.#unread = source;
    this.#items = items;
  }

  next(): Promise<IteratorResult<unknown>> {
    if (!AsyncIteratorHelper.#isHelper(this)) return rejectReceiver('next');
    this.#unread = undefined;
    return this.#items.next();
  }

  return(): Promise<IteratorResult<unknown>> {
    if (!AsyncIteratorHelper.#isHelper(this)) return rejectReceiver('return');
    if (!this.#unread) return this.#items.return();
    this.#items = closing(this.#unread);
    this.#unread = undefined;
    return this.#items.next();
  }

  static #isHelper(value: unknown): boolean {
    return #items in Object(value);
  }
}

shapeAsBuiltIn(AsyncIteratorHelper.prototype, AsyncIteratorPrototype, 'Async Iterator Helper');

// eslint-disable-next-line require-yield -- A generator, so that later calls queue behind the closing.
async function* closing(iterator: object): Items {
  await closeAsync(iterator);
}

function rejectReceiver(method: string): Promise<never> {
  return Promise.reject(new TypeError(`${method}: this must be an async iterator helper`));
}
