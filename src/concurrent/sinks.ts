import { finished, type Ending } from '../core/source';
import { isObject, noop, thrower } from '../core/values';

/** The writing side of a stream. */
export interface Sink {
  /** It calls this whenever one of its answers may have changed. */
  onChange(): unknown;
  /** Set once it takes no more items. */
  ending(): Ending | undefined;
  /** How many writes wait for the stream to have room. */
  backlog(): number;
  /** Whether it has taken in all that was written. */
  isIdle(): boolean;
  write(item: unknown): void;
  end(): void;
  /** Runs before the output is closed, which the far side could take for an end. */
  halt(failure: { error: unknown } | undefined): void;
  /** Runs after the output is closed. */
  release(reason: unknown): void;
}

export interface NodeDuplex extends AsyncIterable<unknown> {
  write(item: unknown): boolean;
  end(): unknown;
  on(event: string, listener: (error: unknown) => void): unknown;
  iterator?(options: { destroyOnReturn: boolean }): AsyncIterator<unknown>;
  destroy?(error: unknown): unknown;
  resetAndDestroy?(): unknown;
  destroyed?: boolean;
  writableLength?: number;
  writableEnded?: boolean;
}

export function nodeSink(stream: NodeDuplex): Sink {
  let backlog = 0;
  let isEndedByUs = false;
  let ending: Ending | undefined;

  function settle(how: Ending): void {
    ending ??= how;
    sink.onChange();
  }

  const onClose = (): void => settle(stream.writableEnded ? finished : thrower(cutShort()));
  stream.on('close', onClose);
  stream.on('finish', () => settle(finished));
  stream.on('error', (error) => settle(thrower(error)));
  stream.on('drain', () => {
    backlog = 0;
    sink.onChange();
  });

  const sink: Sink = {
    onChange: noop,
    // A stream that ends itself, as a parser does at its limit, may never get to 'finish'.
    ending: () => ending ?? (stream.writableEnded && !isEndedByUs ? finished : undefined),
    backlog: () => backlog,
    isIdle: () => !stream.writableLength,
    write(item) {
      // Counted first, since some streams drain before `write` returns.
      backlog++;
      if (stream.write(item)) backlog = 0;
    },
    end() {
      isEndedByUs = true;
      stream.end();
    },
    halt(failure) {
      if (this.ending() === finished) return;
      if (failure) reset(stream);
      // Without an error, HTTP/2 would tell its peer that the body is whole.
      stream.destroy?.(failure || 'rstCode' in stream ? failure?.error || cutShort() : undefined);
    },
    release: noop,
  };
  if (stream.destroyed) onClose();
  return sink;
}

/** A socket that is only destroyed shows its peer an ordinary end. */
function reset(stream: NodeDuplex): void {
  try {
    if (!stream.destroyed) stream.resetAndDestroy?.();
  } catch {
    // Only plain TCP can be reset.
  }
}

function cutShort(): Error {
  return Object.assign(new Error('through: the stream was closed before all was written'), {
    code: 'ERR_STREAM_PREMATURE_CLOSE',
  });
}

/** A transform's `terminate()` ends the writing side with an error, which only its wording tells from a failure. */
function isTermination(error: unknown): boolean {
  return isObject(error) && /stream (has been )?terminated|terminating the stream/i.test(String(error.message));
}

/** Counts every write as backlog, since a stream's own queue may be counted in items and be very long. */
export function webSink(stream: WritableStream): Sink {
  const writer = stream.getWriter();
  let backlog = 0;
  let ending: Ending | undefined;

  function onWritten(): void {
    backlog--;
    sink.onChange();
  }

  void writer.closed
    .then(
      () => (ending = finished),
      (error) => (ending = isTermination(error) ? finished : thrower(error)),
    )
    .then(() => sink.onChange());

  // Whatever fails here rejects `closed` too.
  const sink: Sink = {
    onChange: noop,
    ending: () => ending,
    backlog: () => backlog,
    isIdle: () => backlog === 0,
    write(item) {
      backlog++;
      writer.write(item).then(onWritten, onWritten);
    },
    end: () => void writer.close().catch(noop),
    halt(failure) {
      if (failure) writer.abort(failure.error).catch(noop);
    },
    release(reason) {
      // An abort that came before the output was cancelled would come back as an error from cancelling.
      writer.abort(reason).catch(noop);
      writer.releaseLock();
    },
  };
  return sink;
}
