// Columns of untidy data, and the default order as the manual states it.
import fc from 'fast-check';

const small = fc.integer({ min: -3, max: 11 });
const KINDS: fc.Arbitrary<unknown>[] = [
  fc.oneof(small, fc.constant(9.5)),
  small.map(BigInt),
  fc.oneof(small.map(String), fc.constantFrom('1.0', '9.5')),
  fc.constantFrom('N/A', '#REF', '1st'),
  fc.constantFrom('', ' '),
  fc.oneof(small, fc.constant(NaN)).map((ms) => new Date(ms)),
  fc.constant(null),
  fc.constantFrom(undefined, NaN),
];

export const mixedColumn = fc
  .tuple(fc.subarray(KINDS, { minLength: 1, maxLength: 4 }), fc.constantFrom(3, 6, 40))
  .chain(([kinds, maxLength]) => fc.array(fc.oneof(...kinds), { maxLength, size: 'max' }));

export const orderOptions = fc.record({
  descending: fc.boolean(),
  nulls: fc.constantFrom(undefined, undefined, 'first', 'last'),
});

const valueOf = (key) => (key instanceof Date ? +key : key);
const isMissing = (key) => key === undefined || Number.isNaN(key);
const isText = (key) => typeof key === 'string';

export function modelOrder({ descending, nulls }): (a: any, b: any) => number {
  const byValue = (a, b) => (a < b ? -1 : a > b ? 1 : 0) * (descending ? -1 : 1);
  return (keyA, keyB) => {
    const [a, b] = [valueOf(keyA), valueOf(keyB)];
    if (nulls) {
      const place = (key) => (isMissing(key) || key === null ? (nulls === 'first' ? -1 : 2) : +isText(key));
      return place(a) - place(b) || ([0, 1].includes(place(a)) ? byValue(a, b) : 0);
    }
    if (isMissing(a) || isMissing(b)) return +isMissing(a) - +isMissing(b);
    if (isText(a) === isText(b)) return byValue(a, b);
    if (a === null || b === null) return +(a === null) - +(b === null);
    return Number.isNaN(Number(a) + Number(b)) ? +isText(a) - +isText(b) : byValue(Number(a), Number(b));
  };
}

/** The positions of the keys in their one order, or nothing if they have none. */
export function modelPositions(keys: unknown[], options): number[] | undefined {
  const compare = modelOrder(options);
  const isCycle = (a, b, c) => compare(a, b) <= 0 && compare(b, c) <= 0 && compare(a, c) > 0;
  const distinct = [...new Set(keys.map(valueOf))];
  if (distinct.some((a) => distinct.some((b) => distinct.some((c) => isCycle(a, b, c))))) return undefined;
  return [...keys.keys()].sort((a, b) => compare(keys[a], keys[b]));
}
