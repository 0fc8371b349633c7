import { isObject } from './values';

/** Throws the error for a bad argument or item. */
export function refuse(
  Type: ErrorConstructor,
  method: string,
  expected: string,
  got: unknown,
  options?: ErrorOptions,
): never {
  throw new Type(`${method}: expected ${expected}, got ${describe(got)}`, options);
}

export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}...` : value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (!isObject(value)) return String(value);
  const name = className(value);
  return name === 'Object' ? 'a plain object' : `an instance of ${name}`;
}

/** Falls back on the object's tag, since a generator's class has no name. */
export function className(object: object): string {
  const name = Object.getPrototypeOf(object)?.constructor?.name;
  return name && name !== 'Object' ? name : {}.toString.call(object).slice(8, -1);
}
