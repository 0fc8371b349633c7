import { noop } from '../core/values';

/** The writing side of a stream. */
export interface Sink {
  /** Gives a promise if the next item must wait for it. */
  write(item: unknown): Promise<unknown> | undefined;
  end(): Promise<unknown> | undefined;
  abort(reason: unknown): void;
  /** Whether it has taken in all that was written. */
  isIdle(): boolean;
}

export interface NodeWritable {
  write(item: unknown): boolean;
  end(): unknown;
  on(event: 'drain', listener: () => void): unknown;
  writableLength?: number;
  writableEnded?: boolean;
}

/** A duplex reports its errors on the reading side, and closing that destroys it. */
export function nodeSink(stream: NodeWritable): Sink {
  let onDrain = noop;
  stream.on('drain', () => onDrain());
  return {
    write(item) {
      // Some streams drain before `write` returns.
      let hasDrained = false;
      onDrain = () => (hasDrained = true);
      return stream.write(item) || hasDrained ? undefined : new Promise<void>((resolve) => (onDrain = resolve));
    },
    end: () => void stream.end(),
    abort: noop,
    isIdle: () => !stream.writableLength,
  };
}

/** Each write is awaited, since a stream's own queue may be counted in items and be very long. */
export function webSink(stream: WritableStream): Sink {
  const writer = stream.getWriter();
  let isEnded = false;
  return {
    write: (item) => writer.write(item),
    end() {
      isEnded = true;
      return writer.close();
    },
    abort(reason) {
      if (!isEnded) writer.abort(reason).catch(noop);
    },
    isIdle: () => true,
  };
}
