import { errorCatchers } from '../concurrent/abort';
import { toRetry, type Retry } from '../concurrent/attempts';
import { CancelToken } from '../concurrent/job';
import { transferCleanup } from '../core/base/cleanup';
import { DONE, isItem, PENDING, SKIP, type Call } from '../core/base/protocol';
import type { Callback } from '../core/base/values';
import type { Source } from '../core/chain/source';
import { origin, root, type Stage } from '../core/chain/stage';
import { errorOf, stopFor, type Stop } from '../core/chain/stop';
import { checkFunction, checkHost, checkOptions } from '../core/kit/checks';
import { pull } from '../core/loop/pull';
import { PromiseWatch } from '../core/waiting/promiseWatch';
import type { Waiter } from '../core/waiting/task';
import type { DeferOptions } from '../types';
import { open } from './open';

export function defer(factory: Callback, options: DeferOptions = {}): Stage {
  checkFunction(undefined, 'defer', factory);
  checkOptions(undefined, 'defer', options);
  checkHost(undefined, 'defer', 'AbortController');
  if (options.retry === undefined) return root(new Deferred(factory), true);
  const source = new Restarting(factory, toRetry(undefined, 'defer', options.retry));
  errorCatchers.add(source);
  return root(source, true);
}

class Deferred implements Source {
  readonly inputs: Stage[] = [];
  /** Set from the call of the factory until its source has ended by itself. */
  #controller: AbortController | undefined;

  constructor(private readonly factory: Callback) {}

  /** Leaves out an input that has `staysOpen`, so that a closed `defer` stays done even over an array. */
  get wraps(): Stage | undefined {
    return this.inputs.find((stage) => !origin(stage)?.staysOpen);
  }

  read(waiter: Waiter, call?: Call): unknown {
    let value: unknown = DONE;
    try {
      return (value = this.openOrPull(waiter, call));
    } finally {
      if (value === DONE) this.#controller = undefined;
    }
  }

  halt(stop: Stop): void {
    if (this.#controller) stop.abort(this.#controller, stop.reasonFor(this));
  }

  protected openOrPull(waiter: Waiter, call?: Call): unknown {
    const { inputs, factory } = this;
    if (inputs.length > 0) return pull(inputs[0], waiter, call);
    inputs.push(open(factory((this.#controller = new AbortController()).signal), 'defer', true));
    return SKIP;
  }
}

/** Calls the factory again after a failure, and passes it the last item that was yielded. */
class Restarting extends Deferred {
  readonly #token = new CancelToken();
  readonly #pause = new PromiseWatch();
  #last: unknown;
  #attempt = 1;

  constructor(
    factory: Callback,
    private readonly retry: Retry,
  ) {
    super((signal) => factory(signal, this.#last));
  }

  protected override openOrPull(waiter: Waiter, call?: Call): unknown {
    if (this.#pause.isActive && this.#pause.poll(waiter) === PENDING) return PENDING;
    try {
      const value = super.openOrPull(waiter, call);
      if (isItem(value)) [this.#last, this.#attempt] = [value, 1];
      return value;
    } catch (thrown) {
      // An error from the consumer's `throw()` is not a failure of the source, so it is not retried.
      if (call?.throws) throw thrown;
      // An abandoned source, as after a timeout, may still hold its connection.
      super.halt(stopFor(thrown));
      for (const failed of this.inputs.splice(0)) transferCleanup(failed.state, waiter.cleanupOwner);
      return this.#pause.start(this.retry(errorOf(thrown), this.#attempt++, this.#token), waiter);
    }
  }

  override halt(stop: Stop): void {
    super.halt(stop);
    this.#token.abort(stop);
  }
}
