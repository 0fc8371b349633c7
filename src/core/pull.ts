import { abandon, close, closeQuietly } from './close';
import { flow, type Flow } from './flow';
import { DONE, PENDING, SKIP, type Call, type Source, type Wake } from './source';
import { OPEN, STOPPING, type Route, type Stage } from './stage';
import { noop, soon, thrower } from './values';
import { waitFor } from './wait';

/**
 * Gets the next item of the chain that ends in `tail`, or `DONE`, or `PENDING` with a promise to call `wake`.
 * An error closes the chain before it is thrown.
 */
export function pull(tail: Stage, wake: Wake, call?: Call, loop: Flow = flow): unknown {
  const { trunk } = tail;
  const outer = trunk.running;
  if (outer !== undefined && isRunning(tail)) {
    if (!trunk.isAsync) throw runningError();
    soon(wake);
    return PENDING;
  }

  const route = routeTo(tail);
  let value: unknown;
  trunk.running = route;
  try {
    value = advance(route, call, loop);
  } catch (error) {
    trunk.running = outer;
    return fail(tail, error, wake);
  }
  trunk.running = outer;
  if (value === PENDING) trunk.addWaiter(wake);
  return value;
}

/** Whether this code was called by one of the chain's own callbacks, or by its source. */
export function isRunning(tail: Stage): boolean {
  const { running } = tail.trunk;
  return running !== undefined && routeTo(tail).stages[running.cursor] === running.stages[running.cursor];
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

function routeTo(tail: Stage): Route {
  if (tail.route !== undefined) return tail.route;
  let length = 0;
  for (let stage: Stage | undefined = tail; stage !== undefined; stage = stage.parent) length++;
  const stages = new Array<Stage>(length);
  for (let stage: Stage | undefined = tail; stage !== undefined; stage = stage.parent) stages[--length] = stage;
  return (tail.route = { stages, trunk: tail.trunk, cursor: 0, version: -1 });
}

/** Finds the last stage that has something to give and lets it flow, ending stages as they run dry. */
function advance(route: Route, call: Call | undefined, loop: Flow): unknown {
  const { stages, trunk } = route;
  const last = stages.length - 1;
  let at = route.version === trunk.version ? route.cursor : last;

  for (;;) {
    let stage = stages[at];
    while (stage.source === undefined && stage.status === OPEN) stage = stages[--at];
    const { source, inputs } = stage;
    route.cursor = at;

    if (source !== undefined) {
      const { version } = trunk;
      const value = loop(route, at, call);
      // A callback that closed the chain may have gone on to give the source one more input.
      if (stage.source !== source && source.inputs !== undefined) abandon(source.inputs);
      if (value === SKIP) {
        at = route.cursor;
      } else if (value === DONE) {
        // Only the root's return value is the chain's.
        if (call !== undefined && at > 0) call.returned = undefined;
        retire(stage, source);
      } else {
        route.cursor = at;
        route.version = version;
        return value;
      }
    } else if (stage.status === STOPPING) {
      holdUntil(stage, close([stage.parent!]));
      if (stage.source === undefined) end(stage, call);
    } else if (inputs !== undefined) {
      stage.inputs = undefined;
      holdUntil(stage, close(inputs));
    } else if (at < last) {
      route.cursor = ++at;
      end(stages[at], call);
    } else {
      return DONE;
    }
  }
}

/** Drops a source that has run dry, closing what it did not finish. */
function retire(stage: Stage, source: Source): void {
  if (stage.source !== source) return;
  stage.emit(undefined);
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
  const { stages, cursor } = tail.route!;
  // A root that would outlive closing does not outlive its own error.
  if (cursor === 0 && stages[0].source) stages[0].source.staysOpen = false;
  const closing = closeQuietly([tail]);
  if (!closing) throw error;
  holdUntil(tail, closing.then(thrower(error)));
  return pull(tail, wake);
}
