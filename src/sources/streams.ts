import { hasMethod, noop } from '../core/values';
import type { AnyIterator } from './iterator';

interface NodeStream extends AsyncIterable<unknown> {
  on(event: string, listener: () => void): unknown;
  off(event: string, listener: () => void): unknown;
  pause(): unknown;
  destroy(): unknown;
}

/** How to read a source that is open already and that its own iterator does not close properly, if `value` is one. */
export function streamOpener(value: unknown): (() => AnyIterator) | undefined {
  if (isWebStream(value)) return () => webStreamIterator(value);
  return isNodeStream(value) ? () => nodeStreamIterator(value) : undefined;
}

function isNodeStream(value: unknown): value is NodeStream {
  return [Symbol.asyncIterator, 'on', 'off', 'pause', 'destroy'].every((name) => hasMethod(value, name));
}

export function isWebStream(value: unknown): value is ReadableStream {
  return hasMethod(value, 'getReader');
}

/** A Node stream's own iterator ignores `return()` before its first read, and queues it behind a pending one. */
function nodeStreamIterator(stream: NodeStream): AnyIterator {
  const iterator = stream[Symbol.asyncIterator]();
  const pause = (): unknown => stream.pause();
  // Until the first read, an error would crash the process and flowing data would be lost.
  // Node itself resumes the unread output of a child process that exits.
  stream.on('error', noop);
  stream.on('resume', pause);
  pause();
  return {
    next() {
      stream.off('resume', pause);
      return iterator.next();
    },
    return() {
      stream.off('resume', pause);
      stream.destroy();
      iterator.return?.().catch(noop);
    },
  };
}

/** Uses a reader, which every engine has and which can cancel a read in flight. */
function webStreamIterator(stream: ReadableStream): AnyIterator {
  const reader = stream.getReader();
  const unlock = (): void => reader.releaseLock();
  return {
    async next() {
      let result: ReadableStreamReadResult<unknown> | undefined;
      try {
        return (result = await reader.read());
      } finally {
        if (result?.done !== false) unlock();
      }
    },
    return() {
      // Cancelling a stream that has failed unread rejects with that failure, which an early exit should not hear.
      let hasFailed = false;
      reader.closed.catch(() => (hasFailed = true));
      return reader.cancel().then(unlock, (error) => {
        unlock();
        if (!hasFailed) throw error;
      });
    },
  };
}
