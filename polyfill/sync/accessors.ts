import { IteratorPrototype } from '../shared/intrinsics';
import type { Patch } from '../shared/patches';
import { requireObject } from '../shared/protocol';

/**
 * `constructor` and `Symbol.toStringTag` are accessors, because generator runtimes on real sites assign to them
 * on objects that inherit from `Iterator.prototype`. The setter gives such an object a property of its own.
 */
export function accessorPatches(key: PropertyKey, value: unknown): Patch[] {
  const hasAccessor = Object.getOwnPropertyDescriptor(IteratorPrototype, key)?.get;
  if (hasAccessor && IteratorPrototype[key] === value) return [];

  const holder = {
    get [key](): unknown {
      return value;
    },
    set [key](replacement: unknown) {
      const receiver = requireObject(this, 'this');
      if (receiver === IteratorPrototype) throw new TypeError(`Iterator.prototype's ${String(key)} is read-only`);
      if (Object.hasOwn(receiver, key)) receiver[key] = replacement;
      else
        Object.defineProperty(receiver, key, {
          value: replacement,
          writable: true,
          enumerable: true,
          configurable: true,
        });
    },
  };
  const descriptor = { ...Object.getOwnPropertyDescriptor(holder, key), enumerable: false };
  return [{ target: IteratorPrototype, key, descriptor }];
}
