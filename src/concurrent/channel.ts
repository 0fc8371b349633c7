import { finished, PENDING, SKIP, type Ending } from '../core/base/protocol';
import { Queue } from '../core/base/queue';
import { noop, thrower } from '../core/base/values';
import type { Source } from '../core/chain/source';
import { root, type Stage } from '../core/chain/stage';
import { checkChoice, checkLimit, checkOptions } from '../core/kit/checks';
import type { Waiter } from '../core/waiting/task';
import type { ChannelOptions, ChannelWriter } from '../types';
import { toDiscards } from './discards';

export const LOSSY_OVERFLOWS = ['drop-oldest', 'drop-newest', 'error'];

export function channel(options: ChannelOptions = {}): [ChannelWriter<unknown>, Stage] {
  checkOptions(undefined, 'channel', options);
  const { capacity, overflow = 'wait', onDiscard } = options;
  checkChoice(undefined, 'channel', 'overflow', overflow, ['wait', ...LOSSY_OVERFLOWS]);
  const discards = toDiscards(undefined, 'channel', onDiscard);
  const [writer, stage] = openChannel('channel', capacity, overflow, noop, discards?.add);
  return [writer, discards?.follow(stage) ?? stage];
}

/** `onEnd` runs once, when the channel stops accepting items. `discard` gets each queued item that is never read. */
export function openChannel(
  method: string,
  capacity = 65536,
  overflow: ChannelOptions['overflow'],
  onEnd: () => void,
  discard: (item: unknown) => void = noop,
): [ChannelWriter<unknown>, Stage] {
  checkLimit(undefined, method, 'capacity', capacity);
  /** The items beyond `capacity` belong to the `blocked` pushes, in order. */
  const items = new Queue();
  const blocked = new Queue<(isQueued: boolean) => void>();
  /**
   * The reader that found the queue empty. `push` only wakes it, so that no callback of the chain runs inside `push`.
   */
  let idleReader: Waiter | undefined;
  /** The item that the idle reader was woken for. It no longer counts as queued. */
  let handed: unknown = SKIP;
  let ending: Ending | undefined;

  function wakeReader(): void {
    idleReader?.wake();
    idleReader = undefined;
  }

  function end(how: Ending): void {
    if (ending) return;
    ending = how;
    wakeReader();
    onEnd();
  }

  async function push(item: unknown): Promise<boolean> {
    if (ending) return false;
    if (idleReader) {
      handed = item;
      wakeReader();
      return true;
    }
    if (items.size >= capacity && overflow !== 'wait') {
      if (overflow === 'error') {
        writer.fail(
          new RangeError(`${method}: more than ${capacity} items are unread; raise capacity or set overflow`),
        );
      }
      if (overflow !== 'drop-oldest') return false;
      discard(items.shift());
    }
    items.push(item);
    return items.size <= capacity || new Promise((resolve) => blocked.push(resolve));
  }

  function read(waiter: Waiter): unknown {
    const item = handed;
    handed = SKIP;
    if (item !== SKIP) return item;
    if (blocked.size > 0) blocked.shift()(true);
    if (items.size > 0) return items.shift();
    if (ending) return ending();
    idleReader = waiter;
    return PENDING;
  }

  const writer: ChannelWriter<unknown> = {
    push,
    close: () => end(finished),
    fail: (error) => end(thrower(error)),
    get isOpen() {
      return !ending;
    },
  };
  const source: Source = {
    read,
    release() {
      writer.close();
      if (handed !== SKIP) discard(handed);
      while (items.size > blocked.size) discard(items.shift());
      items.clear();
      while (blocked.size > 0) blocked.shift()(false);
    },
  };
  return [writer, root(source, true)];
}
