// A sort is a generator of steps, which are flattened into the one chain that the user reads. So it does nothing unless
// it is pulled, runs callbacks in the reader's context, and stops wherever it is when that chain is closed.
import { aiter, type HAsyncIterator } from 'hiterator';

/** Each step is a source of output. Most are read only for what they do, and yield nothing. */
export type Steps<Result = void> = Generator<HAsyncIterator<never> | unknown[], Result>;

/** Calls `fn` on each value, and awaits what it returns. */
export function* mapStep<T, R>(values: T[], fn: (value: T) => R): Steps<Awaited<R>[]> {
  const results: Awaited<R>[] = [];
  const mapped = aiter(values.keys()).map((at) => fn(values[at])) as HAsyncIterator<Awaited<R>>;
  yield mapped.filter((result) => void results.push(result)) as HAsyncIterator<never>;
  return results;
}

export function* awaitStep<R>(action: () => R): Steps<Awaited<R>> {
  const [result] = yield* mapStep([undefined], action);
  return result;
}
