import { checkChoice, checkLimit, checkOptions } from '../core/checks';
import { Queue } from '../core/queue';
import { finished, PENDING, type Source, type Wake } from '../core/source';
import { root, type Stage } from '../core/stage';
import { noop, thrower } from '../core/values';
import { Wait } from '../core/wait';
import type { ChannelOptions, ChannelWriter } from '../types';

export const LOSSY_OVERFLOWS = ['drop-oldest', 'drop-newest', 'error'];

export function channel(options: ChannelOptions = {}): [ChannelWriter<unknown>, Stage] {
  checkOptions(undefined, 'channel', options);
  const { capacity, overflow = 'wait' } = options;
  checkChoice(undefined, 'channel', 'overflow', overflow, ['wait', ...LOSSY_OVERFLOWS]);
  return openChannel('channel', capacity, overflow, noop);
}

/** `onEnd` runs once, when the channel stops taking items. */
export function openChannel(
  method: string,
  capacity = 65536,
  overflow: ChannelOptions['overflow'],
  onEnd: () => void,
): [ChannelWriter<unknown>, Stage] {
  checkLimit(undefined, method, 'capacity', capacity);
  /** The items beyond `capacity` belong to the `blocked` pushes, in order. */
  const items = new Queue();
  const blocked = new Queue<(isQueued: boolean) => void>();
  /** A waiting reader is answered through a promise, so that no callback of the chain runs inside `push`. */
  const answer = new Wait();
  // The item is boxed because it may be a promise itself. No box means that the channel has ended.
  let answerReader: ((answer: [unknown] | undefined) => void) | undefined;
  let ending: (() => unknown) | undefined;

  function handOver(item?: [unknown]): void {
    answerReader?.(item);
    answerReader = undefined;
  }

  function end(how: () => unknown): void {
    if (ending) return;
    ending = how;
    handOver();
    onEnd();
  }

  async function push(item: unknown): Promise<boolean> {
    if (ending) return false;
    if (answerReader) {
      handOver([item]);
      return true;
    }
    const isFull = items.size >= capacity;
    if (isFull && overflow === 'error') {
      writer.fail(new RangeError(`${method}: more than ${capacity} items are unread; raise capacity or set overflow`));
      return false;
    }
    if (isFull && overflow === 'drop-newest') return false;
    if (isFull && overflow === 'drop-oldest') items.shift();
    items.push(item);
    return items.size <= capacity || new Promise((resolve) => blocked.push(resolve));
  }

  function read(wake: Wake): unknown {
    if (answer.isActive) {
      const handed = answer.poll(wake) as [unknown] | undefined | typeof PENDING;
      if (handed) return handed === PENDING ? PENDING : handed[0];
    }
    if (blocked.size > 0) blocked.shift()(true);
    if (items.size > 0) return items.shift();
    return ending ? ending() : answer.start(new Promise((resolve) => (answerReader = resolve)), wake);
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
      items.clear();
      while (blocked.size > 0) blocked.shift()(false);
    },
  };
  return [writer, root(source, true)];
}
