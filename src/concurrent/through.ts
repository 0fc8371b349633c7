import { checkHost, reject } from '../core/checks';
import { abandon } from '../core/close';
import { pull } from '../core/pull';
import { finished, PENDING, type Ending, type Source } from '../core/source';
import { root, type Stage } from '../core/stage';
import type { Stop } from '../core/stop';
import type { Waiter } from '../core/task';
import { hasMethod, hasMethods, isObject, thrower } from '../core/values';
import { open, relay } from '../sources/open';
import { isWebStream } from '../sources/streams';
import { Feed } from './feed';
import { nodeSink, webSink, type NodeWritable, type Sink } from './sinks';
import { Timer } from './timer';

export function through(input: Stage, transform: unknown): Stage {
  checkHost(input, 'through', 'setTimeout');
  const isWebPair =
    isObject(transform) && isWebStream(transform.readable) && hasMethod(transform.writable, 'getWriter');
  if (!isWebPair && !hasMethods(transform, [Symbol.asyncIterator, 'on', 'write', 'end'])) {
    reject(input, TypeError, 'through', 'a Node Duplex or a web { readable, writable }', transform);
  }
  // It would take the items in silence, and give none.
  if ((transform as NodeWritable).writableEnded)
    reject(input, TypeError, 'through', 'a stream that has not been ended', transform);
  const opened = [input];
  try {
    const output = open(isWebPair ? transform.readable : transform, 'through', true);
    opened.push(output);
    const sink = isWebPair ? webSink(transform.writable as WritableStream) : nodeSink(transform as NodeWritable);
    return root(new Through(input, sink, output), true);
  } catch (error) {
    // A web stream may be locked.
    abandon(opened);
    throw error;
  }
}

class Through extends Feed implements Source {
  readonly inputs: Stage[];
  readonly output: Stage;
  /** Node's streams pass data on only when the event loop runs. */
  readonly isTimed = true;
  readonly #timer = new Timer();
  #isFull = false;
  /** An error from the input or from writing. It comes after the output of the items before it. */
  #failure: Ending | undefined;
  #isOutputQuiet = false;

  constructor(
    input: Stage,
    readonly sink: Sink,
    output: Stage,
  ) {
    super(input);
    // An abort that came before the output was cancelled would come back as an error from cancelling.
    this.output = root({ ...relay(output), afterInputs: (stop) => sink.abort(stop.reason) }, true);
    this.inputs = [this.output, input];
  }

  read(waiter: Waiter): unknown {
    this.latestPull.note(waiter);
    const value = pull(this.output, waiter);
    this.fill();
    if (value !== PENDING) {
      this.#timer.cancel();
      this.#isOutputQuiet = false;
    } else if (this.#failure) {
      // Ending the transform would pass off a part as the whole, so only silence shows that all its output has come.
      if (this.#isOutputQuiet) this.#failure();
      if (!this.#timer.isSet) this.#awaitSilence(waiter);
    }
    return value;
  }

  halt(): void {
    this.ending = finished;
    this.#timer.cancel();
  }

  protected hasRoom(): boolean {
    return !this.#isFull;
  }

  protected accept(value: unknown): void {
    this.#attempt(() => this.sink.write(value));
  }

  protected end(stop: Stop): void {
    if (stop.how === 'exit') this.#attempt(() => this.sink.end());
    else this.#failure = this.ending;
  }

  protected notify(): void {
    if (this.#failure) this.latestPull.resume();
  }

  #attempt(action: () => Promise<unknown> | undefined): void {
    const fail = (error: unknown): void => {
      this.ending = this.#failure = thrower(error);
      this.wake();
    };
    try {
      const room = action();
      this.#isFull = room !== undefined;
      room?.then(() => {
        this.#isFull = false;
        this.wake();
      }, fail);
    } catch (error) {
      fail(error);
    }
  }

  #awaitSilence(waiter: Waiter): void {
    const wasIdle = this.sink.isIdle();
    this.#timer.set(0, () => {
      this.#isOutputQuiet = wasIdle;
      waiter.wake();
    });
  }
}
