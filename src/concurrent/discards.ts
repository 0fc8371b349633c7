// The `onDiscard` option.
import { SKIP } from '../core/base/protocol';
import { noop, soon, thrower, type Callback, type Failure } from '../core/base/values';
import { root, type Stage } from '../core/chain/stage';
import { Background } from '../core/kit/background';
import { addStep } from '../core/kit/build';
import { checkFunction } from '../core/kit/checks';
import { pull } from '../core/loop/pull';
import { Task, type Waiter } from '../core/waiting/task';

/** Each held value gets its own box, since two values may be equal. */
type Box = [value: unknown];

export function toDiscards(input: Stage | undefined, method: string, onDiscard?: Callback): Discards | undefined {
  if (onDiscard === undefined) return undefined;
  checkFunction(input, method, onDiscard, 'onDiscard');
  return new Discards(onDiscard);
}

/**
 * Calls `onDiscard` for one operator. It is also a source placed right after that operator, so that it knows the
 * consumer's context, and so that a stop waits for its calls.
 */
export class Discards extends Background {
  readonly #held = new Set<Box>();
  #isClosed = false;
  /** Resolves when the calls so far have settled, to the first failure among them. */
  #calls: Promise<Failure | void> | undefined;

  constructor(private readonly onDiscard: Callback) {
    super([]);
  }

  /** Returns the chain to read in place of the operator's. */
  follow(operator: Stage): Stage {
    this.inputs.push(operator);
    return root(this, true);
  }

  /** Like `follow`, for an operator that yields boxes from `hold`. Each value is either yielded here or discarded. */
  unbox(operator: Stage): Stage {
    return addStep(this.follow(operator), (box) => (this.#held.delete(box as Box) ? (box as Box)[0] : SKIP));
  }

  hold(value: unknown): Box {
    const box: Box = [value];
    if (this.#isClosed) this.add(value);
    else this.#held.add(box);
    return box;
  }

  /**
   * Discards the held values, and any that are held later. The operator calls this in `halt`, since its running
   * callbacks may be waiting for these values to be released.
   */
  close(): void {
    this.#isClosed = true;
    for (const [value] of this.#held) this.add(value);
    this.#held.clear();
  }

  readonly add = (value: unknown): void => {
    const { onDiscard } = this;
    const call = new Promise((resolve) => {
      const start = (): void => resolve((async () => onDiscard(value))());
      if (this.consumer) new Task(start, this.latestPull).wake();
      else soon(start);
    });
    this.#calls = Promise.all([this.#calls, call.then(noop, thrower)]).then(([first, last]) => first ?? last);
  };

  afterInputs(): unknown {
    return this.#calls?.then((failure) => failure?.());
  }

  protected give(waiter: Waiter): unknown {
    return pull(this.inputs[0], waiter);
  }
}
