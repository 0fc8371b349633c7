import type { Callback } from './protocol';

/** A property to define. Patches are gathered first, so that a frozen target leaves nothing half installed. */
export interface Patch {
  readonly target: object;
  readonly key: PropertyKey;
  readonly descriptor: PropertyDescriptor;
}

export function valuePatch(target: object, key: PropertyKey, value: unknown): Patch {
  return { target, key, descriptor: { value, writable: true, enumerable: false, configurable: true } };
}

/** Patches for those `methods` that `target` lacks, or has in a form that is not right. */
export function methodPatches(
  target: object,
  methods: object,
  isRight: (existing: Callback, key: PropertyKey) => boolean,
): Patch[] {
  return Reflect.ownKeys(methods).flatMap((key) => {
    const existing = Object.hasOwn(target, key) && Reflect.get(target, key);
    const isKept = typeof existing === 'function' && isRight(existing, key);
    return isKept ? [] : [valuePatch(target, key, Reflect.get(methods, key))];
  });
}

function canApply({ target, key }: Patch): boolean {
  return Object.getOwnPropertyDescriptor(target, key)?.configurable ?? Object.isExtensible(target);
}

export function applyPatches(globalName: string, patches: readonly Patch[]): void {
  const blocked = patches.find((patch) => !canApply(patch));
  if (blocked) {
    throw new TypeError(
      `hiterator/polyfill cannot install ${globalName}: the object that needs "${String(blocked.key)}" is frozen. ` +
        'Load the polyfill before freezing built-ins.',
    );
  }
  for (const { target, key, descriptor } of patches) Object.defineProperty(target, key, descriptor);
}
