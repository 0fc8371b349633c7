import { now } from '../core/base/host';
import { isItem, type Call } from '../core/base/protocol';
import { Timer } from '../core/base/timer';
import type { Callback } from '../core/base/values';
import { root, type Stage } from '../core/chain/stage';
import { Background } from '../core/kit/background';
import { checkFunction, checkWait } from '../core/kit/checks';
import { pull } from '../core/loop/pull';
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
  #count = 0;
  #upstreamMs = 0;
  #downstreamMs = 0;
  #isPulled = false;
  /** When the times were last brought up to date. It is absent until the first pull. */
  #countedAt: number | undefined;

  constructor(
    input: Stage,
    readonly report: Callback,
    private readonly everyMs: number,
  ) {
    super([input]);
  }

  protected give(waiter: Waiter, call?: Call): unknown {
    if (this.#countedAt === undefined) this.#reportLater();
    if (!this.#isPulled) this.#countTime(true);
    const value = pull(this.inputs[0], waiter, call);
    if (isItem(value)) {
      this.#count++;
      this.#countTime(false);
    }
    return value;
  }

  afterInputs(): unknown {
    return this.#report(true);
  }

  #reportLater(): void {
    this.after(this.everyMs, () => {
      this.#reportLater();
      return this.#report(false);
    });
  }

  #report(isFinal: boolean): unknown {
    this.#countTime(this.#isPulled);
    const [count, upstreamMs, downstreamMs, { report }] = [this.#count, this.#upstreamMs, this.#downstreamMs, this];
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

  /** Charges the time so far to the side that was being waited for. */
  #countTime(isPulledFromNow: boolean): void {
    const time = now();
    const waited = time - (this.#countedAt ?? time);
    if (this.#isPulled) this.#upstreamMs += waited;
    else this.#downstreamMs += waited;
    this.#countedAt = time;
    this.#isPulled = isPulledFromNow;
  }
}
