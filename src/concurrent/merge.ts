import { LatestPull } from '../core/latestPull';
import { Queue } from '../core/queue';
import { finished, PENDING, SKIP, type Ending, type Source } from '../core/source';
import { root, type Stage } from '../core/stage';
import type { Stop } from '../core/stop';
import type { Waiter } from '../core/task';
import { openAll } from '../sources/open';
import { Feed } from './feed';

export function merge(input: Stage, others: unknown[]): Stage {
  return root(new Merge(openAll(input, 'merge', others)), true);
}

class Merge implements Source {
  readonly isTimed = true;
  readonly latestPull = new LatestPull();
  /** The branches that hold an item, in the order those came, which is what makes the merge fair. */
  readonly arrivals = new Queue<Branch>();
  readonly #branches: Branch[];
  #live: number;
  #ending: Ending | undefined;

  constructor(readonly inputs: Stage[]) {
    this.#branches = inputs.map((input) => new Branch(input, this));
    this.#live = inputs.length;
  }

  read(waiter: Waiter): unknown {
    const isFirst = this.latestPull.waiter === undefined;
    this.latestPull.note(waiter);
    if (isFirst) for (const branch of this.#branches) branch.fill();
    if (this.arrivals.size > 0) return this.arrivals.shift().take();
    return this.#ending ? this.#ending() : PENDING;
  }

  halt(): void {
    this.#end(finished);
    this.arrivals.clear();
  }

  noteEnd(ending: Ending, stop: Stop): void {
    if (--this.#live === 0 || stop.how === 'error') this.#end(ending);
  }

  #end(ending: Ending): void {
    this.#ending = ending;
    for (const branch of this.#branches.splice(0)) branch.ending = finished;
  }
}

/** Holds one item of one input. */
class Branch extends Feed {
  private item: unknown = SKIP;
  /** The item took a wait, so the other inputs have had their chance. */
  private hasWaited = false;

  constructor(
    input: Stage,
    readonly merge: Merge,
  ) {
    super(input, merge.latestPull);
  }

  /** The next read waits until the consumer has seen this item, since it may be the last that is wanted. */
  take(): unknown {
    const { item } = this;
    this.item = SKIP;
    if (!this.isRunning || !this.hasWaited) this.wake();
    return item;
  }

  protected override work(): void {
    this.hasWaited = this.isReading;
    super.work();
  }

  protected hasRoom(): boolean {
    return this.item === SKIP;
  }

  protected accept(value: unknown): void {
    this.item = value;
    this.merge.arrivals.push(this);
  }

  protected end(stop: Stop): void {
    this.merge.noteEnd(this.ending!, stop);
  }

  protected notify(): void {
    if (this.item === SKIP && !this.ending) return;
    this.latestPull.resume();
    if (this.item !== SKIP || this.ending || this.isDue) return;
    this.fill();
    // Giving an item at once would let an input that is always ready shut out those that need a microtask.
    if (this.item !== SKIP || this.ending) this.wake();
  }
}
