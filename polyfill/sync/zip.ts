import {
  close,
  closeAll,
  closeAllAndThrow,
  DONE,
  getIterator,
  getIteratorFlattenable,
  requireObject,
  type Source,
  step,
  stepValue,
} from '../shared/protocol';
import { createHelper } from './helper';

type Mode = 'shortest' | 'longest' | 'strict';

interface Options {
  readonly mode: Mode;
  readonly padding: Record<PropertyKey, unknown> | undefined;
}

function readOptions(options: unknown, method: string): Options {
  if (options === undefined) return { mode: 'shortest', padding: undefined };
  const fields = requireObject(options, `${method}: options`);
  const { mode = 'shortest' } = fields;
  if (mode !== 'shortest' && mode !== 'longest' && mode !== 'strict') {
    throw new TypeError(`${method}: mode must be "shortest", "longest" or "strict"`);
  }
  const padding = mode === 'longest' ? fields.padding : undefined;
  return { mode, padding: padding === undefined ? padding : requireObject(padding, `${method}: padding`) };
}

function openSource(value: unknown, method: string): Source {
  return getIteratorFlattenable(requireObject(value, `${method}: each source`));
}

/** Reads `count` values, or fewer if the iterable ends first. */
function readPadding(iterable: object, count: number): unknown[] {
  const source = getIterator(iterable, 'Iterator.zip: padding');
  const values: unknown[] = [];
  while (values.length < count) {
    const value = stepValue(source);
    if (value === DONE) return values;
    values.push(value);
  }
  close(source.iterator);
  return values;
}

/** `open` holds the sources, and gets a gap wherever one ends or throws, since those must not be closed. */
function zipSources(
  open: (Source | undefined)[],
  mode: Mode,
  padding: readonly unknown[],
  finishRow: (row: unknown[]) => object,
): object {
  let openCount = open.length;

  function read(index: number): unknown {
    const source = open[index];
    if (!source) return DONE;
    open[index] = undefined;
    const value = stepValue(source);
    if (value === DONE) openCount--;
    else open[index] = source;
    return value;
  }

  function haveOthersEnded(): boolean {
    return open.every((source, index) => {
      open[index] = undefined;
      if (source && step(source)) open[index] = source;
      return !open[index];
    });
  }

  function readRow(): unknown[] | undefined {
    const row: unknown[] = [];
    for (let index = 0; index < open.length; index++) {
      const value = read(index);
      if (value !== DONE) row.push(value);
      else if (mode === 'longest') row.push(padding[index]);
      else if (mode === 'shortest' || (index === 0 && haveOthersEnded())) return undefined;
      else throw new TypeError('In "strict" mode, zipped sources must have the same length');
    }
    return openCount > 0 ? row : undefined;
  }

  function pull(): unknown {
    try {
      const row = readRow();
      if (row) return finishRow(row);
    } catch (error) {
      closeAllAndThrow(open, error);
    }
    closeAll(open);
    return DONE;
  }

  return createHelper(pull, () => closeAll(open));
}

// The defaults of `undefined` keep each method's `length` at 1.
export const zipping = {
  zip(iterables: unknown, options: unknown = undefined): object {
    const method = 'Iterator.zip';
    requireObject(iterables, `${method}: the sources`);
    const { mode, padding } = readOptions(options, method);
    const input = getIterator(iterables, `${method}: the sources`);
    const sources: Source[] = [];
    // Closed last, and only if it gave a bad source: not if it ended or threw.
    let culprit: Source | undefined;
    try {
      for (let value; (value = stepValue(input)) !== DONE;) {
        culprit = input;
        sources.push(openSource(value, method));
        culprit = undefined;
      }
      return zipSources(sources, mode, padding ? readPadding(padding, sources.length) : [], (row) => row);
    } catch (error) {
      closeAllAndThrow([culprit].concat(sources), error);
    }
  },

  zipKeyed(iterables: unknown, options: unknown = undefined): object {
    const method = 'Iterator.zipKeyed';
    const record = requireObject(iterables, `${method}: the sources`);
    const { mode, padding } = readOptions(options, method);
    const keys: PropertyKey[] = [];
    const sources: Source[] = [];
    const toRecord = (row: unknown[]): object => {
      const result: Record<PropertyKey, unknown> = Object.create(null);
      keys.forEach((key, index) => (result[key] = row[index]));
      return result;
    };
    try {
      Reflect.ownKeys(record).forEach((key) => {
        const value = Object.getOwnPropertyDescriptor(record, key)?.enumerable ? record[key] : undefined;
        if (value === undefined) return;
        keys.push(key);
        sources.push(openSource(value, method));
      });
      return zipSources(sources, mode, padding ? keys.map((key) => padding[key]) : [], toRecord);
    } catch (error) {
      closeAllAndThrow(sources, error);
    }
  },
};
