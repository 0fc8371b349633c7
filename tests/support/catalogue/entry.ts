// What the catalogue says of an operator. The laws choose what to check by these traits, and never by a name.
import type fc from 'fast-check';
import type { Argument } from '../parameters';

export interface Call {
  method: string;
  args: Argument[];
}

/** What a method means, in plain array code that shares nothing with the library. The sources take no time. */
export type Model = (items: any[], ...args: any[]) => any;

/** An item as it came. `from` is 0 for the chain's own source, and counts on through the others. */
export interface Arrival {
  from: number;
  value: unknown;
}

/** Given on an operator, a trait holds for all its samples. A sample's own comes first. */
export interface Traits {
  model?: Model;
  /** The sample's input. */
  items?: unknown[];
  only?: 'sync' | 'async';
  /** Where it is no method of its input, this makes the call. */
  call?(input: any, ...args: any[]): any;
  /** Where the method gives something other than a chain, this makes the one reader of that. */
  open?(result: any, from: any, args: any[]): any;

  // Items and results

  /** It takes only some kinds of item, such as numbers or pairs. */
  isPicky?: boolean;
  /** It has no answer for an empty source. */
  needsAnItem?: boolean;
  /** It has no end of its own. */
  isEndless?: boolean;
  /** It must hold on to what it has read. */
  remembers?: boolean;
  /** Where timing decides some of the result, this picks the part that it does not. */
  essence?(result: any[]): unknown[];
  /** Where the order in which its sources answer decides the result, this gives the result. */
  byArrival?(arrivals: Arrival[], sourceCount: number): unknown[];

  // Reading

  /** Calls of `next()` in all, summed over the sources given as arguments, at the moments of `reads`. */
  otherReads?: number[];
  /** In place of `reads`: the most items that may have been read and not yet given. */
  readsAhead?: number;
  /** It passes `next(value)` to a generator and its return value back. */
  talks?: boolean;
  /** It lets the event loop run, even if its source is always ready. */
  isTimed?: boolean;
  /** It gives a web stream, which decides for itself when and from where it pulls. */
  givesStream?: boolean;
  /** It reads an item some pulls before it starts the work on it. */
  queuesItems?: boolean;
  /** Its readers do not own its source, so an abort in there is just that source's error. */
  hidesSource?: boolean;

  // Closing and errors

  /** It never closes its input. */
  leavesOpen?: boolean;
  /** It stays open itself when a chain built on it is closed. */
  staysOpen?: boolean;
  /** It only forwards calls to its input, and their answers back. */
  isBareWrapper?: boolean;
  /** Its callback gets a signal, which it aborts when it stops. Those that read ahead need not say so. */
  givesSignal?: boolean;
  /** An abort of its signal ends it with no error. */
  endsOnAbort?: boolean;
  /** Whose errors it does not pass on. */
  absorbs?: 'source' | 'callback';
  /** It drops the work on an item, errors included, when a newer item comes. */
  isLossy?: boolean;
  /** It waits before it calls back, so an item that is dropped meanwhile gets no call. */
  callsBackLate?: boolean;
  /** It gives what it holds before its source's error, so that no item which has arrived is lost. */
  keepsArrivals?: boolean;
}

/** One call of an operator. Its durations should be `TICK`, so that the laws' slow sources outlast them. */
export interface Sample extends Traits {
  /** What sets it apart from the operator's other samples. */
  variant?: string;
  args: Argument[];
  /** Calls of the source's `next()` in all: after each of an adapter's first pulls, or once a consumer has answered. */
  reads: number[];
  isConsumer?: boolean;
}

export interface Operator extends Traits {
  model: Model;
  samples: Sample[];
  /** Its arguments in random chains, where it gets any items. */
  random: fc.Arbitrary<Argument>[];
  /** What it needs in front of it there. */
  before?: Call[];
  /** What must follow it there, for the chain to end and for its result not to depend on timing. */
  after?: Call[];
  /** Most can go wrong where stages that give items after their input's end meet those that end or pause midway. */
  edge?: 'flushes' | 'interrupts';
  /** Which of TC39's iterators have it. */
  tc39?: 'sync' | 'both';
  /** It takes all the options of a callback. `goOn` is a result of that callback which ends nothing. */
  pooled?: { goOn: unknown };
  /**
   * For one of concurrency or time: named set-ups that pass the items on unchanged, which the tests in
   * tests/concurrency run. Child processes get them as text, so each uses nothing but the chain that it is given.
   */
  passing?: Record<string, (chain: any) => any>;
}

export type Operators = Record<string, Operator>;

/** A sample, with all that holds for it. */
export interface Entry extends Call, Sample {
  name: string;
  items: unknown[];
  /** It is called on `iter` or `aiter`. */
  isSource?: boolean;
}

export const ITEMS = [3, 1, 1, 4, 2, 6];
/** Six items, and the read that finds the end. */
export const ALL = 7;
export const ONE_EACH = [1, 2, 3];
export const TICK = 10;
/** How many items stand for an endless result. */
export const ENDLESS = 40;

export const nameOf = (method: string, variant?: string) => (variant ? `${method} (${variant})` : method);

type More = Partial<Sample>;

export const adapter = (args: Argument[], reads: number[], more?: More): Sample => ({ args, reads, ...more });
export const talker = (args: Argument[], reads: number[], more?: More) =>
  adapter(args, reads, { talks: true, ...more });
export const reader = (args: Argument[], readsAhead: number, more?: More) =>
  adapter(args, [], { readsAhead, only: 'async', ...more });
export const consumer = (args: Argument[], reads: number, more?: More) =>
  adapter(args, [reads], { isConsumer: true, ...more });
