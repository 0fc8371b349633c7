import { isObject } from './protocol';

const { defineProperty, getPrototypeOf } = Object;

export const IteratorPrototype: Record<PropertyKey, unknown> = getPrototypeOf(getPrototypeOf([].values()));

export function inheritsFrom(prototype: object, value: unknown): boolean {
  return Object.prototype.isPrototypeOf.call(prototype, value as object);
}

/** Minifiers rename functions, so a name that the specification fixes is set by hand. */
export function named<F>(name: string, fn: F): F {
  return defineProperty(fn, 'name', { value: name });
}

/** Makes a class's prototype look like a built-in one, which has no constructor of its own. */
export function shapeAsBuiltIn(prototype: object, parent: object, tag?: string): void {
  Object.setPrototypeOf(prototype, parent);
  Reflect.deleteProperty(prototype, 'constructor');
  if (tag) defineProperty(prototype, Symbol.toStringTag, { value: tag, configurable: true });
}

/** The global of that name, if it is the constructor of the engine's own prototype. */
export function findConstructor(name: string, prototype: object): Record<PropertyKey, unknown> | undefined {
  const existing: unknown = Reflect.get(globalThis, name);
  return isObject(existing) && existing.prototype === prototype ? existing : undefined;
}

/** A constructor that only subclasses can call. It is no `class`, as a class cannot take an existing prototype. */
export function createAbstractConstructor(name: string, prototype: object): object {
  function Abstract(): object | undefined {
    if (!new.target || new.target === Abstract) throw new TypeError(`${name} is abstract: extend it`);
    return isObject(new.target.prototype) ? undefined : Object.create(prototype);
  }
  return defineProperty(named(name, Abstract), 'prototype', { value: prototype, writable: false });
}
