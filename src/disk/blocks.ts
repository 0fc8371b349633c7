// Items are serialised many at a time, since one alone costs several times as much.
import { deserialize } from 'node:v8';
import { aiter, type HAsyncIterator } from 'hiterator';
import { andThen } from './andThen';
import type { Codec } from './options';
import { serialise } from './serialise';
import { weigh } from './weigh';

export interface Batch<T> {
  items: T[];
  weight: number;
}

/** Some items, serialised. */
export interface Block {
  bytes: Uint8Array;
  /** The memory that they take once they are unpacked. */
  weight: number;
}

/** Ends a batch as soon as it weighs `fullWeight`. With a codec, an item weighs what it is encoded as. */
export function batches<T>(items: HAsyncIterator<T>, fullWeight: number, codec?: Codec<T>): HAsyncIterator<Batch<T>> {
  let batch: Batch<T> = { items: [], weight: 0 };

  function add(item: T, stored: unknown): Batch<T> | undefined {
    batch.items.push(item);
    batch.weight += weigh(stored);
    return batch.weight >= fullWeight ? take() : undefined;
  }

  function take(): Batch<T> {
    const full = batch;
    batch = { items: [], weight: 0 };
    return full;
  }

  return items
    .filterMap((item) => (codec ? andThen(codec.encode(item), (stored) => add(item, stored)) : add(item, item)))
    .chain(aiter.defer(() => (batch.items.length > 0 ? [take()] : [])));
}

export function pack<T>(items: HAsyncIterator<T>, blockWeight: number, codec?: Codec<T>): HAsyncIterator<Block> {
  const values: HAsyncIterator<unknown> = codec ? items.map((item) => codec.encode(item)) : items;
  return batches(values, blockWeight).map(toBlock);
}

export function unpack<T>(blocks: HAsyncIterator<Uint8Array>, codec?: Codec<T>): HAsyncIterator<T> {
  const values = blocks.flatMap((bytes) => deserialize(bytes) as unknown[]);
  return (codec ? values.map((value) => codec.decode(value)) : values) as HAsyncIterator<T>;
}

function toBlock({ items, weight }: Batch<unknown>): Block {
  const bytes = serialise(items);
  // Only the bytes show whether text takes two bytes a character.
  return { bytes, weight: Math.max(weight, bytes.length) };
}
