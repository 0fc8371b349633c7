import type { Callback } from '../core/base/values';
import { root, type Stage } from '../core/chain/stage';
import { AsyncIteratorSource } from './asyncIterator';
import { IteratorSource, type AnyIterator } from './iterator';
import { STAGE } from './open';

const readers = new WeakMap<object, { source: IteratorSource; stage: Stage }>();

/**
 * The chain that reads a subclass through its own `next()`. All its methods share one, so it is closed only once. An
 * exhausted instance may have been refilled, so it gets a new chain, except when the chain is needed for closing.
 */
export function subclassStage(
  instance: AnyIterator,
  base: AnyIterator,
  isAsync: boolean,
  wrapsSource: boolean,
  isForClosing: boolean,
): Stage {
  let reader = readers.get(instance);
  if (!reader || (reader.source.isSpent && !isForClosing)) {
    const source = new (isAsync ? AsyncIteratorSource : IteratorSource)(instance.constructor.name, () => instance);
    source.open();
    source.staysOpen = !wrapsSource && instance.return === base.return;
    source.acceptsThrow = instance.throw !== base.throw;
    readers.set(instance, (reader = { source, stage: root(source, isAsync) }));
  }
  return reader.stage;
}

const watchers = new WeakSet<Callback>();

/**
 * Leaving a loop calls a subclass's `return()` directly, without the library. This wraps that method to record the
 * call, so that neither disposal nor a chain closes the instance again.
 */
export function watchReturn(
  instance: AnyIterator & { [STAGE](isForClosing: boolean): Stage },
  base: AnyIterator,
): void {
  const current = instance.return;
  if (typeof current !== 'function' || current === base.return || watchers.has(current)) return;
  const isField = current !== Object.getPrototypeOf(instance).return;

  function watcher(this: unknown, ...args: unknown[]): unknown {
    // The stage has no source if it is the one that is closing.
    const { source } = instance[STAGE](true);
    if (source instanceof IteratorSource) source.isSpent = true;
    return (isField ? current : Object.getPrototypeOf(instance).return).apply(this, args);
  }
  watchers.add(watcher);
  Reflect.defineProperty(instance, 'return', { value: watcher, writable: true, configurable: true });
}

export function missingNext(instance: object): TypeError {
  return new TypeError(`${instance.constructor.name} has no source: a subclass must define next()`);
}
