import { inspect } from 'node:util';
import { hasMethods, takesOneParameter } from '../core/base/values';
import type { Compared } from '../types/options';

/** The options of `sortOnDisk`. */
export type SortOnDiskOptions<T, Stored = unknown, Key = unknown> = {
  /** Sorts by this key, as `sortBy` does. It is called once for each item, and again for a key that cannot be stored, such as a decimal. */
  key?: (value: T) => Key | PromiseLike<Key>;
  /** Compares two keys, as for `sortBy`. Without `key` it compares two items, as for `sort`. */
  compare?: (a: ComparedOnDisk<T, Key>, b: ComparedOnDisk<T, Key>) => number;
  /** Largest first, or one such flag for each part of an array key. Equal items keep their order either way. */
  descending?: boolean | readonly boolean[];
  /** Where `null`, `undefined`, `NaN` and invalid dates go, as for `sortBy`. */
  nulls?: 'first' | 'last';
  /** About how many bytes to hold. The default is 64 MiB. */
  memory?: number;
  /** Where to put what does not fit. The default is `os.tmpdir()`. */
  directory?: string;
  /** `{ encode, decode }`, from an item to what a structured clone keeps and back. Each may run several times per item. */
  codec?: Codec<T, Stored>;
};

type ComparedOnDisk<T, Key> = unknown extends Key ? T : Compared<Key>;

export interface Codec<T, Stored = unknown> {
  encode(item: T): Stored | PromiseLike<Stored>;
  decode(stored: Stored): T | PromiseLike<T>;
}

export function checkOptions<T, Key>(options: SortOnDiskOptions<T, unknown, Key>): void {
  if (typeof options !== 'object' || options === null) reject(TypeError, 'an options object', options);
  const { key, compare, descending, nulls, memory, directory, codec } = options;

  checkOption('key to be a function', key, typeof key === 'function');
  checkOption('compare to be a function', compare, typeof compare === 'function');
  checkOption(
    'descending to be true or false, or an array of those',
    descending,
    [descending].flat().every((flag) => typeof flag === 'boolean'),
  );
  checkOption('compare to take two items (use key as for sortBy)', compare, !!compare && !takesOneParameter(compare));
  checkOption("nulls to be 'first' or 'last'", nulls, nulls === 'first' || nulls === 'last');
  checkOption('memory to be a number of bytes', memory, typeof memory === 'number');
  checkOption('directory to be a path', directory, typeof directory === 'string' && directory !== '');
  checkOption('codec to have encode(item) and decode(stored)', codec, hasMethods(codec, ['encode', 'decode']));

  if (memory !== undefined && !(memory > 0)) reject(RangeError, 'memory to be more than 0 bytes', memory);
}

function checkOption(expected: string, value: unknown, isRight: boolean): void {
  if (value !== undefined && !isRight) reject(TypeError, expected, value);
}

function reject(Type: ErrorConstructor, expected: string, got: unknown): never {
  const description = inspect(got, { depth: 0, maxStringLength: 40, breakLength: Infinity });
  throw new Type(`sortOnDisk: expected ${expected}, got ${description}`);
}
