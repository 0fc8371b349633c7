import { noop, thrower, type Failure } from '../core/base/values';
import type { StreamReader } from './asyncIterator';

/** Node's own streams, and similar ones: readable-stream, streamx and minipass. */
export interface NodeStream extends AsyncIterable<unknown> {
  on(event: string, listener: (error: unknown) => void): unknown;
  off(event: string, listener: () => void): unknown;
  iterator?(options: { destroyOnReturn: boolean }): AsyncIterator<unknown>;
  pause(): unknown;
  destroy(): unknown;
  destroyed?: boolean;
  _readableState?: { emitClose?: boolean; closeEmitted?: boolean };
  readableFlowing?: boolean | null;
  readableLength?: number;
  // minipass
  bufferLength?: number;
  emittedEnd?: boolean;
  // HTTP
  httpVersionMajor?: number;
  method?: string | null;
  socket?: unknown;
  rstCode?: number;
  close?(code: number): unknown;
}

const HTTP2_CANCEL = 8;

/**
 * Reads through the stream's own iterator, as `for await` does. Unlike a loop, a chain may start late and stop during a
 * read. So this also holds the stream's data and errors until the first read, and can close it at any moment.
 */
export function nodeStreamReader(stream: NodeStream, outlivesOutput = false): StreamReader {
  // The usual iterator destroys a duplex's writing side too when the output ends.
  const iterator = (outlivesOutput && stream.iterator?.({ destroyOnReturn: false })) || stream[Symbol.asyncIterator]();
  /** The iterator of minipass listens only during a read. The others listen from the first read on. */
  const isMinipass = 'emittedEnd' in stream;
  let hasStarted = false;
  let isClosing = false;
  /** Throws an error that the iterator missed. */
  let fail: Failure | undefined;

  /** Avoids `pause()` where it can: after that call, the iterator of an HTTP/2 request yields nothing. */
  function hold(): void {
    if (!('readableFlowing' in stream && Reflect.set(stream, 'readableFlowing', false))) stream.pause();
  }

  function read(): Promise<IteratorResult<unknown>> {
    if (!hasStarted) stream.off('resume', hold);
    hasStarted = true;
    return iterator.next();
  }

  function close(): void {
    if (isClosing) return;
    isClosing = true;
    stream.off('resume', hold);
    destroy(stream);
    Promise.resolve(iterator.return?.()).catch(noop);
  }

  /** Returns the stream's buffered chunks, and then throws the failure. */
  async function readOrFail(): Promise<IteratorResult<unknown>> {
    if (stream.destroyed && !stream.emittedEnd) fail ??= thrower(new Error('stream destroyed'));
    if (!fail || (!stream.destroyed && (stream.readableLength ?? stream.bufferLength))) {
      const result = await read().catch((error) => void (fail ??= thrower(error)));
      if (result && !(result.done && fail)) return result;
    }
    close();
    return fail!();
  }

  // The listener is never removed, since an 'error' event with no listener crashes the process.
  stream.on('error', (error) => {
    if (isMinipass || !hasStarted) fail ??= thrower(error);
  });
  // To an iterator that starts later, a truncated HTTP/2 body looks complete. HTTP/1 emits an error of its own.
  stream.on('aborted', () => {
    if (!hasStarted && stream.httpVersionMajor !== 1) fail ??= thrower(prematureClose());
  });
  // Flowing data would be lost. Node itself resumes the unread output of a child process that exits.
  stream.on('resume', hold);
  hold();

  const closed = new Promise((resolve) =>
    isMinipass || !willEmitClose(stream) ? resolve(0) : stream.on('close', resolve),
  );
  return { next: () => (fail || isMinipass ? readOrFail() : read()), return: close, closed };
}

/** Reads private state, since no public property has this information. */
function willEmitClose({ destroyed, _readableState: state }: NodeStream): boolean {
  return state?.emitClose !== false && !(state?.closeEmitted ?? destroyed);
}

/** The same message and code as Node's own error. */
export function prematureClose(): Error {
  return Object.assign(new Error('Premature close'), { code: 'ERR_STREAM_PREMATURE_CLOSE' });
}

/** Destroys the stream so that its peer sees the same as after a `break` from `for await`. */
function destroy(stream: NodeStream): void {
  if (stream.destroyed) return;
  // Destroying a server's request would destroy its connection too, and the response could not be sent.
  if (stream.httpVersionMajor === 1 && stream.method) stream.socket = null;
  // With `destroy()` alone, a bare HTTP/2 stream would report success to its peer.
  if ('rstCode' in stream) stream.close?.(HTTP2_CANCEL);
  stream.destroy();
}
