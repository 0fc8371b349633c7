import { isObject, noop, thrower, type Failure } from '../core/base/values';
import { errorOf } from '../core/chain/stop';
import { prematureClose } from '../sources/nodeStream';

/** The writing side of a stream. */
export interface Sink {
  /** The sink calls this whenever its state may have changed. */
  onChange(): void;
  /** Set once the sink accepts no more items. */
  outcome: { failure?: Failure } | undefined;
  /** How many writes wait for the stream to have room. */
  backlog: number;
  /** Whether the stream has processed everything that was written. */
  isIdle(): boolean;
  write(item: unknown): void;
  end(): void;
  /** Runs before the output is closed, since the peer could mistake that closing for a normal end. */
  halt(failure: Failure | undefined): void;
  /** Runs after the output is closed. */
  release?(reason: unknown): void;
}

export interface NodeDuplex extends AsyncIterable<unknown> {
  write(item: unknown): boolean;
  end(): unknown;
  on(event: string, listener: (error: unknown) => void): unknown;
  destroy?(error: unknown): unknown;
  resetAndDestroy?(): unknown;
  destroyed?: boolean;
  writableLength?: number;
  writableEnded?: boolean;
  _write?(): void;
}

function settle(sink: Sink, failure?: Failure): void {
  sink.outcome ??= { failure };
  sink.onChange();
}

export function nodeSink(stream: NodeDuplex): Sink {
  let isEndedByUs = false;
  const sink: Sink = {
    onChange: noop,
    outcome: undefined,
    backlog: 0,
    isIdle: () => !stream.writableLength,
    write(item) {
      if (stream.writableEnded) return settle(sink);
      // Counted first, since some streams drain before `write` returns.
      sink.backlog++;
      if (stream.write(item)) sink.backlog = 0;
    },
    end() {
      if (stream.writableEnded) return settle(sink);
      isEndedByUs = true;
      stream.end();
    },
    halt(failure) {
      if (sink.outcome && !sink.outcome.failure) return;
      if (failure) reset(stream);
      // Without an error, HTTP/2 would tell its peer that the body is complete.
      stream.destroy?.(failure || 'rstCode' in stream ? errorOf(failure?.thrown) || prematureClose() : undefined);
    },
  };
  const onClose = (): void => settle(sink, stream.writableEnded ? undefined : thrower(prematureClose()));
  stream.on('close', onClose);
  stream.on('finish', () => settle(sink));
  stream.on('end', () => {
    // Do not wait for 'finish' if the stream ends itself, as a parser does at its limit, or if its generator returned.
    if (!isGenerator(stream) && (!stream.writableEnded || isEndedByUs)) return;
    settle(sink);
    if (!stream.writableEnded) stream.destroy?.(undefined);
  });
  stream.on('error', (error) => settle(sink, thrower(error)));
  stream.on('drain', () => {
    sink.backlog = 0;
    sink.onChange();
  });
  if (stream.destroyed) onClose();
  return sink;
}

/**
 * Whether `Duplex.from` made the stream from a function. No public property distinguishes that from a half-open pair of
 * streams, which has the same class and still accepts writes after its output has ended.
 */
function isGenerator(stream: NodeDuplex): boolean {
  return stream.constructor.name === 'Duplexify' && stream._write?.name === 'write';
}

/** Resets a socket, since its peer would see `destroy()` alone as a normal end. */
function reset(stream: NodeDuplex): void {
  try {
    if (!stream.destroyed) stream.resetAndDestroy?.();
  } catch {
    // Only plain TCP can be reset.
  }
}

/**
 * A transform's `terminate()` ends the writing side with a `TypeError`, and only the message distinguishes that from a
 * failure. Each engine has its own message, so this produces a sample. The literal is web-streams-polyfill's message.
 */
async function isTermination(error: unknown): Promise<boolean> {
  if (!isObject(error) || error.name !== 'TypeError') return false;
  try {
    await new TransformStream({ start: (output) => output.terminate() }).writable.getWriter().closed;
  } catch (sample) {
    if (error.message === (sample as Error).message) return true;
  }
  return error.message === 'TransformStream terminated';
}

/** Counts every write as backlog, since a stream's own queue may be counted in items and be very long. */
export function webSink(stream: WritableStream): Sink {
  const writer = stream.getWriter();
  // Any failure here also rejects `closed`, which reports it.
  const sink: Sink = {
    onChange: noop,
    outcome: undefined,
    backlog: 0,
    isIdle: () => sink.backlog === 0,
    write(item) {
      sink.backlog++;
      // After a failed write there is no room until the outcome is known.
      writer.write(item).then(onWritten, () => closed.then(onWritten));
    },
    end: () => void writer.close().catch(noop),
    halt: (failure) => failure && writer.abort(errorOf(failure.thrown)).catch(noop),
    release(reason) {
      // An abort that came before the output was cancelled would come back as an error from cancelling.
      writer.abort(reason).catch(noop);
      writer.releaseLock();
    },
  };

  function onWritten(): void {
    sink.backlog--;
    sink.onChange();
  }

  const closed = writer.closed.then(
    () => settle(sink),
    async (error) => settle(sink, (await isTermination(error)) ? undefined : thrower(error)),
  );
  return sink;
}
