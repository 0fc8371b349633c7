// Items are serialised many at a time, since one alone costs several times as much.
import { deserialize } from 'node:v8';
import type { HAsyncIterator } from 'hiterator';
import type { Codec } from './options';
import { serialise } from './serialise';
import { weigh } from './weigh';

/** Some items, serialised. */
export interface Block {
  bytes: Uint8Array;
  /** The most memory that they take once they are unpacked. */
  weight: number;
}

export function pack<T>(items: HAsyncIterator<T>, maxWeight: number, codec?: Codec<T>): HAsyncIterator<Block> {
  const encoded: HAsyncIterator<unknown> = codec ? items.map((item) => codec.encode(item)) : items;
  return encoded.chunks(Infinity, { maxWeight, weight: weigh }).map((values) => {
    const bytes = serialise(values);
    // An item that is too heavy goes alone. Only the bytes show whether text takes two bytes a character.
    return { bytes, weight: Math.max(values.length === 1 ? weigh(values[0]) : maxWeight, bytes.length) };
  });
}

export function unpack<T>(blocks: HAsyncIterator<Uint8Array>, codec?: Codec<T>): HAsyncIterator<T> {
  const values = blocks.flatMap((bytes) => deserialize(bytes) as unknown[]);
  return (codec ? values.map((value) => codec.decode(value)) : values) as HAsyncIterator<T>;
}
