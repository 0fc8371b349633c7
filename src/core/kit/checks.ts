import { describe, refuse } from '../base/messages';
import { isObject, takesOneParameter, type Callback } from '../base/values';
import type { Stage } from '../chain/stage';
import { abandon } from '../closing/close';

/** The chain that the method was called on. As in TC39's helpers, a bad argument closes it. */
type Input = Stage | undefined;

export function reject(
  input: Input,
  Type: ErrorConstructor,
  method: string,
  expected: string,
  got: unknown,
  options?: ErrorOptions,
): never {
  if (input) abandon([input]);
  refuse(Type, method, expected, got, options);
}

/** Puts the option's name, if there is one, in front of the expectation. */
function named(name: string | undefined, expected: string): string {
  return name ? `${name} to be ${expected}` : expected;
}

export function checkFunction(input: Input, method: string, value: unknown, name?: string): void {
  if (typeof value !== 'function') reject(input, TypeError, method, named(name, 'a function'), value);
}

/** Checks a callback whose result is used at once. A sync chain would treat a promise as truthy, or as a new key. */
export function checkDecider(input: Stage, method: string, value: unknown): void {
  checkFunction(input, method, value);
  if (!input.isAsync && (value as Record<symbol, unknown>)[Symbol.toStringTag] === 'AsyncFunction') {
    reject(input, TypeError, method, 'a sync callback (use aiter for an async one)', value);
  }
}

/** Checks a comparator or an `isSame`. A function with one parameter was probably meant as a key function. */
export function checkPairCallback(input: Stage, method: string, value: unknown, expected: string): void {
  checkDecider(input, method, value);
  if (takesOneParameter(value as Callback)) {
    reject(input, TypeError, method, expected, value);
  }
}

/** Rejects a callback passed to a method that would ignore it. */
export function checkNoCallback(input: Stage, method: string, value: unknown, remedy: string): void {
  if (typeof value === 'function') reject(input, TypeError, method, `no callback (use ${remedy})`, value);
}

export function checkOptions(input: Input, method: string, value: unknown): void {
  if (typeof value !== 'object' || value === null) reject(input, TypeError, method, 'an options object', value);
}

export function checkChoice(input: Input, method: string, name: string, value: unknown, choices: unknown[]): void {
  if (!choices.includes(value)) {
    reject(input, TypeError, method, named(name, choices.map(describe).join(' or ')), value);
  }
}

export function checkNumber(
  input: Input,
  method: string,
  expected: string,
  value: unknown,
  isInRange: (value: number) => boolean,
): void {
  if (typeof value !== 'number') reject(input, TypeError, method, expected, value);
  if (!isInRange(value)) reject(input, RangeError, method, expected, value);
}

/** Checks for an integer of at least `min`, or `Infinity`. */
export function checkLimit(input: Input, method: string, name: string, value: unknown, min = 1): void {
  checkNumber(
    input,
    method,
    `${name} to be an integer of ${min} or more`,
    value,
    (n) => n >= min && n === Math.floor(n),
  );
}

/** Checks a weight or a cost. `subject` ends in a verb, as in 'cost to be'. */
export function checkAmount(input: Input, method: string, subject: string, value: unknown): void {
  checkNumber(input, method, `${subject} a number of 0 or more`, value, (n) => n >= 0);
}

export function checkDuration(input: Input, method: string, value: unknown, name?: string): void {
  checkNumber(input, method, named(name, 'a time of 0 ms or more'), value, (ms) => ms >= 0);
}

/** Checks a duration, and that the host has timers. */
export function checkWait(input: Input, method: string, value: unknown, name?: string): void {
  checkDuration(input, method, value, name);
  checkHost(input, method, 'setTimeout');
}

type HostGlobal = 'AbortController' | 'ReadableStream' | 'TextDecoder' | 'setTimeout';

/** Small engines lack many host APIs. This throws an error that names the method and the API that it needs. */
export function checkHost(input: Input, method: string, name: HostGlobal): void {
  if (globalThis[name]) return;
  if (input) abandon([input]);
  throw new TypeError(`${method}: needs ${name}, which this engine lacks`);
}

export function checkSignal(input: Input, method: string, value: unknown, name?: string): void {
  if (!isObject(value) || typeof value.aborted !== 'boolean') {
    reject(input, TypeError, method, named(name, 'an AbortSignal'), value);
  }
}

/** Converts a count as TC39's `take` does: to a number, truncated. */
export function toCount(input: Input, method: string, value: unknown): number {
  const expected = 'a count from 0 to 2 ** 53 - 1, or Infinity';
  let count: number;
  try {
    count = Math.trunc(value as number);
  } catch (cause) {
    reject(input, TypeError, method, expected, value, { cause });
  }
  const isInRange = count >= 0 && (count <= Number.MAX_SAFE_INTEGER || count === Infinity);
  return isInRange ? count : reject(input, RangeError, method, expected, value);
}
