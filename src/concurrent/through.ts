import { checkHost, reject } from '../core/checks';
import { abandon } from '../core/close';
import { now } from '../core/host';
import { pull } from '../core/pull';
import { DONE, finished, isItem, PENDING, type Ending, type Source } from '../core/source';
import { root, type Stage } from '../core/stage';
import { errorOf, type Stop } from '../core/stop';
import type { Waiter } from '../core/task';
import { hasMethod, hasMethods, isObject, noop, thrower } from '../core/values';
import { open, relay } from '../sources/open';
import { isWebStream } from '../sources/streams';
import { Feed } from './feed';
import { ReadAhead } from './readAhead';
import { nodeSink, webSink, type NodeDuplex, type Sink } from './sinks';
import { Timer } from '../core/timer';

/** The longest that an error waits for the transform to give the output of the items before it. */
const LONGEST_ERROR_WAIT_MS = 1000;
/** How much of that output is held for a slow consumer, in bytes or characters. */
const MOST_SALVAGED = 2 ** 24;
const ITEM_OVERHEAD = 64;

export function through(input: Stage, transform: unknown): Stage {
  checkHost(input, 'through', 'setTimeout');
  const isWebPair =
    isObject(transform) && isWebStream(transform.readable) && hasMethod(transform.writable, 'getWriter');
  if (!isWebPair && !hasMethods(transform, [Symbol.asyncIterator, 'on', 'write', 'end'])) {
    reject(input, TypeError, 'through', 'a Node Duplex or a web { readable, writable }', transform);
  }
  const duplex = transform as NodeDuplex;
  // It would take the items in silence, and give none.
  if (duplex.writableEnded) reject(input, TypeError, 'through', 'a stream that has not been ended', transform);
  // Node's usual iterator destroys the writing side too when the output ends.
  if (duplex.iterator) duplex[Symbol.asyncIterator] = () => duplex.iterator!({ destroyOnReturn: false });
  const opened = [input];
  try {
    const output = open(isWebPair ? transform.readable : transform, 'through', true);
    opened.push(output);
    const sink = isWebPair ? webSink(transform.writable as WritableStream) : nodeSink(duplex);
    return root(new Salvage(new Through(input, sink, output)), true);
  } catch (error) {
    // A web stream may be locked.
    abandon(opened);
    throw error;
  }
}

class Through extends Feed implements Source {
  readonly inputs: Stage[];
  /** Node's streams pass data on only when the event loop runs. */
  readonly isTimed = true;
  /** An error from the input or from writing. It comes after the output of the items before it. */
  failure: { error: unknown; rethrow: Ending; deadline: number } | undefined;
  onFailure = noop;
  /** At the deadline the transform had taken in everything, and still went on giving output. */
  isChattering = false;
  readonly #timer = new Timer();
  #isWanted = false;
  /** Turns of the event loop in a row with no output. The first may only have been a pause of the chain's own. */
  #quietTurns = 0;

  constructor(
    input: Stage,
    readonly sink: Sink,
    readonly output: Stage,
  ) {
    super(input);
    this.inputs = [root({ ...relay(output), afterInputs: (stop) => sink.release(stop.reason) }, true), input];
    sink.onChange = () => this.latestPull.waiter && this.wake();
  }

  read(waiter: Waiter): unknown {
    this.latestPull.note(waiter);
    const value = pull(this.output, waiter);
    this.#isWanted = !isItem(value);
    this.fill();
    if (value === DONE) return (this.failure?.rethrow ?? this.sink.ending())?.() ?? PENDING;
    if (!this.failure) return value;

    // Ending the transform would pass off a part as the whole, so only silence shows that all its output has come.
    if (value === PENDING && this.#quietTurns >= 2) this.failure.rethrow();
    if (now() >= this.failure.deadline) {
      this.isChattering = this.sink.isIdle();
      this.failure.rethrow();
    }
    if (value !== PENDING) {
      this.#timer.cancel();
      this.#quietTurns = 0;
    } else if (!this.#timer.isSet) {
      this.#awaitSilence(waiter);
    }
    return value;
  }

  halt(): void {
    this.ending = finished;
    this.#timer.cancel();
    this.sink.onChange = noop;
    this.sink.halt(this.failure);
  }

  /** While output is awaited it reads one item past a full stream, to hear of a failure behind a write that is stuck. */
  protected hasRoom(): boolean {
    return this.sink.backlog() < (this.#isWanted ? 2 : 1) && !this.sink.ending();
  }

  protected accept(value: unknown): void {
    this.#attempt(() => this.sink.write(value));
  }

  protected end(stop: Stop): void {
    if (stop.how === 'exit') this.#attempt(() => this.sink.end());
    else this.#noteFailure(this.ending!);
  }

  protected notify(): void {
    const ending = this.sink.ending();
    if (ending) this.#noteFailure(ending);
    if (ending ?? this.failure) this.latestPull.resume();
  }

  #attempt(action: () => void): void {
    try {
      if (!this.sink.ending()) action();
    } catch (error) {
      this.#noteFailure(thrower(error));
    }
  }

  /** Does nothing if `ending` throws nothing. */
  #noteFailure(ending: Ending): void {
    try {
      if (!this.failure) ending();
    } catch (thrown) {
      this.ending = ending;
      this.failure = { error: errorOf(thrown), rethrow: ending, deadline: now() + LONGEST_ERROR_WAIT_MS };
      this.onFailure();
    }
  }

  #awaitSilence(waiter: Waiter): void {
    const wasIdle = this.sink.isIdle();
    this.#timer.set(0, () => {
      if (wasIdle) this.#quietTurns++;
      waiter.wake();
    });
  }
}

/** Reads on demand, but ahead once an error is waiting, so that a slow consumer does not use up the wait. */
class Salvage extends ReadAhead {
  #size = 0;

  constructor(readonly through: Through) {
    super(root(through, true));
    through.onFailure = () => this.wake();
  }

  protected hasRoom(): boolean {
    const { failure } = this.through;
    if (failure && (this.#size < MOST_SALVAGED || now() >= failure.deadline)) return true;
    return this.isWanted && this.ready.size === 0;
  }

  protected override accept(value: unknown): void {
    if (this.through.failure) this.#size += ITEM_OVERHEAD + (Number((value as ArrayLike<unknown>)?.length) || 0);
    super.accept(value);
  }

  protected override flush(): void {
    if (this.through.isChattering) this.ready.clear();
  }
}
