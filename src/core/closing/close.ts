// Every chain is closed through this file.
import { transferCleanup } from '../base/cleanup';
import { isThenable, noop, type Failure } from '../base/values';
import type { Source } from '../chain/source';
import { origin, SHUT, Stage } from '../chain/stage';
import { beforeFinally, Stop } from '../chain/stop';
import { Task } from '../waiting/task';

export type Target = Stage | Source;

// These marks bracket two parts, of which the second waits for the first. An inner source of `flatMap` may be using the
// outer one, as a cursor uses a connection, so the outer one is released second. `afterInputs` follows the inputs in
// the same way.
const FIRST = 0;
const SECOND_IF_AWAITED = 1;
const SECOND = 2;
const END = 3;
type Mark = typeof FIRST | typeof SECOND_IF_AWAITED | typeof SECOND | typeof END;

/**
 * Closes the targets and everything that they read, and passes `stop` to each source once. Every source is closed even
 * if one fails. On an `'exit'`, the first error is thrown. Returns a promise only if something is still closing.
 */
export function close(targets: Target[], stop: Stop): Promise<void> | undefined {
  const outcomes: Promise<Failure | void>[] = [];
  const brackets: { start: number; enclosingGate: Promise<unknown> | undefined }[] = [];
  /** What must settle before the next source is released. */
  let gate: Promise<unknown> | undefined;
  let fail: Failure | undefined;

  function attempt(action: () => unknown): void {
    try {
      const outcome = action();
      if (isThenable(outcome)) outcomes.push(Promise.resolve(outcome).then(noop, stop.failureFor));
    } catch (error) {
      fail ??= stop.failureFor(error);
    }
  }

  for (const entry of detach(targets, stop)) {
    if (typeof entry === 'object') {
      const [source, seen] = entry;
      if (source.halt) attempt(() => source.halt!(seen));
      if (source.release) attempt(() => (gate ? gate.then(() => source.release!(seen)) : source.release!(seen)));
    } else if (entry === FIRST) {
      brackets.push({ start: outcomes.length, enclosingGate: gate });
    } else if (entry === END) {
      gate = brackets.pop()!.enclosingGate;
    } else if (entry === SECOND || stop.awaitsCleanup) {
      const first = outcomes.slice(brackets[brackets.length - 1].start);
      if (first.length === 0) continue;
      const settled = Promise.all([gate, ...first]);
      gate = entry === SECOND ? settled : unlessAbandoned(settled, stop);
    }
  }

  if (outcomes.length === 0) return fail?.();
  return Promise.all(outcomes).then((failures) => [fail, ...failures].forEach((failure) => failure?.()));
}

/** Waits for `promise`, or until a later stop is an `'abandon'`. */
export function unlessAbandoned<T>(promise: Promise<T>, stop: Stop): Promise<T | void> {
  return new Promise((resolve) => {
    void promise.then(resolve);
    stop.waitFor({ halt: (later) => later.awaitsCleanup || resolve() });
  });
}

function callInContext({ context }: Stop, action: () => unknown): unknown {
  if (!context) return action();
  return new Promise((resolve) => new Task(() => resolve(new Promise((settle) => settle(action()))), context).wake());
}

/** Closes without waiting or throwing, for a caller that has an error of its own or nowhere to report one. */
export function abandon(targets: Target[], reason?: unknown): void {
  void close(targets, new Stop('abandon', reason));
}

/** Shuts every stage before any user code runs, and lists the sources from the inside out. It uses no recursion. */
function detach(targets: Target[], stop: Stop): ([Source, Stop] | Mark)[] {
  const entries: ([Source, Stop] | Mark)[] = [];
  const stack: (Target | Mark | Stop)[] = [];
  const visit = (list: (Target | Mark)[] = []): void => {
    for (let at = list.length - 1; at >= 0; at--) stack.push(list[at]);
  };

  for (visit(targets); stack.length > 0;) {
    const target = stack.pop()!;
    if (typeof target === 'number') {
      entries.push(target);
    } else if (target instanceof Stop) {
      stop = target;
    } else if (target instanceof Stage) {
      const { parent, source, inputs, state } = target;
      transferCleanup(state, stop.cleanupOwner);
      if (target.intake === SHUT && !source && !inputs) continue;
      if (state.isAsync && !stop.precedesFinally && beforeFinally.has(state)) {
        stack.push(stop);
        stop = stop.with({ precedesFinally: true });
      }
      state.waitlist.wake();
      if (source?.isTimed) state.budget!.end();
      if (!origin(target)?.staysOpen) {
        target.shut();
        target.source = target.inputs = undefined;
      }
      visit(inputs);
      if (parent && source) stack.push(END, parent, SECOND_IF_AWAITED, source, FIRST);
      else if (parent || source) stack.push((parent ?? source)!);
    } else {
      if (target.afterInputs) {
        entries.push(FIRST);
        stack.push(
          END,
          { release: (stop: Stop) => callInContext(stop, () => target.afterInputs!(stop)) } as Source,
          SECOND,
        );
      }
      entries.push([target, stop]);
      if (target.cleanupOwner && stop.awaitsCleanup)
        stack.push(stop, ...target.inputs!, stop.with({ cleanupOwner: target.cleanupOwner }));
      else if (target.innerChains) visit([FIRST, ...target.innerChains, SECOND_IF_AWAITED, ...target.inputs!, END]);
      else visit(target.inputs);
    }
  }
  return entries;
}
