import type { Call, Source } from './source';
import { bareSource, ENDED, Stage } from './stage';
import { isThenable, noop, thrower } from './values';

type Target = Stage | Source;

// These bracket the two sides of a stage such as `flatMap`. Its inner source may be using the outer one,
// as a cursor uses a connection, so the outer one is released only when the inner one has been.
const INNER = 0;
const OUTER = 1;
const END = 2;
type Mark = typeof INNER | typeof OUTER | typeof END;

/**
 * Ends the targets and all that they read, and releases each source once. Every source gets its turn even if
 * one fails; the first error is thrown. The result is a promise only if there is something to wait for.
 * `call` goes to the first target's own source alone, as only a bare wrapper talks to its source.
 */
export function close(targets: Target[], call?: Call, isPatient = true): Promise<void> | undefined {
  const [first] = targets;
  const listener = first instanceof Stage ? bareSource(first) : first;
  const outcomes: unknown[] = [];
  const brackets: { start: number; enclosingGate: Promise<unknown> | undefined }[] = [];
  /** What must settle before the next source is released. */
  let gate: Promise<unknown> | undefined;
  let fail: (() => never) | undefined;

  for (const entry of detach(targets)) {
    if (entry === INNER) {
      brackets.push({ start: outcomes.length, enclosingGate: gate });
    } else if (entry === OUTER) {
      const inner = outcomes.slice(brackets[brackets.length - 1].start);
      if (isPatient && inner.length > 0) gate = Promise.allSettled([gate, ...inner]);
    } else if (entry === END) {
      gate = brackets.pop()!.enclosingGate;
    } else {
      const release = (): unknown => entry.release?.(entry === listener ? call : undefined);
      try {
        // A source with inputs is one of our operators, whose timers and callbacks must stop at once.
        const outcome = gate && !entry.inputs ? gate.then(release) : release();
        if (isThenable(outcome)) outcomes.push(outcome);
      } catch (error) {
        fail ??= thrower(error);
      }
    }
  }

  if (outcomes.length === 0) return fail?.();
  return Promise.allSettled(outcomes).then((results) => {
    fail?.();
    for (const result of results) if (result.status === 'rejected') throw result.reason;
  });
}

/** Closes when another error is already on its way out. */
export function closeQuietly(targets: Target[], call?: Call, isPatient = true): Promise<void> | undefined {
  try {
    return close(targets, call, isPatient)?.catch(noop);
  } catch {
    return undefined;
  }
}

/** Closes when nobody will wait or listen: every source is released at once, and errors are dropped. */
export function abandon(targets: Target[], call?: Call): void {
  void closeQuietly(targets, call, false);
}

/** Ends every stage before any user code runs, without recursion, and lists the sources from the inside out. */
function detach(targets: Target[]): (Source | Mark)[] {
  const entries: (Source | Mark)[] = [];
  const stack: (Target | Mark)[] = [];
  const visit = (list: Target[] = []): void => {
    for (let at = list.length - 1; at >= 0; at--) stack.push(list[at]);
  };

  for (visit(targets); stack.length > 0;) {
    const target = stack.pop()!;
    if (!(target instanceof Stage)) {
      entries.push(target);
      if (typeof target === 'object') visit(target.inputs);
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
    if (parent && source) stack.push(END, parent, OUTER, source, INNER);
    else if (parent || source) stack.push((parent ?? source)!);
  }
  return entries;
}
