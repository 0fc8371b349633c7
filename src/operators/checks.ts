// Argument checks, with messages of the same form as the main entry's.
import { refuse } from '../core/base/messages';

export function checkOptions(operator: string, value: unknown): void {
  if (typeof value !== 'object' || value === null) refuse(TypeError, operator, 'an options object', value);
}

export function checkFunction(operator: string, name: string, value: unknown): void {
  if (typeof value !== 'function') refuse(TypeError, operator, `${name} to be a function`, value);
}

export function checkNumber(
  operator: string,
  expected: string,
  value: unknown,
  isInRange: (value: number) => boolean,
): void {
  if (typeof value !== 'number') refuse(TypeError, operator, expected, value);
  if (!isInRange(value)) refuse(RangeError, operator, expected, value);
}

/** A whole number of at least `min`, or `Infinity`. */
export function checkLimit(operator: string, name: string, value: unknown, min: number): void {
  checkNumber(operator, `${name} to be an integer of ${min} or more`, value, (n) => n >= min && n === Math.floor(n));
}
