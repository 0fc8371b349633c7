// The kinds of argument that methods take. A kind says how to spy on an argument, and which values must be refused.

export type Refusal = [value: unknown, error: ErrorConstructor];
type Fn = (...args: any[]) => unknown;

export interface Argument {
  kind:
    | 'indexed'
    | 'expander'
    | 'key'
    | 'reducer'
    | 'comparator'
    | 'isSame'
    | 'callback'
    | 'keyOption'
    | 'handler'
    | 'source'
    | 'sources'
    | 'fresh'
    | 'plain';
  value: any;
  refusals: Refusal[];
}

export const typeErrors = (...values: unknown[]): Refusal[] => values.map((value) => [value, TypeError]);
export const rangeErrors = (...values: unknown[]): Refusal[] => values.map((value) => [value, RangeError]);

const NOT_FUNCTIONS = typeErrors(undefined, null, 42, {});
const NOT_SOURCES = typeErrors(undefined, null, 42, {}, () => []);
const NOT_POSITIVE = [...rangeErrors(0, -1, 1.5, NaN), ...typeErrors(undefined, null, '2')];
const NOT_DURATIONS = [...rangeErrors(-1, NaN), ...typeErrors(undefined, null, '2')];

function callback(kind: Argument['kind']) {
  return (value: Fn): Argument => ({ kind, value, refusals: NOT_FUNCTIONS });
}

export const indexed = callback('indexed');
/** An indexed callback that returns an array, which tests turn into an iterator to watch. */
export const expander = callback('expander');
export const key = callback('key');
export const reducer = callback('reducer');
export const comparator = callback('comparator');
export const isSame = callback('isSame');
/** A callback whose arguments follow none of the patterns above, such as a key function that serves two sources. */
export const otherCallback = callback('callback');
/** A key function that is passed as `{ key }`. */
export const keyOption = (value: Fn): Argument => ({
  kind: 'keyOption',
  value,
  refusals: typeErrors(null, 42, {}, { key: 'id' }),
});
/** Takes an error and returns an array, which tests turn into an iterator to watch. */
export const handler = callback('handler');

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
export const plainFunction = (value: Fn) => plain(value, NOT_FUNCTIONS);
/** Converted to a number as TC39's `take` does it. */
export const count = (n: number) => plain(n, [...rangeErrors(undefined, -1, NaN, 'x'), ...typeErrors(1n, Symbol())]);
/** Checked as TC39's `chunks` does it. */
export const size = (n: number) => plain(n, [...rangeErrors(0, -1, 2 ** 32), ...typeErrors(undefined, NaN, 1.5, '2')]);
export const natural = (n: number) => plain(n, [...rangeErrors(-1, 1.5, NaN), ...typeErrors(undefined, null, '2')]);
export const positive = (n: number) => plain(n, NOT_POSITIVE);
export const duration = (ms: number) => plain(ms, NOT_DURATIONS);
export const bound = (n: number) => plain(n, [...rangeErrors(NaN), ...typeErrors('1', null)]);

/** An options object, with the values that each of its fields must refuse. */
export function options(value: object, fields: Record<string, Refusal[]>): Argument {
  const badFields = Object.entries(fields).flatMap(([name, refusals]) =>
    refusals.map(([bad, error]): Refusal => [{ ...value, [name]: bad }, error]),
  );
  return plain(value, [...typeErrors(null, 42), ...badFields]);
}

const defined = (refusals: Refusal[]) => refusals.filter(([value]) => value !== undefined);

/** The options of a callback. */
export function pool(value: Record<string, unknown>): Argument {
  return options(value, {
    concurrency: defined(NOT_POSITIVE),
    buffer: rangeErrors(-1, NaN),
    ordered: typeErrors('yes'),
    signal: typeErrors(null, {}, new AbortController()),
    timeout: defined(NOT_DURATIONS),
    retry: [
      ...rangeErrors(-1, 1.5, { times: NaN }, { times: 1, delay: -1 }),
      ...typeErrors(null, true, '2', {}, { times: 1, delay: '1' }, { times: 1, when: true }),
    ],
    limiter: typeErrors(null, 5, {}),
    serialBy: typeErrors(null, 'id'),
  });
}
