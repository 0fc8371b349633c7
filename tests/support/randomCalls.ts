// Random calls of every method. Each works on any items, so any of them can follow any other.
import fc from 'fast-check';
import { ADAPTERS, CONSUMERS, type Call } from './catalogue';
import { ENDLESS } from './models';
import { raise } from './outcomes';
import {
  comparator,
  expander,
  fresh,
  handler,
  indexed,
  isSame,
  key,
  keyOption,
  otherCallback,
  plain,
  reducer,
  source,
  sources,
  type Argument,
} from './parameters';
import { weigh } from './weigh';

type Arguments = fc.Arbitrary<Argument>[];

/** Lets a counterexample show a value by a short name. */
function named<F>(name: string, fn: F): F {
  return Object.assign(fn as object, { [fc.toStringMethod]: () => name }) as F;
}

const small = fc.nat(4);
const modulus = fc.integer({ min: 1, max: 4 });
export const randomItems = fc.array(fc.nat(6), { maxLength: 12 });
const fewItems = fc.array(fc.nat(6), { maxLength: 4 });

const constant = (value: unknown) => fc.constant(plain(value));
const oneOf = (...values: unknown[]) => fc.constantFrom(...values).map((value) => plain(value));
const optional = (argument: fc.Arbitrary<Argument>) => fc.oneof(constant(undefined), argument);

const limit = oneOf(0, 1, 2, 3, 5, 8, Infinity);
const size = modulus.map((n) => plain(n));
const bound = oneOf(undefined, 0, 1, 2, 5, -1, -2, -5, Infinity, -Infinity);
const mapper = small.map((n) => indexed(named(`mix ${n}`, (value, index) => (weigh(value) + n * index) % 7)));
const maybe = modulus.map((n) => indexed(named(`null by ${n}`, (value) => (weigh(value) % n ? value : null))));
const predicate = fc
  .tuple(modulus, small)
  .map(([n, m]) => indexed(named(`test ${n} ${m}`, (value, index) => (weigh(value) + m * index) % (n + 1))));
const keyOf = modulus.map((n) => key(named(`modulo ${n}`, (value) => weigh(value) % n)));
const compare = modulus.map((n) => comparator(named(`by modulo ${n}`, (a, b) => (weigh(a) % n) - (weigh(b) % n))));
const matcher = optional(modulus.map((n) => isSame(named(`match ${n}`, (a, b) => weigh(a) % (n + 1) === weigh(b)))));
const sameness = fc.oneof(
  matcher,
  keyOf.map(({ value }) => keyOption(value)),
);
const sortOptions = fc
  .record({ descending: fc.boolean(), limit: small }, { requiredKeys: [] })
  .map((value) => plain(value));
const fold = fc.constant(
  reducer(named('fold', (total, value, index) => (weigh(total) * 2 + weigh(value) + index) % 11)),
);
const other = fewItems.map(source);

const mapTo = (name: string, fn: (value: unknown, index: number) => unknown): Call => ({
  method: 'map',
  args: [indexed(named(name, fn))],
});
const TO_NUMBERS = mapTo('weigh', (value) => weigh(value));
const TO_PAIRS = mapTo('pair', (value, index) => [weigh(value), index]);
const TO_TEXT = mapTo('text', (value) => ['a', '\n', '\r', 'b\nc', '', '\r\n\n'][weigh(value) % 6]);

function* pairUp(items: Iterable<unknown>) {
  for (const value of items) yield [value, value];
}

/** A custom operator for arrays and for chains of either kind. */
const operator = named('pairUp', (items: any) =>
  items[Symbol.asyncIterator] ? items.map((value) => [value, value]) : pairUp(items),
);

const ARGUMENTS: Record<string, Arguments> = {
  map: [mapper],
  filterMap: [maybe],
  mapSettled: [fc.constant(indexed(named('odd fails', (value) => (weigh(value) % 2 ? raise('odd') : 0))))],
  flatMap: [modulus.map((n) => expander(named(`copies ${n}`, (value) => Array(weigh(value) % n).fill(value))))],
  flat: [oneOf(undefined, 0, 2, Infinity)],
  scan: [fold, constant(1)],
  tap: [mapper],
  asIndexedPairs: [],
  withPosition: [],
  intersperse: [oneOf(0, null)],
  lines: [],
  filter: [predicate],
  take: [limit],
  drop: [limit],
  takeWhile: [predicate],
  dropWhile: [predicate],
  takeLast: [limit],
  dropLast: [limit],
  slice: [bound, bound],
  stepBy: [size],
  fuse: [],
  unique: [optional(keyOf)],
  dedup: [optional(keyOf)],
  throttle: [small.map((ms) => plain(ms)), keyOf],
  chunks: [size],
  windows: [size, oneOf(undefined, 'only-full', 'allow-partial')],
  chunkBy: [keyOf],
  sort: [optional(compare), optional(sortOptions)],
  sortBy: [keyOf, optional(sortOptions)],
  combinations: [oneOf(0, 1, 2, 3)],
  permutations: [oneOf(undefined, 0, 1, 2)],
  reverse: [],
  cycle: [],
  chain: [other, other],
  interleave: [other, other],
  zip: [other],
  zipLongest: [other, other],
  mergeSorted: [fc.array(fewItems, { maxLength: 3 }).map((all) => sources(...all.map((one) => [...one].sort())))],
  product: [other],
  joinSorted: [
    fewItems.map((items) => source([...items].sort())),
    modulus.map((n) => otherCallback(named(`divided by ${n}`, (value) => Math.floor(value / n)))),
  ],
  intersection: [other, sameness],
  difference: [other, sameness],
  symmetricDifference: [other, sameness],
  union: [other, sameness],
  catch: [fewItems.map((items) => handler(named(`recover with ${items}`, () => items)))],
  pipe: [constant(operator)],
  finally: [constant(named('nothing', () => {}))],
  byRef: [],
  peekable: [],
  tee: [size],
  cache: [],
  toAsyncIterator: [],
  prefetch: [size],
  latest: [],
  merge: [],
  batch: [size, constant(Infinity)],
  rateLimit: [constant(Infinity), constant(1)],
  delay: [constant(0)],
  debounce: [constant(Infinity)],
  timeout: [constant(Infinity)],
  abortOn: [small.map(() => plain(new AbortController().signal))],
  switchMap: [fc.constant(expander(named('alone', (value) => [value])))],
  through: [fc.constant(fresh(() => new TransformStream()))],
  toReadableStream: [],

  toArray: [optional(limit)],
  toSet: [],
  toMap: [],
  toObject: [],
  toIndexedItems: [keyOf],
  groupBy: [keyOf],
  groupToMap: [keyOf],
  countBy: [keyOf],
  reduceBy: [keyOf, fold, fc.constant(otherCallback(weigh))],
  partition: [predicate],
  join: [oneOf(undefined, '', '-')],
  reduce: [fold, oneOf(1, undefined)],
  foldMap: [mapper, constant({ empty: () => '', concat: (a, b) => a + b })],
  forEach: [mapper],
  count: [],
  sum: [],
  max: [],
  min: [],
  maxBy: [keyOf],
  minBy: [keyOf],
  find: [predicate],
  findIndex: [predicate],
  some: [predicate],
  every: [predicate],
  includes: [oneOf(0, 1, undefined), optional(limit)],
  first: [],
  last: [],
  nth: [limit],
  isEmpty: [],
  equals: [other, matcher],
  isSubsetOf: [other],
  isSupersetOf: [other],
  isDisjointFrom: [other],
};

/** What a method needs in front of it. */
const BEFORE: Record<string, Call[]> = {
  lines: [TO_TEXT],
  sort: [TO_NUMBERS],
  mergeSorted: [TO_NUMBERS, { method: 'sort', args: [] }],
  joinSorted: [TO_NUMBERS, { method: 'sort', args: [] }],
  // These multiply the number of items.
  product: [{ method: 'take', args: [plain(6)] }],
  combinations: [{ method: 'take', args: [plain(5)] }],
  permutations: [{ method: 'take', args: [plain(3)] }],
  toMap: [TO_PAIRS],
  toObject: [TO_PAIRS],
  sum: [TO_NUMBERS],
  max: [TO_NUMBERS],
  min: [TO_NUMBERS],
};

/** What must follow a method, for the chain to end and for its result not to depend on timing. */
const AFTER: Record<string, Call[]> = {
  cycle: [{ method: 'take', args: [plain(ENDLESS / 4)] }],
  switchMap: [{ method: 'takeLast', args: [plain(1)] }],
  latest: [{ method: 'takeLast', args: [plain(1)] }],
};

function asCode(call: Call): Call {
  return named(`${call.method}(${call.args.map(({ value }) => fc.stringify(value))})`, { ...call });
}

/** For each method, a random call of it with the calls that it needs around it. */
export const RANDOM_CALLS: Record<string, fc.Arbitrary<Call[]>> = Object.fromEntries(
  Object.entries(ARGUMENTS).map(([method, args]) => [
    method,
    fc
      .tuple(...args)
      .map((args) => [...(BEFORE[method] ?? []), { method, args }, ...(AFTER[method] ?? [])].map(asCode)),
  ]),
);

const methodsOf = (entries: Call[]) => [...new Set(entries.map(({ method }) => method))];
export const SHARED_ADAPTERS = methodsOf(ADAPTERS.filter(({ only }) => !only));
export const ASYNC_ADAPTERS = methodsOf(ADAPTERS.filter(({ only }) => only !== 'sync'));
export const ALL_CONSUMERS = methodsOf(CONSUMERS);

export function randomCall(methods: string[]): fc.Arbitrary<Call[]> {
  return fc.oneof(...methods.map((method) => RANDOM_CALLS[method]));
}

export function randomChain(methods: string[], maxLength = 6): fc.Arbitrary<Call[]> {
  return fc.array(randomCall(methods), { minLength: 1, maxLength }).map((calls) => calls.flat());
}
