// Operators that hold items for a consumer who reads at another pace.
import { checkHost, checkLimit, checkWait } from '../core/checks';
import { SKIP } from '../core/source';
import { root, type Stage } from '../core/stage';
import { ReadAhead } from './readAhead';

export function prefetch(input: Stage, n: number): Stage {
  checkLimit(input, 'prefetch', 'the count', n);
  return root(new Prefetch(input, n), true);
}

class Prefetch extends ReadAhead {
  constructor(
    input: Stage,
    readonly limit: number,
  ) {
    super(input);
  }

  protected hasRoom(): boolean {
    return this.ready.size < this.limit;
  }
}

export function latest(input: Stage): Stage {
  checkHost(input, 'latest', 'setTimeout');
  return root(new Latest(input), true);
}

/** After dropping this many items in a row, `latest` lets the event loop run: its source may never pause. */
const LONGEST_BURST = 2 ** 16;

class Latest extends ReadAhead {
  #dropped = 0;

  protected hasRoom(): boolean {
    return this.#dropped < LONGEST_BURST;
  }

  protected override accept(value: unknown): void {
    this.#dropped = this.ready.size > 0 ? this.#dropped + 1 : 0;
    if (this.#dropped === LONGEST_BURST) this.timer.setForNextTurn(this.flushNow);
    this.ready.clear();
    this.ready.push(value);
  }

  protected override flush(): void {
    this.#dropped = 0;
  }
}

export function batch(input: Stage, size: number, maxWaitMs: number): Stage {
  checkLimit(input, 'batch', 'the size', size);
  checkWait(input, 'batch', maxWaitMs);
  return root(new Batch(input, size, maxWaitMs), true);
}

class Batch extends ReadAhead {
  readonly isTimed = true;
  #items: unknown[] = [];

  constructor(
    input: Stage,
    readonly size: number,
    readonly maxWaitMs: number,
  ) {
    super(input);
  }

  protected hasRoom(): boolean {
    return this.ready.size === 0 && (this.isWanted || this.#items.length > 0);
  }

  protected override accept(value: unknown): void {
    if (this.#items.push(value) >= this.size) this.flush();
    else if (!this.timer.isSet) this.flushAfter(this.maxWaitMs);
  }

  protected override flush(): void {
    this.timer.cancel();
    if (this.#items.length > 0) this.ready.push(this.#items);
    this.#items = [];
  }
}

export function debounce(input: Stage, ms: number): Stage {
  checkWait(input, 'debounce', ms);
  return root(new Debounce(input, ms), true);
}

class Debounce extends ReadAhead {
  readonly isTimed = true;
  #newest: unknown = SKIP;

  constructor(
    input: Stage,
    readonly ms: number,
  ) {
    super(input);
  }

  /** A burst that has begun is read to its end, even while the one before is waiting for the consumer. */
  protected hasRoom(): boolean {
    return this.ready.size === 0 || (this.ready.size === 1 && this.#newest !== SKIP);
  }

  protected override accept(value: unknown): void {
    this.#newest = value;
    this.flushAfter(this.ms);
  }

  protected override flush(): void {
    if (this.#newest !== SKIP) this.ready.push(this.#newest);
    this.#newest = SKIP;
  }
}
