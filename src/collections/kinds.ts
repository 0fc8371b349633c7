// Recognises the objects that are values in their own right, also when they come from another realm.

/** A `Buffer` is bytes too. */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === 'Uint8Array';
}

export function isDate(value: object): value is Date {
  return typeof (value as Date).getTime === 'function' && {}.toString.call(value) === '[object Date]';
}

/** The class of a `Temporal` value, such as 'Temporal.PlainDate', be it the engine's or a polyfill's. */
export function temporalKind(value: object): string | undefined {
  const tag = (value as Record<symbol, unknown>)[Symbol.toStringTag];
  return typeof tag === 'string' && tag.startsWith('Temporal.') ? tag : undefined;
}

/** False if the object's text would only be its tag, such as '[object Object]'. */
export function hasOwnText(value: object): boolean {
  return (
    Symbol.toPrimitive in value ||
    (typeof value.toString === 'function' && value.toString() !== {}.toString.call(value))
  );
}
