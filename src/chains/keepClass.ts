// What `HChain` and `HAsyncChain` share: adapters that pass their result through `rewrap`.
import { defineHidden, hasSecondParameter, noop, type Callback } from '../core/base/values';

type Methods = Record<string, Callback>;

/** The adapters that yield a selection of the same items. Each class takes those that its parent has. */
const SELECTING = `filter take drop takeWhile dropWhile takeLast dropLast slice stepBy fuse unique dedup throttle
sort sortBy reverse cycle intersection difference tap finally byRef peekable tee
prefetch latest rateLimit delay debounce timeout abortOn takeUntil progress awaitClose`;

export function keepClass(prototype: object): void {
  const parent: Methods = Object.getPrototypeOf(prototype);
  for (const name of SELECTING.split(/\s/).filter((name) => name in parent)) {
    const { [name]: value } = {
      [name](this: Methods, ...args: unknown[]): unknown {
        const result = parent[name].apply(this, args);
        // The only property of a chain's own is the `peek` of `peekable`.
        const rewrap = (chain: unknown): unknown => Object.assign(this.rewrap(chain) as object, chain);
        return Array.isArray(result) ? result.map(rewrap) : rewrap(result);
      },
    };
    defineHidden(prototype, name, value);
  }
}

/** The source that `construct` has passed to a constructor, until that passes it on to `super`. */
let awaited: unknown;

export function noteSource(source: unknown): void {
  if (source === awaited) awaited = undefined;
}

const takingMore = new WeakMap<object, boolean>();

/** `length` alone would miss a parameter that has a default, and a constructor that is inherited. */
function takesMore(Class: { length: number }): boolean {
  if (!takingMore.has(Class)) {
    const text = String(Class);
    const own = /[{};\n]\s*constructor\s*\(([^]*)/.exec(text);
    const isInherited = !own && /^class\b/.test(text);
    takingMore.set(
      Class,
      Class.length > 1 || (isInherited ? takesMore(Object.getPrototypeOf(Class)) : !!own && hasSecondParameter(own[1])),
    );
  }
  return takingMore.get(Class)!;
}

/** The default `rewrap`. It refuses a constructor that would lose an argument, or that would ignore the source. */
export function construct<Chain extends object>(chain: Chain, source: { return(): unknown }): Chain {
  const Class = chain.constructor as new (source: unknown) => Chain;
  awaited = source;
  const made = takesMore(Class) ? undefined : new Class(source);
  const isIgnored = awaited === source && Class.length === 0;
  awaited = undefined;
  if (made && !isIgnored) return made;
  Promise.resolve(source.return()).catch(noop);
  throw new TypeError(`${Class.name}: override rewrap(source), since the constructor does not take just a source`);
}
