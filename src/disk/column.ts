// Turns items into what is sorted and stored, and back. Items are serialised many at a time, since one alone costs
// several times as much.
import { deserialize } from 'node:v8';
import type { CheckedOrder } from '../collections/checkedOrder';
import { andThen } from '../core/base/andThen';
import { isThenable } from '../core/base/values';
import { Census, isStorable, weighKey, withComparedParts } from './keys';
import type { Codec } from './options';
import { serialise, withOwnBuffers } from './serialise';
import { mapStep, type Steps } from './steps';
import { Scale } from './weigh';

export interface Entry {
  key: unknown;
  /** The item, or what the codec has made of it. */
  stored: unknown;
  weight: number;
}

/** Some entries, serialised. */
export interface Block {
  bytes: Uint8Array;
  /** The most memory that they take once they are unpacked. */
  weight: number;
}

export interface Unpacked {
  keys: unknown[];
  stored: unknown[];
}

export class Column<T> {
  readonly #scale = new Scale();
  readonly #census = new Census();

  constructor(
    readonly order: CheckedOrder,
    private readonly key: ((item: T) => unknown) | undefined,
    private readonly codec: Codec<T> | undefined,
  ) {}

  /** Whether the keys so far may have no one order. */
  get isMixed(): boolean {
    return !this.order.nulls && !this.order.custom && this.#census.isMixed;
  }

  readonly toEntry = (item: T): Entry | PromiseLike<Entry> => {
    const { key } = this;
    const result = key ? key(item) : item;
    return isThenable(result)
      ? Promise.resolve(result).then((it) => this.#withKey(item, it))
      : this.#withKey(item, result);
  };

  #withKey(item: T, result: unknown): Entry | PromiseLike<Entry> {
    const key = this.#prepare(result);
    this.#census.note(key);
    return this.codec ? andThen(this.codec.encode(item), (stored) => this.entry(key, stored)) : this.entry(key, item);
  }

  entry(key: unknown, stored: unknown): Entry {
    return { key, stored, weight: this.#scale.weigh(stored) + (key === stored ? 0 : weighKey(key)) };
  }

  /** Makes an item that can be handed to the user. */
  readonly toItem = (stored: unknown): T | PromiseLike<T> => {
    const { codec } = this;
    const own = this.#scale.hasMetBytes ? withOwnBuffers(stored) : stored;
    return codec ? codec.decode(own) : (own as T);
  };

  pack(entries: Entry[], weight: number): Block {
    const keys = entries.map(({ key }) => key);
    const storesKeys = this.key !== undefined && keys.every(isStorable);
    const bytes = serialise([entries.map(({ stored }) => stored), storesKeys ? keys : undefined]);
    // Only the bytes show whether text takes two bytes a character.
    return { bytes, weight: Math.max(weight, bytes.length) };
  }

  *unpack(bytes: Uint8Array): Steps<Unpacked> {
    const [stored, keys] = deserialize(bytes) as [unknown[], unknown[] | undefined];
    if (keys) return { keys, stored };
    if (!this.key && !this.codec) return { keys: stored, stored };
    const { key = (item: T) => item } = this;
    const keyOf = (value: unknown): unknown =>
      andThen(andThen(this.toItem(value), key), (result) => this.#prepare(result));
    // A codec or a key function may change what it is given, so they get copies of their own.
    return { keys: yield* mapStep(deserialize(bytes)[0] as unknown[], keyOf), stored };
  }

  #prepare(key: unknown): unknown {
    return Array.isArray(key) && !this.order.custom ? withComparedParts(key) : this.order.prepare(key);
  }
}
