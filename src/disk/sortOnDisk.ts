import { aiter, type AsyncOperator } from 'hiterator';
import { ascending, descending, type Compare } from '../collections/order';
import { keyedCodec, withKey, type Keyed } from './keyed';
import { MergeSort } from './mergeSort';
import { checkOptions, type SortOnDiskOptions } from './options';

const DEFAULT_MEMORY = 64 * 2 ** 20;

/**
 * Gives an operator for the async `pipe` that sorts as `sortBy(key, { descending })` or `sort(compare)` does, and keeps
 * what does not fit in memory in a temporary file. Items come back as structured clones. One that would not, such as an
 * instance of a class, is a `TypeError` unless a `codec` converts it.
 *
 * Memory: about `memory` bytes.
 * @example
 * import { sortOnDisk } from 'hiterator/disk';
 * await aiter(['ccc', 'a', 'bb']).pipe(sortOnDisk({ key: (text) => text.length })).toArray(); // => ['a', 'bb', 'ccc']
 * @category Group and order
 */
export function sortOnDisk<T, Stored = unknown>(options: SortOnDiskOptions<T, Stored> = {}): AsyncOperator<T, T> {
  checkOptions(options);
  const { key, compare, memory = DEFAULT_MEMORY, directory, codec } = options;
  const order = (compare as Compare | undefined) ?? (options.descending ? descending : ascending);
  if (!key) return (items) => new MergeSort({ compare: order, memory, directory, codec }).sort(aiter(items));

  const byKey: Compare = (a, b) => order((a as Keyed<T>)[0], (b as Keyed<T>)[0]);
  return (items) =>
    new MergeSort<Keyed<T>>({ compare: byKey, memory, directory, codec: codec && keyedCodec(codec) })
      .sort(aiter(items).map(withKey(key)))
      .map(([, item]) => item);
}
