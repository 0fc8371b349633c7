import { hasMethod, hasMethods, noop } from '../core/base/values';
import type { StreamReader } from './asyncIterator';
import { nodeStreamReader, type NodeStream } from './nodeStream';

interface Directory extends AsyncIterable<unknown> {
  close(): Promise<void>;
}

/**
 * If `value` is already open and its own iterator does not close it properly, returns a function that makes a reader.
 */
export function streamOpener(value: unknown, outlivesOutput?: boolean): (() => StreamReader) | undefined {
  if (isWebStream(value)) return () => webStreamReader(value);
  if (hasMethods(value, [Symbol.asyncIterator, 'on', 'off', 'pause', 'destroy']))
    return () => nodeStreamReader(value as NodeStream, outlivesOutput);
  const isDirectory = hasMethods(value, [Symbol.asyncIterator, 'readSync', 'closeSync', 'close']);
  return isDirectory ? () => directoryReader(value as Directory) : undefined;
}

export function isWebStream(value: unknown): value is ReadableStream {
  return hasMethod(value, 'getReader');
}

/** The iterator of an `fs.Dir` closes it only once it has started. */
function directoryReader(directory: Directory): StreamReader {
  let iterator: AsyncIterator<unknown> | undefined;
  return {
    next: () => (iterator ??= directory[Symbol.asyncIterator]()).next(),
    // Closing fails if the owner has closed it already.
    return: () => (iterator ? iterator.return?.() : Promise.resolve(directory.close()).catch(noop)),
  };
}

/** Uses a reader, which every engine has and which can cancel a read in flight. */
function webStreamReader(stream: ReadableStream): StreamReader {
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
    return(reason) {
      // Cancelling a stream that failed before it was read rejects with that failure, which an early exit should
      // ignore. It should also ignore its own reason, which comes back from a transform that was aborted too.
      let hasFailed = false;
      reader.closed.catch(() => (hasFailed = true));
      return reader.cancel(reason).then(unlock, (error) => {
        unlock();
        if (!hasFailed && error !== reason) throw error;
      });
    },
  };
}
