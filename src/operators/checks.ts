// Argument checks, with messages of the same form as the main entry's.
import { isObject } from '../core/base/values';

export function reject(Type: ErrorConstructor, operator: string, expected: string, got: unknown): never {
  throw new Type(`${operator}: expected ${expected}, got ${describe(got)}`);
}

function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}...` : value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (!isObject(value)) return String(value);
  const name = value.constructor?.name;
  return name && name !== 'Object' ? `an instance of ${name}` : 'a plain object';
}

export function checkOptions(operator: string, value: unknown): void {
  if (typeof value !== 'object' || value === null) reject(TypeError, operator, 'an options object', value);
}

export function checkFunction(operator: string, name: string, value: unknown): void {
  if (typeof value !== 'function') reject(TypeError, operator, `${name} to be a function`, value);
}

export function checkNumber(
  operator: string,
  expected: string,
  value: unknown,
  isInRange: (value: number) => boolean,
): void {
  if (typeof value !== 'number') reject(TypeError, operator, expected, value);
  if (!isInRange(value)) reject(RangeError, operator, expected, value);
}

/** A whole number of at least `min`, or `Infinity`. */
export function checkLimit(operator: string, name: string, value: unknown, min: number): void {
  checkNumber(operator, `${name} to be an integer of ${min} or more`, value, (n) => n >= min && n === Math.floor(n));
}
