import type { Callback } from './protocol';

/** Feature test: does `method` close its receiver and throw `expected` when given these bad arguments? */
export function closesOnBadArguments(method: unknown, expected: ErrorConstructor, ...args: unknown[]): boolean {
  let isClosed = false;
  const iterator = {
    next: () => ({ done: true }),
    return() {
      isClosed = true;
      return {};
    },
  };
  try {
    (method as Callback).apply(iterator, args);
    return false;
  } catch (error) {
    return isClosed && error instanceof expected;
  }
}
