import { Queue } from '../core/base/queue';

/** Lines up the entries that have the same key. It holds only the keys that are in use. */
export class Lanes<T> {
  readonly #waiting = new Map<unknown, Queue<T>>();

  /** Says whether `entry` may go at once. If not, a later `leave` gives it. */
  enter(key: unknown, entry: T): boolean {
    const lane = this.#waiting.get(key);
    if (lane) lane.push(entry);
    else this.#waiting.set(key, new Queue());
    return !lane;
  }

  /** Gives the entry whose turn it is now, if there is one. */
  leave(key: unknown): T | undefined {
    const lane = this.#waiting.get(key);
    if (lane?.size) return lane.shift();
    this.#waiting.delete(key);
    return undefined;
  }

  clear(): void {
    this.#waiting.clear();
  }
}
