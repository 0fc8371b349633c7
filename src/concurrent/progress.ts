import { now } from '../core/base/host';
import { DONE, isItem, type Call } from '../core/base/protocol';
import { Timer } from '../core/base/timer';
import { isThenable, type Callback } from '../core/base/values';
import { root, type Stage } from '../core/chain/stage';
import type { Stop } from '../core/chain/stop';
import { Background } from '../core/kit/background';
import { checkFunction, checkWait } from '../core/kit/checks';
import { pull } from '../core/loop/pull';
import { PromiseWatch } from '../core/waiting/promiseWatch';
import type { Waiter } from '../core/waiting/task';
import type { ProgressReport } from '../types';

export function progress(input: Stage, report: Callback, everyMs = 1000): Stage {
  checkFunction(input, 'progress', report);
  checkWait(input, 'progress', everyMs);
  return root(new Progress(input, report, everyMs), true);
}

class Progress extends Background {
  readonly isTimed = true;
  protected override readonly timer = new Timer(false);
  /** An async report in flight. It delays no item. No other report starts meanwhile, except the final one at a stop. */
  readonly #slowReport = new PromiseWatch();
  #count = 0;
  #upstreamMs = 0;
  #downstreamMs = 0;
  #hasStarted = false;
  #isPulled = false;
  /** When the times were last brought up to date. */
  #countedAt = 0;

  constructor(
    input: Stage,
    readonly report: Callback,
    private readonly everyMs: number,
  ) {
    super([input]);
  }

  protected give(waiter: Waiter, call?: Call): unknown {
    if (this.#hasStarted === false) this.#start();
    else if (this.#isPulled === false) this.#countTime(true);
    const value = pull(this.inputs[0], waiter, call);
    if (isItem(value)) {
      this.#count++;
      this.#countTime(false);
    }
    return value === DONE && this.#slowReport.inFlight ? this.#slowReport.poll(waiter) : value;
  }

  override halt(stop: Stop): unknown {
    stop.leaveRead(this.#slowReport);
    return super.halt(stop);
  }

  afterInputs(): unknown {
    return this.#report(true);
  }

  #start(): void {
    this.#hasStarted = this.#isPulled = true;
    this.#countedAt = now();
    this.#reportLater();
  }

  #reportLater(): void {
    this.after(this.everyMs, () => {
      this.#reportLater();
      if (this.#slowReport.inFlight) return undefined;
      const outcome = this.#report(false);
      if (isThenable(outcome)) this.#slowReport.start(outcome);
      return this.#slowReport.inFlight;
    });
  }

  #report(isFinal: boolean): unknown {
    if (this.#hasStarted) this.#countTime(this.#isPulled);
    const { report } = this;
    const [count, upstreamMs, downstreamMs] = [this.#count, this.#upstreamMs, this.#downstreamMs];
    const elapsedMs = upstreamMs + downstreamMs;
    const perSecond = elapsedMs > 0 ? (1000 * count) / elapsedMs : 0;
    const waitingFor = this.#isPulled ? 'upstream' : 'downstream';
    return report({
      count,
      elapsedMs,
      perSecond,
      upstreamMs,
      downstreamMs,
      waitingFor,
      isFinal,
    } satisfies ProgressReport);
  }

  /** Adds the time since the last call to the side that was being waited for. */
  #countTime(isPulledFromNow: boolean): void {
    const time = now();
    const waited = time - this.#countedAt;
    if (this.#isPulled) this.#upstreamMs += waited;
    else this.#downstreamMs += waited;
    this.#countedAt = time;
    this.#isPulled = isPulledFromNow;
  }
}
