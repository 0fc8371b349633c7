import { type Callback, requireFunction } from './protocol';

export function requireCallback(callback: unknown, method: string): Callback {
  return requireFunction(callback, `${method}: the callback`);
}

export function requireCountInRange(count: number, method: string): number {
  if (count >= 0 && (count <= Number.MAX_SAFE_INTEGER || count === Infinity)) return count;
  throw new RangeError(`${method}: the count must be from 0 to 2 ** 53 - 1, or Infinity`);
}

/** The argument of `take` and `drop`, which is coerced, unlike those of later methods. */
export function toLimit(limit: unknown, method: string): number {
  return requireCountInRange(Math.trunc(limit as number), method);
}
