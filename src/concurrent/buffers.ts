// Operators that buffer items for a consumer that reads at a different pace.
import { Packer } from '../adapters/chunks';
import { SKIP } from '../core/base/protocol';
import type { Failure } from '../core/base/values';
import { MAP, origin, root, type Stage } from '../core/chain/stage';
import type { Stop } from '../core/chain/stop';
import { checkHost, checkLimit, checkOptions, checkWait } from '../core/kit/checks';
import { ReadAhead } from '../core/kit/readAhead';
import { lateItemHandlers } from '../core/waiting/lateItems';
import type { PrefetchOptions, WeightOptions } from '../types';
import { toDiscards, type Discards } from './discards';

export function prefetch(input: Stage, n: number, options?: PrefetchOptions<never>): Stage {
  checkLimit(input, 'prefetch', 'the count', n);
  if (options !== undefined) checkOptions(input, 'prefetch', options);
  const discards = toDiscards(input, 'prefetch', options?.onDiscard);
  const maker = input.shortcut === MAP ? input : origin(input);
  if (discards && maker) lateItemHandlers.set(maker, discards.add);
  const stage = root(new Prefetch(input, n, discards), true);
  return discards?.unbox(stage) ?? stage;
}

class Prefetch extends ReadAhead {
  constructor(
    input: Stage,
    readonly limit: number,
    readonly discards: Discards | undefined,
  ) {
    super(input);
  }

  hasRoom(): boolean {
    return this.ready.size < this.limit;
  }

  override accept(value: unknown): void {
    this.ready.push(this.discards ? this.discards.hold(value) : value);
  }

  override halt(stop: Stop): unknown {
    this.discards?.close();
    return super.halt(stop);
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

  hasRoom(): boolean {
    return this.#dropped < LONGEST_BURST;
  }

  override accept(value: unknown): void {
    this.#dropped = this.ready.size > 0 ? this.#dropped + 1 : 0;
    if (this.#dropped === LONGEST_BURST) this.timer.setForNextTurn(() => this.later(() => this.#resume()));
    this.ready.clear();
    this.ready.push(value);
  }

  #resume(): void {
    this.#dropped = 0;
    this.proceed();
  }
}

/** Gathers items, and moves them to `ready` when a timer fires or the input ends. */
abstract class Gatherer extends ReadAhead {
  readonly isTimed = true;

  protected abstract flush(): void;

  protected flushAfter(ms: number): void {
    this.after(ms, () => {
      this.flush();
      this.proceed();
    });
  }

  override end(failure?: Failure): void {
    this.timer.cancel();
    this.flush();
    super.end(failure);
  }
}

export function batch(input: Stage, size: number, maxWaitMs: number, options?: WeightOptions<never, unknown>): Stage {
  checkLimit(input, 'batch', 'the size', size);
  checkWait(input, 'batch', maxWaitMs);
  return root(new Batch(new Packer(input, 'batch', size, options), maxWaitMs), true);
}

class Batch extends Gatherer {
  constructor(
    readonly packer: Packer,
    readonly maxWaitMs: number,
  ) {
    super(packer.input);
  }

  hasRoom(): boolean {
    return this.ready.size === 0 && (this.isConsumerWaiting || this.packer.items.length > 0);
  }

  override accept(value: unknown): void {
    this.packer.add(value)?.forEach((full) => this.ready.push(full));
    const { length } = this.packer.items;
    if (length === 0) this.timer.cancel();
    if (length === 1) this.flushAfter(this.maxWaitMs);
  }

  protected flush(): void {
    for (const rest of this.packer.flush()) this.ready.push(rest);
  }
}

export function debounce(input: Stage, ms: number): Stage {
  checkWait(input, 'debounce', ms);
  return root(new Debounce(input, ms), true);
}

class Debounce extends Gatherer {
  #newest: unknown = SKIP;

  constructor(
    input: Stage,
    readonly ms: number,
  ) {
    super(input);
  }

  /** A burst that has begun is read to its end, even while the previous burst's item waits for the consumer. */
  hasRoom(): boolean {
    return this.ready.size === 0 || (this.ready.size === 1 && this.#newest !== SKIP);
  }

  override accept(value: unknown): void {
    this.#newest = value;
    this.flushAfter(this.ms);
  }

  protected flush(): void {
    if (this.#newest !== SKIP) this.ready.push(this.#newest);
    this.#newest = SKIP;
  }
}
