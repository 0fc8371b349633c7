// A key is stored beside its item, so that the key function runs once per item, as in `sortBy`.
import { isBytes, primitiveOf } from '../collections/order';
import { andThen } from './andThen';
import type { Codec } from './options';

export type Keyed<T> = [key: unknown, item: T];

export function withKey<T>(key: (item: T) => unknown): (item: T) => Keyed<T> | PromiseLike<Keyed<T>> {
  return (item) => andThen(key(item), (result): Keyed<T> => [comparedPart(result), item]);
}

export function keyedCodec<T>(codec: Codec<T>): Codec<Keyed<T>, Keyed<unknown>> {
  return {
    encode: ([key, item]) => andThen(codec.encode(item), (stored): Keyed<unknown> => [key, stored]),
    decode: ([key, stored]) => andThen(codec.decode(stored), (item): Keyed<T> => [key, item]),
  };
}

/** What the default order looks at in a key. That can be stored even if the key is an instance of a class. */
function comparedPart(key: unknown): unknown {
  if (Array.isArray(key)) return Array.from(key, comparedPart);
  return isBytes(key) ? key : primitiveOf(key);
}
