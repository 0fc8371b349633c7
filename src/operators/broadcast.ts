// One run of a shared source. Each reader has a backlog. A reader that finds its backlog empty pulls the source for all
// of them, so the source runs on demand and in that reader's async context.
import { aiter, type HAsyncIterator } from 'hiterator';
import { Queue } from '../core/base/queue';
import { thrower } from '../core/base/values';
import type { Signal } from '../types/basic';
import type { ShareOptions } from './share';

interface Reader<T> {
  /** The items from before it joined that it has yet to get, the earliest last. */
  replayed: T[];
  backlog: Queue<T>;
  /** A view of the source that the reader can close to give up its pull. */
  view: HAsyncIterator<T>;
  /** Set once no more items will be added. It returns the end or throws the error. */
  ending?: () => IteratorResult<T>;
  isPulling: boolean;
}

const finished = (): IteratorReturnResult<undefined> => ({ value: undefined, done: true });

export class Broadcast<T> {
  /** The source has ended, failed or been closed. */
  isOver = false;
  readonly #settings: Required<ShareOptions>;
  readonly #source: HAsyncIterator<T>;
  /** Reading this sends an item of the source to every reader. */
  readonly #sending: HAsyncIterator<T>;
  /** Closing this waits for the clean-up behind a read in flight. */
  readonly #cleanUp: HAsyncIterator<T>;
  readonly #readers = new Set<Reader<T>>();
  /** The readers that hold back the source, with `overflow: 'wait'`. */
  readonly #full = new Set<Reader<T>>();
  /** The readers that are waiting for a change, each with the function that wakes it. */
  readonly #asleep = new Map<Reader<T>, () => void>();
  /** The latest `replay` items, by their index in the source. */
  readonly #recent = new Map<number, T>();
  #isReading = false;

  constructor(source: HAsyncIterator<T>, settings: Required<ShareOptions>) {
    this.#settings = settings;
    this.#source = source;
    // This lets the event loop run even if the source is always ready, so that a reader's timeout or signal is heard.
    this.#sending = source.timeout(Infinity).tap((item, index) => this.#send(item, index));
    this.#cleanUp = this.#sending.awaitClose();
  }

  /** Adds a reader, and returns its chain. */
  join(): HAsyncIterator<T> {
    const replayed = [...this.#recent.values()].reverse();
    const reader: Reader<T> = { replayed, backlog: new Queue(), view: this.#sending.byRef(), isPulling: false };
    this.#readers.add(reader);
    // The signal of `defer` tells why the chain was closed. `finally` covers a reader that leaves before its first pull.
    const open = (signal: Signal): AsyncIterator<T> => ({
      next: () => this.#next(reader),
      return: () => this.#leave(reader, signal.reason),
    });
    return aiter.defer(open).finally(() => this.#leave(reader));
  }

  async #next(reader: Reader<T>): Promise<IteratorResult<T>> {
    const { replayed, backlog } = reader;
    if (replayed.length > 0) return { value: replayed.pop() as T, done: false };
    while (backlog.size === 0) {
      if (reader.ending) return reader.ending();
      if (this.#isReading || this.#full.size > 0) await new Promise<void>((wake) => this.#asleep.set(reader, wake));
      else await this.#pull(reader);
    }
    if (this.#full.delete(reader) && this.#full.size === 0) this.#wakeAll();
    return { value: backlog.shift(), done: false };
  }

  async #pull(reader: Reader<T>): Promise<void> {
    this.#isReading = reader.isPulling = true;
    // Even a source that answers at once must not get ahead of readers that join in the same tick.
    await undefined;
    try {
      const { done } = await reader.view.next();
      // The view also ends when its reader leaves. Another reader then takes over the read.
      if (done && !reader.ending) this.#end(finished);
    } catch (error) {
      this.#end(thrower(error));
    }
    this.#isReading = reader.isPulling = false;
    this.#wakeAll();
  }

  #send(item: T, index: number): void {
    const { replay, capacity, overflow } = this.#settings;
    if (replay > 0) this.#recent.set(index, item).delete(index - replay);
    for (const reader of this.#readers) {
      const { backlog } = reader;
      if (backlog.size === capacity && overflow === 'drop-oldest') backlog.shift();
      if (backlog.size < capacity) backlog.push(item);
      else if (overflow === 'error') this.#expel(reader);
      if (backlog.size === capacity && overflow === 'wait') this.#full.add(reader);
    }
  }

  /** A stalled reader may never pull again, so it stops counting as a reader now. */
  #expel(reader: Reader<T>): void {
    const message = `share: a reader is more than ${this.#settings.capacity} items behind; raise capacity or set overflow`;
    reader.ending = thrower(new RangeError(message));
    this.#readers.delete(reader);
  }

  async #leave(reader: Reader<T>, reason?: unknown): Promise<IteratorResult<T>> {
    reader.ending = finished;
    reader.replayed.length = 0;
    reader.backlog.clear();
    this.#asleep.get(reader)?.();
    this.#asleep.delete(reader);
    if (this.#full.delete(reader) && this.#full.size === 0) this.#wakeAll();
    void reader.view.return();

    if (this.#readers.delete(reader) && this.#readers.size === 0) {
      this.#end(finished);
      // During a read, only a reader with `awaitClose` waits for this method, and it wants all the clean-up done.
      const rest = reader.isPulling ? this.#cleanUp : this.#sending;
      await this.#source.return(reason).finally(() => rest.return());
    }
    return finished();
  }

  #end(ending: () => IteratorResult<T>): void {
    this.isOver = true;
    for (const reader of this.#readers) reader.ending = ending;
    this.#readers.clear();
    this.#recent.clear();
  }

  #wakeAll(): void {
    for (const wake of this.#asleep.values()) wake();
    this.#asleep.clear();
  }
}
