// Checks the arguments of one call, and replaces its callbacks with ones whose results are checked.
import { isObject } from '../core/base/values';
import { checkOptionNames, knownOptions, optionsPosition } from './optionNames';
import { noNullAmongNumbers, noPlainArray, noPromise, noString, watch, type Check } from './results';

// By what the method does with the result of its first callback.
const TESTS = 'filter takeWhile dropWhile find findIndex findLast some every partition count tap forEach groupBy'.split(
  ' ',
);
const MATCHES = 'unique dedup chunkBy countBy reduceBy groupToMap toIndexedItems route'.split(' ');
const ORDERS = 'sortBy minBy maxBy joinSorted'.split(' ');

type Options = Record<string, unknown>;

export function checkedArguments(method: string, given: unknown[], isAsync: boolean): unknown[] {
  const args = [...given];
  const watchAt = (at: number, check: Check): void => {
    if (at < args.length) args[at] = watch(args[at], isAsync, check);
  };
  const position = optionsPosition(method);
  const options = position === undefined ? undefined : given[position];
  if (isObject(options) && typeof options !== 'function') args[position!] = checkedOptions(method, options, isAsync);

  const callbacks = method === 'joinSorted' ? [1, 2] : [0];
  if (!isAsync && [TESTS, MATCHES, ORDERS].some((list) => list.includes(method))) {
    for (const at of callbacks) watchAt(at, noPromise(method));
  }
  if (MATCHES.includes(method)) watchAt(0, noPlainArray(method));
  if (ORDERS.includes(method) && takesNullForZero(options)) {
    const check = noNullAmongNumbers(method);
    for (const at of callbacks) watchAt(at, check);
  }
  if (method === 'chain') args.forEach(noString(method));
  if (method === 'catch') watchAt(0, noString(method));
  return args;
}

export function checkedOptions(method: string, options: Options, isAsync = true): Options {
  checkOptionNames(method, options, isAsync);
  const checked = knownOptions(method, options);
  if (method === 'sortOnDisk') {
    const key = options.key ?? ((item: unknown) => item);
    if (takesNullForZero(options)) checked.key = watch(key, true, noNullAmongNumbers(method));
    return checked;
  }
  for (const name of ['key', 'serialBy'].filter((name) => name in checked)) {
    const key = isAsync ? checked[name] : watch(checked[name], false, noPromise(method));
    checked[name] = watch(key, isAsync, noPlainArray(method));
  }
  return checked;
}

export function takesNullForZero(options: unknown): boolean {
  return !isObject(options) || (options.nulls === undefined && options.compare === undefined);
}
