import { now } from '../core/base/host';
import { hasMethod, hasMethods, isObject, thrower, type Failure } from '../core/base/values';
import { root, type Stage } from '../core/chain/stage';
import type { Stop } from '../core/chain/stop';
import { abandon } from '../core/closing/close';
import { checkHost, reject } from '../core/kit/checks';
import { Feed } from '../core/kit/feed';
import { ReadAhead } from '../core/kit/readAhead';
import { openOutput, relay } from '../sources/open';
import { isWebStream } from '../sources/streams';
import { nodeSink, webSink, type NodeDuplex, type Sink } from './sinks';

/** How long an error may be delayed while the transform outputs the results of earlier items. */
const LONGEST_ERROR_WAIT_MS = 1000;
/** How much of that output is held for a slow consumer, in bytes or characters. */
const MAX_HELD_SIZE = 2 ** 24;
const ITEM_OVERHEAD = 64;

export function through(input: Stage, transform: unknown): Stage {
  checkHost(input, 'through', 'setTimeout');
  const isWebPair =
    isObject(transform) && isWebStream(transform.readable) && hasMethod(transform.writable, 'getWriter');
  const refuse = (expected: string): never => reject(input, TypeError, 'through', expected, transform);
  const duplex = transform as NodeDuplex;
  if (!isWebPair) {
    if (!hasMethods(duplex, ['on', 'write', 'end'])) refuse('a Node Duplex or a web { readable, writable }');
    if (!hasMethod(duplex, Symbol.asyncIterator))
      refuse('a Duplex with an async iterator (compose an older one between two PassThroughs)');
    // An ended stream would silently accept the items and output nothing.
    if (duplex.writableEnded) refuse('a stream that has not been ended');
  }
  const opened = [input];
  try {
    const output = openOutput(isWebPair ? transform.readable : transform, 'through');
    opened.push(output);
    const sink = isWebPair ? webSink(transform.writable as WritableStream) : nodeSink(duplex);
    return root(new Through(input, sink, output), true);
  } catch (error) {
    // A web stream may be locked.
    abandon(opened);
    throw error;
  }
}

/**
 * Reads the output on demand. Once an error is pending it reads ahead, so that a slow consumer does not use up the time
 * allowed for the remaining output.
 */
class Through extends ReadAhead {
  /** Node's streams pass data on only when the event loop runs. */
  readonly isTimed = true;
  readonly #writer: Feed;
  /** An error from the input or from writing. It comes after the output of the items before it. */
  #failure: Failure | undefined;
  #heldSize = 0;
  /** Consecutive turns of the event loop with no output. The first may only be due to the chain's own pause. */
  #quietTurns = 0;

  constructor(
    input: Stage,
    readonly sink: Sink,
    output: Stage,
  ) {
    super(output, [input]);
    this.inputs[0] = root({ ...relay(output), afterInputs: (stop) => sink.release?.(stop.reason) }, true);
    this.#writer = new Feed(input, this, {
      // While the consumer waits, read one item past a full stream, to notice an input error behind a stuck write.
      hasRoom: () => sink.backlog < (this.isConsumerWaiting && this.ready.size === 0 ? 2 : 1) && !sink.outcome,
      accept: (value) => this.#write(() => sink.write(value)),
      end: (failure) => (failure ? this.#fail(failure) : this.#write(() => sink.end())),
      proceed: () => this.proceed(),
    });
    sink.onChange = () => this.later(() => this.proceed());
  }

  hasRoom(): boolean {
    return (this.isConsumerWaiting && this.ready.size === 0) || (!!this.#failure && this.#heldSize < MAX_HELD_SIZE);
  }

  override accept(value: unknown): void {
    if (this.#failure) this.#heldSize += ITEM_OVERHEAD + (Number((value as ArrayLike<unknown>)?.length) || 0);
    this.#quietTurns = 0;
    super.accept(value);
  }

  /** The chain ends only when both the output and the writing side have ended. */
  override end(failure?: Failure): void {
    if (failure) super.end(this.#failure ?? failure);
  }

  override halt(stop: Stop): unknown {
    this.sink.halt(this.#failure);
    return super.halt(stop);
  }

  protected override fill(): void {
    const { outcome } = this.sink;
    if (outcome?.failure) this.#fail(outcome.failure);
    this.#writer.fill();
    this.feed.fill();
    if (this.feed.isOver && (outcome ?? this.#failure)) super.end(this.#failure);
  }

  #write(action: () => void): void {
    try {
      if (!this.sink.outcome) action();
    } catch (thrown) {
      this.#fail(thrower(thrown));
    }
  }

  #fail(failure: Failure): void {
    if (this.#failure) return;
    this.#failure = failure;
    this.#writer.isOver = true;
    this.awaitSilence(now() + LONGEST_ERROR_WAIT_MS);
  }

  /** Waits until the output goes quiet. Ending the transform would present partial input as complete. */
  // Not a `#` method: TypeScript moves those out of the class for older targets, where `super` is an error.
  private awaitSilence(deadline: number): void {
    const wasIdle = this.sink.isIdle() && this.feed.isReading;
    this.after(0, () => {
      if (wasIdle) this.#quietTurns++;
      if (this.#quietTurns <= 2 && now() < deadline && !this.ending) return this.awaitSilence(deadline);
      // Output that keeps coming long after the transform has processed all its input belongs to no item, so drop it.
      if (this.#quietTurns <= 2 && this.sink.isIdle() && !this.ending) this.ready.clear();
      super.end(this.#failure);
      this.proceed();
    });
  }
}
