import { ENDLESS, OPERATORS, type Call, type Entry } from './catalogue';
import { idle, inFakeTime } from './fakeTime';
import { FLAVOURS, type Flavour } from './flavours';
import { pull, raise } from './outcomes';
import { partsOf, valueOf, type Argument } from './parameters';
import { expectReleased, type Probe, type ProbeOptions } from './probe';

export interface TrialOptions {
  items?: unknown[];
  source?: ProbeOptions;
  others?: ProbeOptions;
  /** Runs at the start of every callback, and may throw in its place. */
  onCallback?(call: Callback): void;
  /** Async only: if this gives a promise, the callback answers after it, or rejects with it. */
  during?(call: Callback): Promise<unknown> | undefined;
  /** Changes how a source is passed as an argument, or returned by the given call. */
  present?(other: Probe, call?: Callback): unknown;
  /** For each argument or option that is a signal. */
  signal?: AbortSignal;
}

/** One call of a callback. */
export interface Callback {
  of: Argument;
  args: any[];
  receiver: unknown;
}

/** Calls methods with probes for their sources and spies for their callbacks, those in options included. */
export class Spies {
  /** The sources that were passed as arguments or returned by callbacks. */
  readonly others: Probe[] = [];
  readonly calls: Callback[] = [];

  constructor(
    readonly flavour: Flavour,
    readonly options: TrialOptions = {},
  ) {}

  /** Gives a consumer's answer or an adapter's chain. Where a method gives something else, it is the only reader of that. */
  apply(input: any, entry: Call & Pick<Entry, 'call' | 'open'>): any {
    const { method, args, call = OPERATORS[method]?.call, open = OPERATORS[method]?.open } = entry;
    const values = args.map((argument) => valueOf(argument, (part) => this.#watch(part)));
    const result = call ? call(input, ...values) : input[method](...values);
    return open ? open(result, this.flavour.from, values) : result;
  }

  callsOf(callback: Argument): Callback[] {
    return this.calls.filter(({ of }) => of === callback);
  }

  /** How many calls there were, apart from those that a stop brings about. */
  get workDone(): number {
    return this.calls.filter(({ of }) => !of.isCalledAtEnd).length;
  }

  #watch(argument: Argument): unknown {
    const { kind, value } = argument;
    if (kind === 'plain' || kind === 'builder') return value;
    if (kind === 'fresh') return value();
    if (kind === 'signal') return this.options.signal ?? new AbortController().signal;
    if (kind === 'source') return this.#other(value);
    if (kind === 'sources') return value.map((items) => this.#other(items));
    if (kind === 'comparator') return this.#spy(argument);
    return this.flavour.callback(argument.isFlaky ? failingFirst(this.#spy(argument)) : this.#spy(argument));
  }

  #other(items: unknown[], call?: Callback): unknown {
    const probe = this.flavour.probe(items, this.options.others);
    this.others.push(probe);
    return this.options.present?.(probe, call) ?? probe.iterator;
  }

  #spy(of: Argument) {
    const { calls, options } = this;
    const answer = (call: Callback) => {
      const result = of.value(...call.args);
      return givesSource(of) && result ? this.#other(result, call) : result;
    };
    return function (this: unknown, ...args: unknown[]) {
      const call = { of, args, receiver: this };
      calls.push(call);
      options.onCallback?.(call);
      const work = of.kind === 'comparator' ? undefined : options.during?.(call);
      return work ? work.then(() => answer(call)) : answer(call);
    };
  }
}

/** Fails the first attempt at each item, which the second argument tells from the others. */
function failingFirst(fn: (...args: unknown[]) => unknown) {
  const tried = new Set();
  return function (this: unknown, ...args: unknown[]) {
    if (tried.has(args[1])) return fn.apply(this, args);
    tried.add(args[1]);
    return raise(new Error('the first attempt failed'));
  };
}

export function modelOf(
  items: unknown[],
  { method, args, model = OPERATORS[method].model }: Call & Pick<Entry, 'model'>,
): any {
  return model(items, ...args.map((argument) => valueOf(argument)));
}

/** One catalogue entry, run on a probe. */
export class Trial extends Spies {
  readonly source: Probe;
  /** What the method is called on. A test may replace it before starting. */
  input: any;

  constructor(
    readonly entry: Entry,
    flavour: Flavour,
    options: TrialOptions = {},
  ) {
    super(flavour, options);
    this.source = flavour.probe(options.items ?? entry.items, options.source);
    this.input = entry.isSource ? flavour.from : flavour.from(this.source.iterator);
  }

  get probes(): Probe[] {
    return this.entry.isSource ? this.others : [this.source, ...this.others];
  }

  start(): any {
    return this.apply(this.input, this.entry);
  }

  /**
   * Gives a consumer's answer or an adapter's items, with a pause before each pull if one is asked for.
   * An endless adapter is closed after enough items.
   */
  async run(pauseMs = 0): Promise<any> {
    if (this.entry.isConsumer) return this.start();
    const chain = this.start();
    const items = await pull(pauseMs ? { next: () => idle(pauseMs).then(() => chain.next()) } : chain, ENDLESS);
    if (items.length === ENDLESS) await chain.return();
    return items;
  }

  expectResult(actual: any, items = this.source.items): void {
    const { essence = (result) => result } = this.entry;
    const expected = modelOf([...items], this.entry);
    // No law reads more than this of an adapter.
    expect(essence(actual)).toStrictEqual(essence(this.entry.isConsumer ? expected : expected.slice(0, ENDLESS)));
  }

  expectReleased(): void {
    if (!this.entry.leavesOpen) return expectReleased(...this.probes);
    expect(this.source.closes).toBe(0);
  }
}

/** Declares a test for each entry in each flavour that has its method. The file must call `useFakeTime`. */
export function law<E extends Entry>(
  title: string,
  entries: E[],
  check: (trial: (options?: TrialOptions) => Trial, entry: E, flavour: Flavour) => Promise<void>,
  flavours = FLAVOURS,
): void {
  describe(title, () => {
    for (const entry of entries) {
      for (const flavour of flavours) {
        if (entry.only === (flavour.isAsync ? 'sync' : 'async')) continue;
        const trial = (options?: TrialOptions) => new Trial(entry, flavour, options);
        test(`${entry.name}, ${flavour.name}`, () => inFakeTime(() => check(trial, entry, flavour)));
      }
    }
  });
}

export function takes(...kinds: Argument['kind'][]): (entry: Entry) => boolean {
  return (entry) => partsOf(entry.args).some(({ kind }) => kinds.includes(kind));
}

export const takesSources = takes('source', 'sources');
export const givesSource = ({ kind }: Argument) => kind === 'expander' || kind === 'factory';
export const callbacksOf = (entry: Entry) => partsOf(entry.args).filter(({ isCallback }) => isCallback);
export const takesCallback = (entry: Entry) => callbacksOf(entry).length > 0;
/** It has a callback that it calls for the items, rather than for an error or at the end. */
export const callsBack = (entry: Entry) =>
  entry.absorbs !== 'source' && callbacksOf(entry).some(({ isCalledAtEnd }) => !isCalledAtEnd);
/** Whether an error of this callback comes out of the chain. */
export const passesOn = (entry: Entry, callback: Argument) => entry.absorbs !== 'callback' || callback.isFatal;
/** Has the source fail where only that brings about a call of the entry's callback. */
export const provoking = (entry: Entry): TrialOptions => (entry.absorbs === 'source' ? { source: { failsAt: 2 } } : {});

/** The ways to have a signal abort a chain. */
export const GUARDS = {
  abortOn: (chain, signal) => chain.abortOn(signal),
  'a signal option': (chain, signal) => chain.tap(() => {}, { signal }),
};
