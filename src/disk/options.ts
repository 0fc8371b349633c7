import { inspect } from 'node:util';
import { hasMethods } from '../core/base/values';

/** The options of `sortOnDisk`. */
export type SortOnDiskOptions<T, Stored = unknown> = {
  /** Sorts by this key, as `sortBy` does. It is called once per item. */
  key?: (value: T) => unknown;
  /** Sorts by this comparator, as `sort` does. It goes with neither `key` nor `descending`. */
  compare?: (a: T, b: T) => number;
  /** Largest first. Equal items keep their order either way. */
  descending?: boolean;
  /** About how many bytes to hold. The default is 64 MiB. */
  memory?: number;
  /** Where to put what does not fit. The default is `os.tmpdir()`. */
  directory?: string;
  /** `{ encode, decode }`, from an item to what a structured clone keeps and back. Each may run several times per item. */
  codec?: Codec<T, Stored>;
};

export interface Codec<T, Stored = unknown> {
  encode(item: T): Stored | PromiseLike<Stored>;
  decode(stored: Stored): T | PromiseLike<T>;
}

export function checkOptions<T>(options: SortOnDiskOptions<T>): void {
  if (typeof options !== 'object' || options === null) reject(TypeError, 'an options object', options);
  const { key, compare, descending, memory, directory, codec } = options;

  checkOption('key to be a function', key, typeof key === 'function');
  checkOption('compare to be a function', compare, typeof compare === 'function');
  checkOption('descending to be true or false', descending, typeof descending === 'boolean');
  checkOption('memory to be a number of bytes', memory, typeof memory === 'number');
  checkOption('directory to be a path', directory, typeof directory === 'string' && directory !== '');
  checkOption('codec to have encode(item) and decode(stored)', codec, hasMethods(codec, ['encode', 'decode']));

  if (memory !== undefined && !(memory > 0)) reject(RangeError, 'memory to be more than 0 bytes', memory);
  if (compare && (key || descending)) reject(TypeError, 'compare to come without key and descending', options);
}

function checkOption(expected: string, value: unknown, isRight: boolean): void {
  if (value !== undefined && !isRight) reject(TypeError, expected, value);
}

function reject(Type: ErrorConstructor, expected: string, got: unknown): never {
  const description = inspect(got, { depth: 0, maxStringLength: 40, breakLength: Infinity });
  throw new Type(`sortOnDisk: expected ${expected}, got ${description}`);
}
