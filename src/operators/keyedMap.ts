import { iter } from 'hiterator';

/** An empty `Map` that compares tuples, dates and bytes by content, as every `Map` from a keyed consumer does. */
export function keyedMap<K, V>(): Map<K, V> {
  return iter<V>([]).toIndexedItems((value) => value as unknown as K);
}
