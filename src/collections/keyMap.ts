// The `Map` that a keyed consumer returns. It is a plain `Map` to `deepStrictEqual`, so its methods are hidden properties.
import { defineHidden, type Callback } from '../core/base/values';
import { hasContent, KeyTable } from './keyTable';
import { isBytes, isDate } from './kinds';
import { isTuple, tuple } from './tuple';

type AnyMap = Map<unknown, unknown>;

const nativeMethods = Map.prototype as unknown as Record<string, Callback>;
const ADDERS = ['set', 'getOrInsert', 'getOrInsertComputed'].filter((name) => name in nativeMethods);

/** Gathers a value for each key, by the key's id. */
export class KeyMap<V> {
  readonly values = new Map<unknown, V>();
  readonly #table = new KeyTable();
  /** For each id of a key with content: the first such key, and a copy in case that is changed later. */
  #firstKeys: Map<unknown, [first: object, copy: unknown]> | undefined;

  idOf(key: unknown): unknown {
    if (typeof key !== 'object') return key;
    const id = this.#table.idOf(key);
    if (id !== key && !(this.#firstKeys ??= new Map()).has(id)) this.#firstKeys.set(id, [key!, copyOf(key)]);
    return id;
  }

  /** The first key with this id, or its copy if it holds something else by now. */
  keyOf(id: unknown): unknown {
    const keys = this.#firstKeys?.get(id);
    return keys ? keys[this.#table.find(keys[0]) === id ? 0 : 1] : id;
  }

  /** The result, for the user. This `KeyMap` must not be used afterwards. */
  toMap(): Map<unknown, V> {
    if (!this.#firstKeys) return awaitContentKeys(this.values) as Map<unknown, V>;
    const map = new Map<unknown, V>();
    const shownKeys = new Map<unknown, unknown>();
    for (const [id, value] of this.values) {
      const key = this.keyOf(id);
      if (key !== id) shownKeys.set(id, key);
      map.set(key, value);
    }
    goByContent(map, this.#table, shownKeys);
    return map;
  }
}

function copyOf(key: unknown): unknown {
  if (!hasContent(key)) return key;
  if (isTuple(key)) return key.some(hasContent) ? tuple(...key.map(copyOf)) : key;
  if (isDate(key)) return new Date(key.getTime());
  return isBytes(key) ? Uint8Array.prototype.slice.call(key) : key;
}

/** `shownKeys` has, for the id of each key with content, the object that the map holds. */
function goByContent(map: AnyMap, table: KeyTable, shownKeys: AnyMap): void {
  function shownKey(key: object, method: string): unknown {
    const id = ADDERS.includes(method) ? table.idOf(key) : table.find(key);
    // The map may hold this very object already, for what it held before.
    if (ADDERS.includes(method) && !shownKeys.has(id)) {
      shownKeys.set(id, nativeMethods.has.call(map, key) ? copyOf(key) : key);
    }
    const shown = shownKeys.get(id) ?? id;
    if (method === 'delete' && shownKeys.delete(id)) table.forget(id);
    return shown;
  }

  for (const method of ['get', 'has', 'delete', ...ADDERS]) {
    defineHidden(map, method, (key: unknown, value: unknown) =>
      nativeMethods[method].call(map, hasContent(key) ? shownKey(key, method) : key, value),
    );
  }
  defineHidden(map, 'clear', () => {
    nativeMethods.clear.call(map);
    goByContent(map, new KeyTable(), new Map());
  });
}

/** Hidden properties are slow to add, and until a key with content is added the engine's other methods are right. */
function awaitContentKeys(map: AnyMap): AnyMap {
  for (const [method, value] of FIRST_ADDERS) defineHidden(map, method, value);
  return map;
}

const FIRST_ADDERS = ADDERS.map((method): [string, Callback] => [
  method,
  function (this: AnyMap & typeof nativeMethods, key, value) {
    if (!hasContent(key)) return nativeMethods[method].call(this, key, value);
    goByContent(this, new KeyTable(), new Map());
    return this[method](key, value);
  },
]);
