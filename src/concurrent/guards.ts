// Operators that give up on a read.
import { checkDuration, checkSignal } from '../core/checks';
import { abandon } from '../core/close';
import { PENDING, type Call, type Wake } from '../core/source';
import { root, type Stage } from '../core/stage';
import type { Trunk } from '../core/trunk';
import { soon, thrower } from '../core/values';
import { ReadAhead } from './readAhead';

/** Reads only on demand, but takes the answer the moment it comes, so that a late consumer causes no timeout. */
class Guard extends ReadAhead {
  protected hasRoom(): boolean {
    return this.isWanted && this.ready.size === 0;
  }

  override read(wake: Wake, call?: Call): unknown {
    this.call = call;
    return super.read(wake);
  }

  protected giveUp(error: unknown): void {
    this.ending = thrower(error);
    this.release();
    abandon(this.inputs);
    soon(() => this.resume());
  }
}

export function timeout(input: Stage, ms: number): Stage {
  checkDuration(input, 'timeout', ms);
  return root(new Timeout(input, ms), true);
}

class Timeout extends Guard {
  constructor(
    input: Stage,
    readonly ms: number,
  ) {
    super(input);
  }

  override read(wake: Wake, call?: Call): unknown {
    const value = super.read(wake, call);
    if (value === PENDING && !this.timer.isSet) this.timer.set(this.ms, this.#expire);
    return value;
  }

  protected override accept(value: unknown): void {
    this.timer.cancel();
    super.accept(value);
  }

  readonly #expire = (): void =>
    this.giveUp(new DOMException(`timeout: no item came within ${this.ms} ms`, 'TimeoutError'));
}

export function abortOn(input: Stage, signal: AbortSignal): Stage {
  checkSignal(input, 'abortOn', signal);
  const guard = new AbortOn(input, signal);
  const stage = root(guard, true);
  guard.trunk = stage.trunk;
  return stage;
}

class AbortOn extends Guard {
  trunk: Trunk | undefined;

  constructor(
    input: Stage,
    readonly signal: AbortSignal,
  ) {
    super(input);
    if (signal.aborted) this.#abort();
    else signal.addEventListener('abort', this.#abort);
  }

  override release(): unknown {
    this.signal.removeEventListener('abort', this.#abort);
    return super.release();
  }

  readonly #abort = (): void => {
    this.giveUp(this.signal.reason);
    this.trunk?.onAbort?.(this.signal.reason);
  };
}
