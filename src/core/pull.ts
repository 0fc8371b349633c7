import { abandon, close, closeQuietly } from './close';
import { flow, type Flow } from './flow';
import { DONE, PENDING, SKIP, type Call, type Source, type Wake } from './source';
import { OPEN, STOPPING, type Stage } from './stage';
import { noop, soon, thrower } from './values';
import { waitFor } from './wait';

/**
 * Gets the next item of the chain that ends in `tail`, or `DONE`, or `PENDING`, after which `wake` will be called.
 * An error closes the chain before it is thrown.
 */
export function pull(tail: Stage, wake: Wake, call?: Call, loop: Flow = flow): unknown {
  const { trunk } = tail;
  if (trunk.isRunning) return pullFromCallback(tail, wake, call, loop);
  if (trunk.tail !== tail) trunk.link(tail);

  let value: unknown;
  trunk.isRunning = true;
  try {
    value = advance(tail, call, loop);
  } catch (error) {
    trunk.isRunning = false;
    return fail(tail, error, wake);
  }
  trunk.isRunning = false;
  if (value === PENDING) trunk.addWaiter(wake);
  return value;
}

/** A callback may pull the stages before its own, or another branch. The pull that called it then goes on. */
function pullFromCallback(tail: Stage, wake: Wake, call: Call | undefined, loop: Flow): unknown {
  const { trunk } = tail;
  if (isRunning(tail)) {
    if (!trunk.isAsync) throw runningError();
    soon(wake);
    return PENDING;
  }
  const { tail: outerTail, cursor, settle } = trunk;
  trunk.isRunning = false;
  trunk.settle = undefined;
  try {
    return pull(tail, wake, call, loop);
  } finally {
    trunk.link(outerTail!);
    trunk.isRunning = true;
    trunk.cursor = cursor;
    trunk.settle = settle;
  }
}

/** Whether this code was called by one of the chain's own callbacks, or by its source. */
export function isRunning(tail: Stage): boolean {
  const { trunk } = tail;
  if (!trunk.isRunning) return false;
  trunk.settle?.();
  return ancestorAt(tail, trunk.cursor) === ancestorAt(trunk.tail!, trunk.cursor);
}

function ancestorAt(stage: Stage, depth: number): Stage {
  while (stage.depth > depth) stage = stage.parent!;
  return stage;
}

export function runningError(): TypeError {
  return new TypeError('The iterator is already running: its own callback or source cannot pull or close it');
}

/** Makes `stage` answer `PENDING` until `closing`, if there is any, has settled. */
export function holdUntil(stage: Stage, closing: Promise<void> | undefined): void {
  if (!closing) return;
  const wait = waitFor(closing);
  stage.emit({
    read: (wake) => (wait.poll(wake) === PENDING ? PENDING : stage.emit(undefined)),
    release: () => wait.isActive && closing.catch(noop),
  });
}

/** Finds the last stage that has something to give and lets it flow, ending stages as they run dry. */
function advance(tail: Stage, call: Call | undefined, loop: Flow): unknown {
  const { trunk } = tail;
  let stage = trunk.feederVersion === trunk.version ? trunk.feeder! : tail;

  for (;;) {
    while (stage.source === undefined && stage.status === OPEN) stage = stage.parent!;
    const { source, inputs } = stage;
    trunk.cursor = stage.depth;

    if (source !== undefined) {
      const { version } = trunk;
      const value = stage === tail ? source.read(trunk.wake, call) : loop(stage, call);
      // A callback that closed the chain may have gone on to give the source one more input.
      if (stage.source !== source && source.inputs !== undefined) abandon(source.inputs);
      if (value === SKIP) {
        // Any stage that the last item reached may have changed.
        while (stage.depth < trunk.cursor) stage = stage.next!;
      } else if (value === DONE) {
        // Only the root's return value is the chain's.
        if (call !== undefined && stage.depth > 0) call.returned = undefined;
        retire(stage, source);
      } else {
        trunk.feeder = stage;
        trunk.feederVersion = version;
        return value;
      }
    } else if (stage.status === STOPPING) {
      holdUntil(stage, close([stage.parent!]));
      if (stage.source === undefined) end(stage, call);
    } else if (inputs !== undefined) {
      stage.inputs = undefined;
      holdUntil(stage, close(inputs));
    } else if (stage !== tail) {
      stage = stage.next!;
      trunk.cursor = stage.depth;
      end(stage, call);
    } else {
      return DONE;
    }
  }
}

/** Drops a source that has run dry, closing what it did not finish. */
function retire(stage: Stage, source: Source): void {
  if (stage.source !== source) return;
  stage.emit(undefined);
  stage.trunk.cursor = stage.depth;
  if (source.inputs !== undefined || source.release !== undefined) holdUntil(stage, close([source]));
}

function end(stage: Stage, call: Call | undefined): void {
  const { flush } = stage;
  stage.end();
  if (flush === undefined) return;
  stage.source = flush() ?? undefined;
  if (call !== undefined) call.returned = undefined;
}

function fail(tail: Stage, error: unknown, wake: Wake): unknown {
  const { source } = ancestorAt(tail, 0);
  // A root that would outlive closing does not outlive its own error.
  if (source && tail.trunk.cursor === 0) source.staysOpen = false;
  const closing = closeQuietly([tail]);
  if (!closing) throw error;
  holdUntil(tail, closing.then(thrower(error)));
  return pull(tail, wake);
}
