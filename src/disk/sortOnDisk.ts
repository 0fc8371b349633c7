import { aiter, type AsyncOperator } from 'hiterator';
import { CheckedOrder } from '../collections/checkedOrder';
import { strictOptions } from '../strict/hook';
import { Column } from './column';
import { MergeSort } from './mergeSort';
import { checkOptions, type SortOnDiskOptions } from './options';

const DEFAULT_MEMORY = 64 * 2 ** 20;

/**
 * Returns an operator for the async `pipe` that sorts as `sortBy` or `sort` does, and keeps what does not fit in memory
 * in a temporary file. Items come back as structured clones.
 *
 * Memory: about `memory` bytes.
 * @param options What to sort by, and how much memory to use.
 * @returns An operator, which can be used for several chains.
 * @throws The chain fails with a `TypeError` at an item that a structured clone would change, such as an instance of a
 * class, unless a `codec` converts it. A full disk or a bad `directory` fails it with the system's error.
 * @example
 * import { sortOnDisk } from 'hiterator/disk';
 * await aiter(['ccc', 'a', 'bb']).pipe(sortOnDisk({ key: (text) => text.length })).toArray(); // => ['a', 'bb', 'ccc']
 * @category Group and order
 */
export function sortOnDisk<T, Stored = unknown, Key = unknown>(
  options: SortOnDiskOptions<T, Stored, Key> = {},
): AsyncOperator<T, T> {
  checkOptions(options);
  strictOptions('sortOnDisk', options);
  const { key, compare, descending, nulls, memory = DEFAULT_MEMORY, directory, codec } = options;
  const isLikeSort = !key && !(compare && descending);
  return (items) => {
    const order = new CheckedOrder('sortOnDisk', { descending, nulls, compare }, isLikeSort);
    return new MergeSort(
      new Column(order, strictOptions('sortOnDisk', { key, compare, nulls }).key, codec),
      memory,
      directory,
    ).sort(aiter(items));
  };
}
