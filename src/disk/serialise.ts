import { Buffer } from 'node:buffer';
import { serialize } from 'node:v8';
import { cannotStore, kindOf } from './weigh';

/** Bun stores the whole buffer behind a view, which would multiply the size of records that were cut from chunks. */
const storesWholeBuffers = serialize(new Uint8Array(256).subarray(0, 1)).length > 256;

export function serialise(values: unknown[]): Uint8Array {
  try {
    return serialize(storesWholeBuffers ? withOwnBuffers(values) : values);
  } catch (cause) {
    // Such as a proxy, which looks like plain data from outside.
    throw cannotStore('a value that cannot be cloned', { cause });
  }
}

/** A copy in which each view has a buffer of its own size. */
export function withOwnBuffers(value: unknown, copies = new Map<object, unknown>()): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (copies.has(value)) return copies.get(value);
  const noted = <Copy>(copy: Copy): Copy => (copies.set(value, copy), copy);
  const copyOf = (part: unknown): unknown => withOwnBuffers(part, copies);
  if (ArrayBuffer.isView(value)) return noted(copyView(value));

  const kind = kindOf(value);
  if (kind === 'ArrayBuffer') return noted((value as ArrayBuffer).slice(0));
  if (kind.endsWith('Error') && 'cause' in value) {
    const error = noted(structuredClone(value as Error));
    error.cause = copyOf(value.cause);
  } else if (kind === 'Map') {
    const map = noted(new Map());
    for (const [key, part] of value as Map<unknown, unknown>) map.set(copyOf(key), copyOf(part));
  } else if (kind === 'Set') {
    const set = noted(new Set());
    for (const part of value as Set<unknown>) set.add(copyOf(part));
  } else if (kind === 'Array' || kind === 'Object') {
    const record = noted(Array.isArray(value) ? value.slice() : { ...value }) as Record<string, unknown>;
    for (const [key, part] of Object.entries(value)) record[key] = copyOf(part);
  }
  return copies.get(value) ?? value;
}

function copyView(view: ArrayBufferView): ArrayBufferView {
  const buffer = view.buffer.slice(view.byteOffset, view.byteOffset + view.byteLength);
  const View = view.constructor as new (buffer: ArrayBufferLike) => ArrayBufferView;
  return Buffer.isBuffer(view) ? Buffer.from(buffer) : new View(buffer);
}
