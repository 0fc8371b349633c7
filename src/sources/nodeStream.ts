import { noop, thrower, type Failure } from '../core/base/values';
import type { StreamReader } from './asyncIterator';

/** Node's own streams, and their kin: readable-stream, streamx and minipass. */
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
 * Reads through the stream's own iterator, as `for await` does. But a loop starts at once and leaves only between
 * reads, so this also looks after the stream until its turn comes, and closes it at any moment.
 */
export function nodeStreamReader(stream: NodeStream, outlivesOutput = false): StreamReader {
  // The usual iterator destroys a duplex's writing side too when the output ends.
  const iterator = (outlivesOutput && stream.iterator?.({ destroyOnReturn: false })) || stream[Symbol.asyncIterator]();
  /** The iterator of minipass listens only during a read. The others listen from the first read on. */
  const isMinipass = 'emittedEnd' in stream;
  let hasStarted = false;
  let isClosing = false;
  /** Throws an error that the iterator did not hear. */
  let fail: Failure | undefined;

  /** Avoids `pause()` where it can: after that, an HTTP/2 request gives its iterator nothing. */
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

  /** Gives what the stream holds, and then the failure. */
  async function readOrFail(): Promise<IteratorResult<unknown>> {
    if (stream.destroyed && !stream.emittedEnd) fail ??= thrower(new Error('stream destroyed'));
    if (!fail || (!stream.destroyed && (stream.readableLength ?? stream.bufferLength))) {
      const result = await read().catch((error) => void (fail ??= thrower(error)));
      if (result && !(result.done && fail)) return result;
    }
    close();
    return fail!();
  }

  // The listener stays for good, since an error that nobody hears crashes the process.
  stream.on('error', (error) => {
    if (isMinipass || !hasStarted) fail ??= thrower(error);
  });
  // To an iterator that starts later, an HTTP/2 body that was cut short looks whole. HTTP/1 emits an error of its own.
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

/** No public property tells this. */
function willEmitClose({ destroyed, _readableState: state }: NodeStream): boolean {
  return state?.emitClose !== false && !(state?.closeEmitted ?? destroyed);
}

/** As Node words it. */
export function prematureClose(): Error {
  return Object.assign(new Error('Premature close'), { code: 'ERR_STREAM_PREMATURE_CLOSE' });
}

/** Shows the far end what a `break` shows it. */
function destroy(stream: NodeStream): void {
  if (stream.destroyed) return;
  // A server's request would take its connection with it, and the response could not be sent.
  if (stream.httpVersionMajor === 1 && stream.method) stream.socket = null;
  // A bare HTTP/2 stream would tell its peer that all went well.
  if ('rstCode' in stream) stream.close?.(HTTP2_CANCEL);
  stream.destroy();
}
