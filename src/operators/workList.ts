import { aiter, type AsyncSource, type HAsyncIterator } from 'hiterator';
import { noop } from '../core/base/values';
import type { Awaitable } from '../types/basic';

/** A source pauses after this many items until they are taken up, so that an endless one cannot fill the memory. */
const READ_AHEAD = 256;

/** Follows a paused source's items in the queue. */
class Pause {
  constructor(readonly resume: () => void) {}
}

/** The work that `expand` has still to do. */
export type WorkList<T> = {
  /** The new items of the input and of the added sources. It ends when all are finished, and fails if a source does. */
  readonly items: HAsyncIterator<T>;
  /** False once `items` has stopped. */
  readonly isOpen: boolean;
  /** Takes over a source, to read it beside the others. It resolves without waiting for any of the source's items. */
  add(source: AsyncSource<T>): Promise<unknown>;
  /** To be called once for each of `items`, after its source of children has been added. */
  finishOne(): void;
};

export function workList<T>(input: AsyncSource<T>, isNew: (item: T) => Awaitable<boolean>): WorkList<T> {
  const [queue, queued] = aiter.channel<T | Pause>({ capacity: Infinity });
  const [sources, added] = aiter.channel<HAsyncIterator<T>>({
    capacity: Infinity,
    onDiscard: (source) => source.return(),
  });
  // The admitted items that are not finished, and the sources that have not ended. The input is the first source.
  let unfinished = 1;

  function finishOne(): void {
    if (--unfinished > 0) return;
    queue.close();
    sources.close();
  }

  const admit = (source: HAsyncIterator<T>): HAsyncIterator<T> =>
    source
      .filter(isNew)
      .tap(() => unfinished++)
      .finally(finishOne);

  function enqueue(item: T, index: number): Awaitable<never[]> {
    void queue.push(item);
    if ((index + 1) % READ_AHEAD !== 0) return [];
    return new Promise((resolve) => void queue.push(new Pause(() => resolve([]))));
  }

  const waiting = queued.filter((entry): entry is T => {
    if (!(entry instanceof Pause)) return true;
    entry.resume();
    return false;
  });
  // This chain has no items, so a source's error does not wait behind the queued work.
  const reading = added.flatMap((source) => admit(source).flatMap(enqueue), { concurrency: Infinity, ordered: false });

  return {
    items: admit(aiter(input)).merge(waiting, reading),
    get isOpen() {
      return sources.isOpen;
    },
    add(source) {
      const chain = aiter(source);
      unfinished++;
      // A refusal means that the work has stopped already, for a reason that an error of closing must not replace.
      return sources.push(chain).then<unknown>((isQueued) => isQueued || chain.return().catch(noop));
    },
    finishOne,
  };
}
