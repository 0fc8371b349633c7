import { DONE, PENDING, SKIP, type Call } from '../base/protocol';
import { thrower } from '../base/values';
import { ArraySource } from '../chain/arraySource';
import type { Source } from '../chain/source';
import { bareSource, OPEN, SATISFIED, SHUT, type Stage } from '../chain/stage';
import { Stop, stopFor } from '../chain/stop';
import type { ChainState } from '../chain/chainState';
import { abandon, type Target } from '../closing/close';
import { closeFor } from '../closing/closeFor';
import type { Budget } from '../waiting/budget';
import type { Waiter } from '../waiting/task';
import { flow, SLICE, type Flow } from './flow';

/**
 * Returns the next item of the chain that ends in `tail`, or `DONE`, or `PENDING`, after which `waiter` will be woken.
 * On an error, it closes the chain and then throws.
 */
export function pull(tail: Stage, waiter: Waiter, call?: Call, loop: Flow = flow): unknown {
  const { state } = tail;
  if (state.isRunning === true) return pullFromCallback(tail, waiter, call, loop);
  if (state.tail !== tail) state.link(tail);
  if (state.isAsync === true) state.waitlist.task = waiter.task;

  let value: unknown;
  state.isRunning = true;
  try {
    value = advance(tail, call, loop);
  } catch (thrown) {
    state.endPull();
    return fail(tail, thrown, waiter);
  }
  state.endPull();
  if (value === PENDING) state.waitlist.add(waiter, tail);
  return value;
}

/** A callback may pull the stages before its own, or another branch. This restores the outer pull afterwards. */
function pullFromCallback(tail: Stage, waiter: Waiter, call: Call | undefined, loop: Flow): unknown {
  const { state } = tail;
  if (isRunning(tail)) {
    if (!state.isAsync) throw runningError();
    // Wake the task, since the waiter may be a waitlist that the task has not joined yet.
    waiter.task.wake();
    return PENDING;
  }
  const { tail: outerTail, cursor, writeBack } = state;
  const { task } = state.waitlist;
  state.isRunning = false;
  state.writeBack = undefined;
  try {
    return pull(tail, waiter, call, loop);
  } finally {
    state.link(outerTail!);
    state.isRunning = true;
    state.cursor = cursor;
    state.waitlist.task = task;
    state.writeBack = writeBack;
  }
}

/** Whether this code was called by one of the chain's own callbacks, or by its source. */
export function isRunning(tail: Stage): boolean {
  const { state } = tail;
  if (!state.isRunning) return false;
  state.writeBack?.();
  return ancestorAt(tail, state.cursor) === ancestorAt(state.tail!, state.cursor);
}

function ancestorAt(stage: Stage, depth: number): Stage {
  while (stage.depth > depth) stage = stage.parent!;
  return stage;
}

export function runningError(): TypeError {
  return new TypeError('The iterator is already running: its own callback or source cannot pull or close it');
}

/** Finds the last stage that has a source and runs the loop from there. Ends each stage whose input is exhausted. */
function advance(tail: Stage, call: Call | undefined, loop: Flow): unknown {
  const { state } = tail;
  let stage = state.supplier ?? tail;

  for (;;) {
    while (stage.source === undefined && stage.intake === OPEN) stage = stage.parent!;
    const { source } = stage;
    state.cursor = stage.depth;
    if (source === undefined) {
      if (stage === tail && stage.intake !== SATISFIED && stage.inputs === undefined) return DONE;
      stage = windDown(stage, call);
      continue;
    }

    // Once a request has pulled a timed source, its budget applies to every chain that it pulls.
    const budget = state.isAsync === true ? budgetFor(state) : undefined;
    if (budget !== undefined && budget.isSpent()) return budget.pause(state.waitlist);

    const { version } = state;
    const value =
      stage === tail
        ? source.read(state.waitlist, call)
        : loop(stage, call, budget === undefined ? SLICE : budget.readsLeft);
    const hasChanged = state.version !== version;
    // A callback may have closed the chain and then added one more input to the source.
    if (hasChanged && stage.source !== source && source.inputs !== undefined) abandon(source.inputs);

    if (
      typeof value !== 'symbol' ||
      (value !== DONE && value !== SKIP && !(value === PENDING && hasChanged && state.supplier === undefined))
    ) {
      if (!hasChanged) state.supplier = stage;
      return value;
    }
    if (value === DONE) {
      // Only the root's return value is the chain's.
      if (call !== undefined && stage.depth > 0) call.returned = undefined;
      retire(stage, source);
    } else if (value === PENDING) {
      // The read ran code that changed the chain, so this may no longer be the source to wait for.
      stage = tail;
    } else {
      if (budget !== undefined && !hasChanged && stage !== tail) budget.readsLeft = 0;
      // Any stage that the last item reached may have changed.
      while (stage.depth < state.cursor) stage = stage.next!;
    }
  }
}

/** Takes one step in ending a stage that has no more items. Returns the stage to look at next. */
function windDown(stage: Stage, call: Call | undefined): Stage {
  const { inputs } = stage;
  if (stage.intake === SATISFIED) {
    closeParent(stage);
    if (stage.source === undefined) end(stage, call);
  } else if (inputs !== undefined) {
    stage.inputs = undefined;
    closeFor(stage, inputs, new Stop('exit'));
  } else {
    stage = stage.next!;
    stage.state.cursor = stage.depth;
    end(stage, call);
  }
  return stage;
}

/**
 * A sync chain over an array has nothing to release, so this shuts its stages and skips `close`. That saves most of the
 * time of a short run.
 */
function closeParent(stage: Stage): void {
  let rest = stage.parent!;
  if (!stage.isAsync) {
    for (; rest.intake !== SHUT && !rest.source && !rest.inputs; rest = rest.parent!) rest.shut();
    if (bareSource(rest) instanceof ArraySource) return;
  }
  closeFor(stage, [rest], new Stop('exit'));
}

/** Drops an exhausted source, and closes whatever it still holds. */
export function retire(stage: Stage, source: Source): void {
  if (stage.source !== source) return;
  stage.emit(undefined);
  stage.state.cursor = stage.depth;
  if (source.isTimed) stage.state.budget!.end();
  if (!source.isSpent && (source.inputs ?? source.halt ?? source.release)) closeFor(stage, [source], new Stop('exit'));
}

function end(stage: Stage, call: Call | undefined): void {
  const { flush } = stage;
  stage.shut();
  if (flush === undefined) return;
  stage.source = flush() ?? undefined;
  if (call !== undefined) call.returned = undefined;
}

export function fail(tail: Stage, thrown: unknown, waiter: Waiter): unknown {
  const targets: Target[] = [tail];
  const root = ancestorAt(tail, 0);
  // A source that throws is closed and dropped, even if it has `staysOpen`.
  if (tail.state.cursor === 0 && root.source) {
    targets.unshift(root.source);
    if (root.source.isTimed) root.state.budget!.end();
    root.emit(undefined);
    root.state.waitlist.wake();
  }
  if (!closeFor(tail, targets, stopFor(thrown), (closing) => closing.then(thrower(thrown)))) throw thrown;
  return pull(tail, waiter);
}

function budgetFor(state: ChainState): Budget | undefined {
  const { context } = state.waitlist.task;
  if (context.budget === undefined && state.budget !== undefined) context.budget = state.budget;
  return context.budget;
}
