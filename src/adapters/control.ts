// Adapters that change how a chain is read, closed or recovered, and not its items.
import { addStep } from '../core/build';
import { checkFunction } from '../core/checks';
import { abandon } from '../core/close';
import { pull } from '../core/pull';
import { DONE, SKIP, type Call, type Source } from '../core/source';
import { pass, root, type Stage } from '../core/stage';
import { toResult } from '../core/results';
import { noop, type Callback } from '../core/values';
import { open, openOptional } from '../sources/open';

export function byRef(input: Stage): Stage {
  const view: Source = {
    staysOpen: true,
    read: (wake, call) => pull(input, wake, call),
    release(call) {
      input.trunk.wakeSoon();
      // Chains built on the view leave it open. Only its own `return()`, which comes with a call, ends it.
      if (call && stage.source === view) stage.emit(undefined);
    },
  };
  const stage = root(view, input.isAsync);
  return stage;
}

export function catchError(input: Stage, handler: Callback): Stage {
  checkFunction(input, 'catch', handler);
  const inputs = [input];
  const source: Source = {
    inputs,
    read(wake, call) {
      if (inputs.length > 1) return pull(inputs[1], wake, call);
      try {
        return pull(input, wake, call);
      } catch (error) {
        inputs.push(openOptional(handler(error), 'catch', input.isAsync));
        return SKIP;
      }
    },
  };
  return root(source, input.isAsync);
}

/** `expose` makes the object that each function is given. */
export function pipe(input: Stage, fns: Callback[], expose: (stage: Stage) => unknown): Stage {
  for (const fn of fns) checkFunction(input, 'pipe', fn);
  return fns.reduce((previous, fn) => {
    // The function gets a stage of its own, so that closing it is not taken for a view's own `return()`.
    const upstream = addStep(previous, pass);
    try {
      // A generator that has not started cannot pass `return()` on, so its input is closed from here too.
      return addStep(open(fn(expose(upstream)), 'pipe', input.isAsync), pass).withInputs([upstream]);
    } catch (error) {
      abandon([upstream]);
      throw error;
    }
  }, input);
}

/** A stage that `putBack` can be used on. */
export function peekable(input: Stage): Stage {
  return addStep(input, pass);
}

/** Undoes a pull: the stage's next answer is `value` again. */
export function putBack(stage: Stage, value: unknown, { returned }: Call): void {
  stage.emit({
    read(_, call) {
      stage.emit(undefined);
      if (value !== DONE) return value;
      if (call) call.returned = returned;
      return SKIP;
    },
  });
}

export function peek<T, TReturn>(stage: Stage): IteratorResult<T, TReturn> {
  const call = { sent: undefined, returned: undefined };
  const value = pull(stage, noop, call);
  putBack(stage, value, call);
  return toResult(value, call);
}
