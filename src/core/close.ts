import type { Call, Source } from './source';
import { bareSource, ENDED, Stage } from './stage';
import { isThenable, noop, thrower } from './values';

/** In a list of sources to release: an inner source ends here, and the outer one must outlive it. */
const BARRIER = null;

type Target = Stage | Source | typeof BARRIER;

/**
 * Ends the targets and all that they read, and releases each source once. Every source gets its turn even if
 * one fails; the first error is thrown. The result is a promise only if there is something to wait for.
 * `call` goes to the first target's own source alone, as only a bare wrapper talks to its source.
 */
export function close(targets: (Stage | Source)[], call?: Call): Promise<void> | undefined {
  const [first] = targets;
  const listener = first instanceof Stage ? bareSource(first) : first;
  const outcomes: unknown[] = [];
  let innerSources: Promise<unknown> | undefined;
  let fail: (() => never) | undefined;

  for (const source of detach(targets)) {
    if (source === BARRIER) {
      if (outcomes.length > 0) innerSources = Promise.allSettled(outcomes);
      continue;
    }
    const release = (): unknown => source.release?.(source === listener ? call : undefined);
    try {
      // A source with inputs is one of our operators, whose timers and callbacks must stop at once.
      const outcome = innerSources && !source.inputs ? innerSources.then(release) : release();
      if (isThenable(outcome)) outcomes.push(outcome);
    } catch (error) {
      fail ??= thrower(error);
    }
  }

  if (outcomes.length === 0) return fail?.();
  return Promise.allSettled(outcomes).then((results) => {
    fail?.();
    for (const result of results) if (result.status === 'rejected') throw result.reason;
  });
}

/** Closes when another error is already on its way out, or when nobody is left to hear of one. */
export function closeQuietly(targets: (Stage | Source)[], call?: Call): Promise<void> | undefined {
  try {
    return close(targets, call)?.catch(noop);
  } catch {
    return undefined;
  }
}

/** Ends every stage before any user code runs, without recursion, and lists the sources from the inside out. */
function detach(targets: (Stage | Source)[]): (Source | typeof BARRIER)[] {
  const sources: (Source | typeof BARRIER)[] = [];
  const stack: Target[] = [];
  const visit = (list: Target[] = []): void => {
    for (let at = list.length - 1; at >= 0; at--) stack.push(list[at]);
  };

  for (visit(targets); stack.length > 0;) {
    const target = stack.pop() as Target;
    if (!(target instanceof Stage)) {
      sources.push(target);
      visit(target?.inputs);
      continue;
    }
    const { parent, source, inputs } = target;
    if (target.status === ENDED && !source && !inputs) continue;
    target.trunk.wakeSoon();
    if (parent || !source?.staysOpen) {
      target.end();
      target.source = target.inputs = undefined;
    }
    visit(inputs);
    if (parent) stack.push(parent);
    if (parent && source) stack.push(BARRIER);
    if (source) stack.push(source);
  }
  return sources;
}
