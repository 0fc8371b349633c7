import { root, type Stage } from '../core/stage';
import { AsyncIteratorSource } from './asyncIterator';
import { IteratorSource, type AnyIterator } from './iterator';

const readers = new WeakMap<object, { source: IteratorSource; stage: Stage }>();

/**
 * The chain that reads a subclass through its own `next()`. All its methods share one, so it is closed only once.
 * A subclass that ran dry gets a new one, since it may have been refilled, unless the chain is wanted for closing.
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

export function missingNext(instance: object): TypeError {
  return new TypeError(`${instance.constructor.name} has no source: a subclass must define next()`);
}
