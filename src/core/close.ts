// The one way to stop.
import type { Source } from './source';
import { ENDED, origin, Stage } from './stage';
import { Stop } from './stop';
import { failuresOf, isThenable, thrower } from './values';

export type Target = Stage | Source;

// These bracket two parts of which the second waits for the first. An inner source of `flatMap` may be using the outer
// one, as a cursor uses a connection, so that is released second. And `afterInputs` comes after the inputs.
const FIRST = 0;
const SECOND_IF_PATIENT = 1;
const SECOND = 2;
const END = 3;
type Mark = typeof FIRST | typeof SECOND_IF_PATIENT | typeof SECOND | typeof END;

/**
 * Ends the targets and all that they read, and shows `stop` to each source once. Every source gets its turn even if one
 * fails. On an exit the first error is thrown. The result is a promise only if something is still closing.
 */
export function close(targets: Target[], stop: Stop): Promise<void> | undefined {
  const outcomes: unknown[] = [];
  const brackets: { start: number; enclosingGate: Promise<unknown> | undefined }[] = [];
  /** What must settle before the next source is released. */
  let gate: Promise<unknown> | undefined;
  let fail: (() => never) | undefined;

  function attempt(action: () => unknown): void {
    try {
      const outcome = action();
      if (isThenable(outcome)) outcomes.push(outcome);
    } catch (error) {
      fail ??= thrower(error);
    }
  }

  for (const entry of detach(targets)) {
    if (typeof entry === 'object') {
      if (entry.halt) attempt(() => entry.halt!(stop));
      if (entry.release) attempt(() => (gate ? gate.then(() => entry.release!(stop)) : entry.release!(stop)));
    } else if (entry === FIRST) {
      brackets.push({ start: outcomes.length, enclosingGate: gate });
    } else if (entry === END) {
      gate = brackets.pop()!.enclosingGate;
    } else if (entry === SECOND || stop.isPatient) {
      const first = outcomes.slice(brackets[brackets.length - 1].start);
      if (first.length === 0) continue;
      const settled = failuresOf([gate, ...first]);
      gate = entry === SECOND ? settled : unlessAbandoned(settled, stop);
    }
  }

  const reportsErrors = stop.how === 'exit';
  if (outcomes.length === 0) return reportsErrors ? fail?.() : undefined;
  return failuresOf(outcomes).then((failures) => {
    if (!reportsErrors) return;
    fail?.();
    for (const failure of failures) failure?.();
  });
}

/** Waits for `promise`, but not once a later stop has run out of patience. */
function unlessAbandoned(promise: Promise<unknown>, stop: Stop): Promise<unknown> {
  return new Promise((resolve) => {
    void promise.then(resolve);
    stop.awaited.push({ halt: (later) => later.isPatient || resolve(later) });
  });
}

/** Closes for a caller who cannot wait, and has an error of its own or no one to tell. */
export function abandon(targets: Target[], reason?: unknown): void {
  void close(targets, new Stop('abandon', reason));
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
    if (typeof target === 'number') {
      entries.push(target);
    } else if (target instanceof Stage) {
      const { parent, source, inputs } = target;
      if (target.status === ENDED && !source && !inputs) continue;
      target.trunk.wake();
      if (!origin(target)?.staysOpen) {
        target.end();
        target.source = target.inputs = undefined;
      }
      visit(inputs);
      if (parent && source) stack.push(END, parent, SECOND_IF_PATIENT, source, FIRST);
      else if (parent || source) stack.push((parent ?? source)!);
    } else {
      if (target.afterInputs) {
        entries.push(FIRST);
        stack.push(END, { release: (stop: Stop) => target.afterInputs!(stop) } as Source, SECOND);
      }
      entries.push(target);
      // That chain lives on, and must not hold this one as a waiter.
      target.borrowed?.trunk.wake();
      visit(target.inputs);
    }
  }
  return entries;
}
