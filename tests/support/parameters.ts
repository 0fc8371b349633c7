// The kinds of argument that methods take. A kind says how to spy on an argument, and which values must be refused.

export type Refusal = [value: unknown, error: ErrorConstructor];
type Fn = (...args: any[]) => unknown;

type CallbackKind = 'indexed' | 'expander' | 'key' | 'reducer' | 'comparator' | 'isSame' | 'factory' | 'callback';

export interface Argument {
  kind: CallbackKind | 'builder' | 'source' | 'sources' | 'signal' | 'fields' | 'fresh' | 'plain';
  value: any;
  refusals: Refusal[];
  isCallback?: boolean;
  /** It may be left out, though no sample does that. */
  isOptional?: boolean;
  /** A callback that is called on the object that holds it. */
  isMethod?: boolean;
  /** A callback that is called once when its chain ends, however that comes about. */
  isCalledAtEnd?: boolean;
  /** A callback whose error fails the chain even where the method absorbs those of others. */
  isFatal?: boolean;
  /** A callback that fails its first attempt at each item, before any spy sees it, and so needs `retry`. */
  isFlaky?: boolean;
}

export const typeErrors = (...values: unknown[]): Refusal[] => values.map((value) => [value, TypeError]);
export const rangeErrors = (...values: unknown[]): Refusal[] => values.map((value) => [value, RangeError]);

const NOT_FUNCTIONS = typeErrors(undefined, null, 42, {});
const NOT_SOURCES = typeErrors(undefined, null, 42, {}, () => []);
const NOT_POSITIVE = [...rangeErrors(0, -1, 1.5, NaN), ...typeErrors(undefined, null, '2')];
const NOT_DURATIONS = [...rangeErrors(-1, NaN), ...typeErrors(undefined, null, '2')];

function callback(kind: CallbackKind) {
  return (value: Fn, traits?: Partial<Argument>): Argument => ({
    kind,
    value,
    refusals: NOT_FUNCTIONS,
    isCallback: true,
    ...traits,
  });
}

export const indexed = callback('indexed');
/** An indexed callback that returns an array, which tests turn into an iterator to watch. */
export const expander = callback('expander');
/** The same, whatever its arguments are. */
export const factory = callback('factory');
export const key = callback('key');
export const reducer = callback('reducer');
export const comparator = callback('comparator');
export const isSame = callback('isSame');
/** A callback whose arguments follow none of the patterns above, such as a key function that serves two sources. */
export const otherCallback = callback('callback');
export const method = (value: Fn) => otherCallback(value, { isMethod: true });
/** A key function that is passed as `{ key }`. */
export const keyOption = (value: Fn) => fields({ key: otherCallback(value) }, typeErrors(null, 42, {}, { key: 'id' }));

export const source = (value: unknown[]): Argument => ({ kind: 'source', value, refusals: NOT_SOURCES });
export const sources = (...value: unknown[][]): Argument => ({
  kind: 'sources',
  value,
  refusals: typeErrors(undefined, 42, [42]),
});

export const plain = (value: unknown, refusals: Refusal[] = []): Argument => ({ kind: 'plain', value, refusals });
/** An argument that serves one call only, so `make` gives a new one for each. */
export const fresh = (make: () => unknown, refusals: Refusal[] = []): Argument => ({
  kind: 'fresh',
  value: make,
  refusals,
});
/** It is called only after a stop, when the laws allow no call. So no spy watches it, and it has a law of its own. */
export const onDiscard = fresh(() => () => {});
/** A function that builds a chain, at the call. It is no callback, so nothing spies on it. */
export const builder = (value: Fn): Argument => ({ kind: 'builder', value, refusals: NOT_FUNCTIONS });
/** Each trial puts a signal of its own here. */
export const signal: Argument = {
  kind: 'signal',
  value: undefined,
  refusals: typeErrors(undefined, {}, new AbortController()),
};
/** Converted to a number as TC39's `take` does it. */
export const count = (n: number) => plain(n, [...rangeErrors(undefined, -1, NaN, 'x'), ...typeErrors(1n, Symbol())]);
/** Checked as TC39's `chunks` does it. */
export const size = (n: number) => plain(n, [...rangeErrors(0, -1, 2 ** 32), ...typeErrors(undefined, NaN, 1.5, '2')]);
export const natural = (n: number) => plain(n, [...rangeErrors(-1, 1.5, NaN), ...typeErrors(undefined, null, '2')]);
export const positive = (n: number) => plain(n, NOT_POSITIVE);
export const duration = (ms: number) => plain(ms, NOT_DURATIONS);
export const bound = (n: number) => plain(n, [...rangeErrors(NaN), ...typeErrors('1', null)]);

/** An object whose fields are arguments themselves, or plain values. */
export function fields(object: object, refusals: Refusal[] = []): Argument {
  const value = mapValues(object, (field) => (field?.refusals ? field : plain(field)));
  return { kind: 'fields', value, refusals };
}

function mapValues(object: object, fn: (value: any) => unknown): any {
  return Object.fromEntries(Object.entries(object).map(([name, value]) => [name, fn(value)]));
}

/** What to pass for an argument, where `make` says that of each part that has no fields. */
export function valueOf(argument: Argument, make = (part: Argument) => part.value): any {
  return argument.kind === 'fields' ? mapValues(argument.value, (field) => valueOf(field, make)) : make(argument);
}

/** The arguments, with their fields in place of those that have any. */
export function partsOf(args: Argument[]): Argument[] {
  return args.flatMap((argument) => (argument.kind === 'fields' ? partsOf(Object.values(argument.value)) : argument));
}

/** An options object, with the values that each of its fields must refuse. */
export function options(object: object, refusalsByField: Record<string, Refusal[]>): Argument {
  const good = valueOf(fields(object));
  const badFields = Object.entries(refusalsByField).flatMap(([name, refusals]) =>
    refusals.map(([bad, error]): Refusal => [{ ...good, [name]: bad }, error]),
  );
  return fields(object, [...typeErrors(null, 42), ...badFields]);
}

const defined = (refusals: Refusal[]) => refusals.filter(([value]) => value !== undefined);

export const BAD_HANDLERS = typeErrors(null, 'log');

/** What the options of each single call must refuse. */
export const BAD_CALL_OPTIONS = {
  signal: typeErrors(null, {}, new AbortController()),
  timeout: defined(NOT_DURATIONS),
  retry: [
    ...rangeErrors(-1, 1.5, { times: NaN }, { times: 1, delay: -1 }),
    ...typeErrors(null, true, '2', {}, { times: 1, delay: '1' }, { times: 1, when: true }),
  ],
  limiter: typeErrors(null, 5, {}),
};

/** The options of a callback, for a method that decides for itself how many items it works on. */
export function perItem(value: Record<string, unknown>, moreRefusals?: Record<string, Refusal[]>): Argument {
  const handlers = ['onError', 'recover', 'onDiscard'].map((name) => [name, value[name] ? BAD_HANDLERS : []]);
  return options(value, {
    ...BAD_CALL_OPTIONS,
    cost: typeErrors(null, 2),
    ...Object.fromEntries(handlers),
    ...moreRefusals,
  });
}

/** The options of a callback. */
export function pool(value: Record<string, unknown>): Argument {
  return perItem(value, {
    concurrency: defined(NOT_POSITIVE),
    buffer: rangeErrors(-1, NaN),
    ordered: typeErrors('yes'),
    serialBy: typeErrors(null, 'id'),
    perKey: defined(NOT_POSITIVE),
  });
}

/** The options of `chunks` and `batch`. */
export function weights(maxWeight: number, weight: Fn): Argument {
  const badLimits = [...rangeErrors(0, -1, NaN), ...typeErrors(undefined, '2')];
  return options({ maxWeight, weight: key(weight) }, { maxWeight: badLimits, weight: NOT_FUNCTIONS });
}
