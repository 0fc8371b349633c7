import { isObject, noop, thrower, type Failure } from '../core/base/values';
import { errorOf } from '../core/chain/stop';
import { prematureClose } from '../sources/nodeStream';

/** The writing side of a stream. */
export interface Sink {
  /** It calls this whenever its state may have changed. */
  onChange(): void;
  /** Set once it takes no more items. */
  outcome: { failure?: Failure } | undefined;
  /** How many writes wait for the stream to have room. */
  backlog: number;
  /** Whether it has taken in all that was written. */
  isIdle(): boolean;
  write(item: unknown): void;
  end(): void;
  /** Runs before the output is closed, which the far side could take for an end. */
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
      // Without an error, HTTP/2 would tell its peer that the body is whole.
      stream.destroy?.(failure || 'rstCode' in stream ? errorOf(failure?.thrown) || prematureClose() : undefined);
    },
  };
  const onClose = (): void => settle(sink, stream.writableEnded ? undefined : thrower(prematureClose()));
  stream.on('close', onClose);
  stream.on('finish', () => settle(sink));
  // A stream that ends itself, as a parser does at its limit, may never get to 'finish'.
  stream.on('end', () => stream.writableEnded && !isEndedByUs && settle(sink));
  stream.on('error', (error) => settle(sink, thrower(error)));
  stream.on('drain', () => {
    sink.backlog = 0;
    sink.onChange();
  });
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

/** A transform's `terminate()` ends the writing side with an error, which only its wording tells from a failure. */
function isTermination(error: unknown): boolean {
  return isObject(error) && /stream (has been )?terminated|terminating the stream/i.test(String(error.message));
}

/** Counts every write as backlog, since a stream's own queue may be counted in items and be very long. */
export function webSink(stream: WritableStream): Sink {
  const writer = stream.getWriter();
  // Whatever fails here rejects `closed` too.
  const sink: Sink = {
    onChange: noop,
    outcome: undefined,
    backlog: 0,
    isIdle: () => sink.backlog === 0,
    write(item) {
      sink.backlog++;
      writer.write(item).then(onWritten, onWritten);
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

  writer.closed.then(
    () => settle(sink),
    (error) => settle(sink, isTermination(error) ? undefined : thrower(error)),
  );
  return sink;
}
