// Estimates the memory that a value takes. The same walk refuses what a structured clone would not keep.
import { Buffer } from 'node:buffer';
import { deserialize, serialize } from 'node:v8';

// In bytes, about as V8 lays values out.
const SLOT = 8;
const HEADER = 24;
/** A map, a date, bytes and the like have more behind them than a plain object. */
const BUILT_IN = 160;

/** Noting each object is dear, so only a walk that has met this many begins to look out for cycles. */
const UNNOTED_OBJECTS = 64;

export function cannotStore(what: string, options?: ErrorOptions): TypeError {
  const expected = 'items that a structured clone keeps, or a codec that makes them so';
  return new TypeError(`sortOnDisk: expected ${expected}, got ${what}`, options);
}

export class Scale {
  /** Whether any value so far has held a typed array or a buffer. */
  hasMetBytes = false;
  #objectsMet = 0;
  #seen: Set<object> | undefined;

  weigh(value: unknown): number {
    this.#objectsMet = 0;
    this.#seen = undefined;
    return this.#weigh(value);
  }

  #weigh(value: unknown): number {
    if (typeof value === 'string') return SLOT + HEADER + value.length;
    if (typeof value === 'function' || typeof value === 'symbol') throw cannotStore(`a ${typeof value}`);
    if (typeof value === 'bigint') return SLOT + HEADER + value.toString(16).length / 2;
    if (typeof value !== 'object' || value === null) return SLOT + HEADER / 2;
    return this.#isRepeat(value) ? SLOT : SLOT + HEADER + this.#weighContents(value);
  }

  #isRepeat(object: object): boolean {
    if (++this.#objectsMet <= UNNOTED_OBJECTS) return false;
    this.#seen ??= new Set();
    return this.#seen.size === this.#seen.add(object).size;
  }

  #weighContents(object: object): number {
    const kind = kindOf(object);
    for (const key of Object.getOwnPropertySymbols(object)) {
      if (isEnumerable(object, key)) throw cannotStore('a property whose key is a symbol');
    }
    if (kind === 'Object') return this.#weighRecord(object as Record<string, unknown>);
    if (kind === 'Array') return this.#weighAll(Object.values(object));
    const weight = this.#weighBuiltIn(object, kind);
    checkSerialiser(object, kind);
    return weight;
  }

  #weighBuiltIn(object: object, kind: string): number {
    this.hasMetBytes ||= kind === 'ArrayBuffer' || ArrayBuffer.isView(object);
    // To list the properties of bytes would be to list every index.
    if (ArrayBuffer.isView(object)) return BUILT_IN + object.byteLength;

    const [extra] = kind === 'String' ? [] : Object.keys(object);
    if (extra !== undefined) throw cannotStore(`an instance of ${kind} with the property ${extra}`);
    if (kind === 'ArrayBuffer') return BUILT_IN + (object as ArrayBuffer).byteLength;
    return BUILT_IN + this.#weighAll(partsOf(object, kind));
  }

  #weighRecord(record: Record<string, unknown>): number {
    let weight = 0;
    for (const key of Object.keys(record)) weight += key.length + this.#weigh(record[key]);
    return weight;
  }

  #weighAll(values: Iterable<unknown>): number {
    let weight = 0;
    for (const value of values) weight += this.#weigh(value);
    return weight;
  }
}

const keptKinds = new Set<string>();

/** Tries the first object of each kind, since engines differ: Bun before 1.5 returns a `Buffer` as a `Uint8Array`. */
function checkSerialiser(object: object, kind: string): void {
  if (keptKinds.has(kind)) return;
  let copy: object;
  try {
    copy = deserialize(serialize(object));
  } catch (cause) {
    throw cannotStore('a value that cannot be cloned', { cause });
  }
  if (kindOf(copy) !== kind) throw cannotStore(`an instance of ${kind}, which this engine turns into ${kindOf(copy)}`);
  keptKinds.add(kind);
}

function isEnumerable(object: object, key: symbol): boolean {
  return Object.prototype.propertyIsEnumerable.call(object, key);
}

function partsOf(builtIn: object, kind: string): Iterable<unknown> {
  if (kind === 'Map' || kind === 'Set') return builtIn as Iterable<unknown>;
  return kind.endsWith('Error') ? [(builtIn as Error).stack, (builtIn as Error).cause] : [String(builtIn.valueOf())];
}

const CLONEABLE =
  /^(Object|Array|Map|Set|Date|RegExp|Boolean|Number|String|BigInt|ArrayBuffer|DataView|(Big)?(Int|Uint|Float)\d+(Clamped)?Array|(Eval|Range|Reference|Syntax|Type|URI)?Error)$/;

const kinds = new WeakMap<object, string>([[Buffer.prototype, 'Buffer']]);

/** The name of the built-in class of `object`. Going by name lets in objects from another realm. */
export function kindOf(object: object): string {
  const prototype: object = Object.getPrototypeOf(object) ?? Object.prototype;
  let kind = kinds.get(prototype);
  if (kind === undefined) {
    const Class = Object.hasOwn(prototype, 'constructor') ? prototype.constructor : undefined;
    kind = Class?.name || 'an unnamed class';
    if (!CLONEABLE.test(kind) || !String(Class).includes('[native code]')) throw cannotStore(`an instance of ${kind}`);
    kinds.set(prototype, kind);
  }
  return kind;
}
