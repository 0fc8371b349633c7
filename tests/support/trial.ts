import type { Call, Entry } from './catalogue';
import { inFakeTime } from './fakeTime';
import { FLAVOURS, type Flavour } from './flavours';
import { ENDLESS, MODELS } from './models';
import { pull } from './outcomes';
import type { Argument } from './parameters';
import { expectReleased, type Probe, type ProbeOptions } from './probe';

export interface TrialOptions {
  items?: unknown[];
  source?: ProbeOptions;
  others?: ProbeOptions;
  /** Runs at the start of every callback, and may throw in its place. */
  onCallback?(args: unknown[]): void;
  /** Changes how a source is passed as an argument. */
  present?(other: Probe): unknown;
}

/** Calls methods with probes for their sources and spies for their callbacks. */
export class Spies {
  /** The sources that were passed as arguments or returned by callbacks. */
  readonly others: Probe[] = [];
  /** The arguments of each call of a callback. */
  readonly calls: unknown[][] = [];
  readonly receivers = new Set();

  constructor(
    readonly flavour: Flavour,
    readonly options: TrialOptions = {},
  ) {}

  /** Gives a consumer's answer or an adapter's chain. Where a method gives something else, it is the only reader of that. */
  apply(input: any, { method, args }: Call): any {
    const result = input[method](...args.map((argument) => this.#watch(argument)));
    if (method === 'cache' || method === 'toReadableStream') return this.flavour.from(result);
    if (method !== 'tee') return result;
    for (const copy of result.slice(1)) copy.return();
    return result[0];
  }

  #watch({ kind, value }: Argument): unknown {
    if (kind === 'plain') return value;
    if (kind === 'fresh') return value();
    if (kind === 'source') return this.#other(value);
    if (kind === 'sources') return value.map((items) => this.#other(items));
    if (kind === 'comparator') return this.#spy(value);
    if (kind === 'keyOption') return { key: this.flavour.callback(this.#spy(value)) };
    const givesSource = kind === 'expander' || kind === 'handler';
    return this.flavour.callback(this.#spy(givesSource ? (...args) => this.#other(value(...args)) : value));
  }

  #other(items: unknown[]): unknown {
    const probe = this.flavour.probe(items, this.options.others);
    this.others.push(probe);
    return this.options.present?.(probe) ?? probe.iterator;
  }

  #spy(fn: (...args: unknown[]) => unknown) {
    const { calls, receivers, options } = this;
    return function (this: unknown, ...args: unknown[]) {
      calls.push(args);
      receivers.add(this);
      options.onCallback?.(args);
      return fn(...args);
    };
  }
}

export function modelOf(items: unknown[], { method, args }: Call): any {
  return MODELS[method](items, ...args.map(({ kind, value }) => (kind === 'keyOption' ? { key: value } : value)));
}

/** One catalogue entry, run on a probe. */
export class Trial extends Spies {
  readonly source: Probe;
  /** The chain that the method is called on. A test may replace it before starting. */
  input: any;

  constructor(
    readonly entry: Entry,
    flavour: Flavour,
    options: TrialOptions = {},
  ) {
    super(flavour, options);
    this.source = flavour.probe(options.items ?? entry.items, options.source);
    this.input = flavour.from(this.source.iterator);
  }

  get probes(): Probe[] {
    return [this.source, ...this.others];
  }

  start(): any {
    return this.apply(this.input, this.entry);
  }

  /** Gives a consumer's answer or an adapter's items. An endless adapter is closed after enough of them. */
  async run(): Promise<any> {
    if (this.entry.isConsumer) return this.start();
    const chain = this.start();
    const items = await pull(chain, ENDLESS);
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
export function law(
  title: string,
  entries: Entry[],
  check: (trial: (options?: TrialOptions) => Trial, entry: Entry, flavour: Flavour) => Promise<void>,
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
  return (entry) => entry.args.some(({ kind }) => kinds.includes(kind));
}

export const takesCallback = takes(
  'indexed',
  'expander',
  'key',
  'reducer',
  'comparator',
  'isSame',
  'callback',
  'keyOption',
);
export const takesSources = takes('source', 'sources');
