// Keys by content. A tuple, a date, a Temporal value or bytes is a path through a tree, and the node at its end is its id.
import { sameValueZero } from '../core/base/values';
import { isBytes, isDate, temporalKind } from './kinds';
import { isTuple } from './tuple';

// The first step of a path says what kind of key follows, so that keys of different kinds never meet.
const TUPLE = Symbol();
const DATE = Symbol();
const BYTES = Symbol();
const TEMPORAL = Symbol();
/** The step to a node that takes the children for which a `Map` has no room. */
const OVERFLOW = Symbol();

/** The id of every key that the table does not have. */
const UNKNOWN = Symbol();

/** Far below the engine's limit on the size of a `Map`. */
const MOST_CHILDREN = 2 ** 23;
const BYTES_PER_CALL = 4096;

/** Whether `key` is compared by its content. */
export function hasContent(key: unknown): key is object {
  return (
    typeof key === 'object' && key !== null && (isTuple(key) || isDate(key) || isBytes(key) || !!temporalKind(key))
  );
}

class Node {
  // Most nodes have one child, which then needs no `Map`.
  only: Node | undefined = undefined;
  children: Map<unknown, Node> | undefined = undefined;

  constructor(
    readonly parent: Node | undefined,
    readonly step: unknown,
  ) {}

  child(step: unknown, adds: boolean): Node | undefined {
    const { only, children } = this;
    if (only !== undefined && sameValueZero(only.step, step)) return only;
    const child = children?.get(step) ?? children?.get(OVERFLOW)?.child(step, adds);
    if (child !== undefined || !adds) return child;
    if (only === undefined) return (this.only = new Node(this, step));

    const added = new Node(this, children?.size === MOST_CHILDREN ? OVERFLOW : step);
    (this.children ??= new Map()).set(added.step, added);
    return added.step === OVERFLOW ? added.child(step, true) : added;
  }

  /** Takes this node out of the tree, with each ancestor that leads nowhere else. */
  prune(): void {
    const { parent } = this;
    if (!parent || this.only || this.children?.size) return;
    if (parent.only === this) parent.only = undefined;
    else if (parent.children?.get(this.step) === this) parent.children.delete(this.step);
    parent.prune();
  }
}

/** Turns keys into ids that a `Map` or a `Set` can hold: equal keys get the same id. Any other key is its own id. */
export class KeyTable {
  #root: Node | undefined;

  /** `isOfItems` says that there is no key function. Bytes are then often large, or reused, and keep their identity. */
  constructor(private readonly isOfItems = false) {}

  /** The id of what `key` holds now. The table remembers it until `forget`. */
  idOf(key: unknown): unknown {
    return this.goesByContent(key) ? follow((this.#root ??= new Node(undefined, undefined)), key, true) : key;
  }

  /** As `idOf`, but it remembers nothing: a new key gets an id that nobody holds. */
  find(key: unknown): unknown {
    return this.goesByContent(key) ? (follow(this.#root, key, false) ?? UNKNOWN) : key;
  }

  /** Frees an id that is no longer held. */
  forget(id: unknown): void {
    if (typeof id === 'object' && id instanceof Node) id.prune();
  }

  private goesByContent(key: unknown): boolean {
    return typeof key === 'object' && hasContent(key) && !(this.isOfItems && isBytes(key));
  }
}

/** Finds where a run of equal keys starts. It holds one key. */
export class Runs extends KeyTable {
  private current: unknown = UNKNOWN;

  isNew(key: unknown): boolean {
    const id = this.idOf(key);
    if (sameValueZero(id, this.current)) return false;
    this.forget(this.current);
    this.current = id;
    return true;
  }
}

/** No path is the start of another, since a tuple's begins with its length. */
function follow(from: Node | undefined, key: unknown, adds: boolean): Node | undefined {
  if (typeof key !== 'object' || key === null) return from?.child(key, adds);
  if (isTuple(key)) {
    let node = from?.child(TUPLE, adds)?.child(key.length, adds);
    for (let at = 0; at < key.length; at++) node = follow(node, key[at], adds);
    return node;
  }
  if (isDate(key)) return from?.child(DATE, adds)?.child(key.getTime(), adds);
  if (isBytes(key)) return from?.child(BYTES, adds)?.child(textOf(key), adds);
  const kind = temporalKind(key);
  return kind ? from?.child(TEMPORAL, adds)?.child(`${kind} ${key}`, adds) : from?.child(key, adds);
}

function textOf(bytes: Uint8Array): string {
  if (bytes.length <= BYTES_PER_CALL) return Reflect.apply(String.fromCharCode, undefined, bytes);
  const middle = bytes.length >>> 1;
  return textOf(bytes.subarray(0, middle)) + textOf(bytes.subarray(middle));
}
