import { KeyTable } from '../collections/keyTable';
import { Queue } from '../core/base/queue';

/** Lets `perKey` entries of each key run at once, and queues the rest. It holds only the keys that are in use. */
export class Lanes<T> extends KeyTable {
  readonly #lanes = new Map<unknown, { running: number; waiting: Queue<T> }>();

  constructor(readonly perKey: number) {
    super();
  }

  /** Returns whether `entry` may run now. If not, a later `leave` returns it. */
  enter(id: unknown, entry: T): boolean {
    let lane = this.#lanes.get(id);
    if (!lane) this.#lanes.set(id, (lane = { running: 0, waiting: new Queue() }));
    const isFree = lane.running < this.perKey;
    if (isFree) lane.running++;
    else lane.waiting.push(entry);
    return isFree;
  }

  /** Returns the entry whose turn it is now, if there is one. */
  leave(id: unknown): T | undefined {
    const lane = this.#lanes.get(id);
    if (lane?.waiting.size) return lane.waiting.shift();
    if (lane && --lane.running === 0) {
      this.#lanes.delete(id);
      this.forget(id);
    }
    return undefined;
  }

  clear(): void {
    this.#lanes.clear();
  }
}
