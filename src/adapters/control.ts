// Adapters that change how a chain is read, closed or recovered, and not its items.
import { errorCatchers } from '../concurrent/abort';
import { DONE, SKIP, type Call } from '../core/base/protocol';
import type { Callback } from '../core/base/values';
import type { Source } from '../core/chain/source';
import { pass, root, type Stage } from '../core/chain/stage';
import { errorOf } from '../core/chain/stop';
import { abandon } from '../core/closing/close';
import { toResult } from '../core/drivers/results';
import { addStep } from '../core/kit/build';
import { checkFunction } from '../core/kit/checks';
import { pull } from '../core/loop/pull';
import { NO_WAITER } from '../core/waiting/waitlist';
import { open, openOptional, relay } from '../sources/open';

export function byRef(input: Stage): Stage {
  const view: Source = {
    staysOpen: true,
    borrowed: input,
    read: (waiter, call) => pull(input, waiter, call),
    halt(stop) {
      input.state.waitlist.forget(stage.state.waitlist);
      // Chains built on the view leave it open. Only its own `return()` ends it.
      if (stop.callFor(view) && stage.source === view) stage.emit(undefined);
    },
  };
  const stage = root(view, input.isAsync);
  return stage;
}

export function catchError(input: Stage, handler: Callback): Stage {
  checkFunction(input, 'catch', handler);
  const inputs = [input];
  let isClosed = false;
  const source: Source = {
    inputs,
    halt: () => (isClosed = true),
    read(waiter, call) {
      if (inputs.length > 1) return pull(inputs[1], waiter, call);
      try {
        return pull(input, waiter, call);
      } catch (thrown) {
        // The callback that threw may have closed the chain first.
        if (isClosed) return DONE;
        inputs.push(openOptional(handler(errorOf(thrown)), 'catch', input.isAsync));
        return SKIP;
      }
    },
  };
  errorCatchers.add(source);
  return root(source, input.isAsync);
}

/** `expose` makes the object that each function is given. */
export function pipe(input: Stage, fns: Callback[], expose: (stage: Stage) => unknown): Stage {
  for (const fn of fns) checkFunction(input, 'pipe', fn);
  return fns.reduce((previous, fn) => {
    // The function gets its own stage, so that closing it is not mistaken for a `return()` on a `byRef` view.
    const upstream = addStep(previous, pass);
    // A generator that has not started cannot pass `return()` on, so its input is closed from here too.
    const hidden = root(relay(upstream), input.isAsync);
    errorCatchers.add(hidden.source!);
    try {
      return addStep(open(fn(expose(upstream)), 'pipe', input.isAsync), pass).withInputs([hidden]);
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

/** Undoes a pull, so that the next pull returns `value` again. */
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
  const call: Call = { sent: undefined, returned: undefined };
  const value = pull(stage, NO_WAITER, call);
  putBack(stage, value, call);
  return toResult(value, call);
}
