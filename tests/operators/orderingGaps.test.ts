import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { examples, fails } from '../support/examples';
import { BOTH } from '../support/flavours';
import { forAll } from '../support/property';

const itself = (value: unknown) => value;
const INVALID = new Date(NaN);
const [JANUARY, MARCH] = [new Date('2026-01-01'), new Date('2026-03-01')];
const LETTERS = ['d', null, 'c', 'b', null, 'a'];
const reversed = (items: unknown[]) => (from) => from(items).sortBy(itself, { descending: true });
const joined = (left: unknown[], right: unknown[]) => (from) =>
  from(left)
    .joinSorted(right, itself)
    .map(({ left, right }) => `${left.length}:${right.length}`);

// prettier-ignore
examples(
  'the default order',
  ['puts null after words', (from) => from(LETTERS).sort(), ['a', 'b', 'c', 'd', null, null]],
  ['does so with a limit', (from) => from(LETTERS).sort(undefined, { limit: 2 }), ['a', 'b']],
  ['does so after numerals and the empty string', (from) => from([null, '7', '']).sort(), ['', '7', null]],
  ['does so in either direction', reversed([null, '-1', 'a']), ['a', '-1', null]],
  ['does so for minBy', (from) => from([null, 'a']).minBy(itself), 'a'],
  ['takes null for 0 among numbers', (from) => from([1, null, 0, null, -1]).sort(), [-1, null, 0, null, 1]],
  ['puts null before what is missing', (from) => from([undefined, NaN, null, 'a']).sortBy(itself), ['a', null, undefined, NaN]],
  ['puts an invalid date last', (from) => from([MARCH, INVALID, JANUARY]).sort().map(Number), [+JANUARY, +MARCH, NaN]],
  ['puts numbers before words', (from) => from([3, 'N/A', 1, 2]).sort(), [1, 2, 3, 'N/A']],
  ['puts them first in either direction', reversed([1, 'N/A', 3]), [3, 1, 'N/A']],
  ['compares a number with a numeral', (from) => from([10, 9, '9', 9]).sort(), [9, '9', 9, 10]],
  ['compares bytes as numbers', (from) => from([Uint8Array.of(10), Uint8Array.of(9)]).sort().map(String), ['9', '10']],
  ['compares bytes of another realm', (from) => from(runInNewContext('[Uint8Array.of(10), Uint8Array.of(9)]')).sort().map(String), ['9', '10']],
);

// prettier-ignore
examples(
  'joinSorted',
  ['tells bytes apart that are not text', joined([Buffer.of(0x80)], [Buffer.of(0x81)]), ['1:0', '0:1']],
  ['matches a Buffer with a Uint8Array', joined([Buffer.of(1, 2)], [Uint8Array.of(1, 2)]), ['1:1']],
  ['takes an invalid date for a missing key', joined([MARCH, INVALID], [new Date(NaN), undefined]), ['1:0', '1:2']],
  ['takes null after words', joined(['a', null], ['b', null]), ['1:0', '0:1', '1:1']],
  ['still refuses a number beside a word', joined([1, 'N/A'], []), fails(/^TypeError: joinSorted: .*compared/)],
);

const MISSING = [undefined, NaN, INVALID];
const small = fc.integer({ min: -12, max: 12 });
const byNumber = (a, b) => Number(a) - Number(b);
const byText = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));
const text = fc.string({ unit: fc.constantFrom('-', '1', '9', 'a'), maxLength: 2 });
const bytes = fc.array(fc.constantFrom(9, 10, 0x80, 0x81), { maxLength: 2 });

/** Kinds of column: the values, their order as stated without `<`, and the gaps that may lie between them. */
const COLUMNS: [string, fc.Arbitrary<unknown>, (a: any, b: any) => number, unknown[]][] = [
  ['numbers', small, byNumber, [null, ...MISSING]],
  ['numbers beside words', small, byNumber, ['N/A', 'none', ...MISSING]],
  ['bigints beside words', small.map(BigInt), byNumber, ['N/A', ...MISSING]],
  ['dates', small.map((ms) => new Date(ms)), byNumber, [null, ...MISSING]],
  ['strings', text, byText, [null, ...MISSING]],
  [
    'bytes',
    fc.oneof(
      bytes.map(Buffer.from),
      bytes.map((list) => Uint8Array.from(list)),
    ),
    byText,
    [null, ...MISSING],
  ],
  [
    'arrays',
    fc.tuple(small, text),
    (a, b) => a[0] - b[0] || byText(a[1], b[1]),
    [null, [0, null], [null, 'a'], [NaN], ...MISSING],
  ],
];

describe.each(BOTH)('$name', ({ from }) => {
  describe.each(COLUMNS)('gaps never disturb %s', (kind, value, compare, gaps) => {
    const row = fc.oneof(
      { weight: 3, arbitrary: value.map((key) => ({ key, isGap: false })) },
      fc.constantFrom(...gaps).map((key) => ({ key, isGap: true })),
    );
    const column = fc
      .array(row, { maxLength: 200, size: 'max' })
      .map((rows) => rows.map((one, at) => ({ ...one, at })));
    const keyOf = ({ key }) => key;
    const values = (rows) => rows.filter(({ isGap }) => !isGap);
    const inOrder = (rows, sign = 1) => values(rows).sort((a, b) => sign * compare(a.key, b.key));
    const sorted = (rows, options?) => from(rows).sortBy(keyOf, options).toArray();
    const valueKeys = (keys) => keys.filter((key) => !gaps.includes(key));

    test('in sort', () =>
      forAll(fc.tuple(column, fc.nat(30)), 20, async ([rows, limit]) => {
        const keys = rows.map(keyOf);
        const all = await from(keys).sort().toArray();
        expect(valueKeys(all)).toStrictEqual(inOrder(rows).map(keyOf));
        expect(await from(keys).sort(undefined, { limit }).toArray()).toStrictEqual(all.slice(0, limit));
        expect(await from(keys).sort().take(limit).toArray()).toStrictEqual(all.slice(0, limit));
      }));

    test('in sortBy, minBy and maxBy', () =>
      forAll(fc.tuple(column, fc.nat(30), fc.boolean()), 30, async ([rows, limit, descending]) => {
        const all = await sorted(rows, { descending });
        expect(values(all)).toStrictEqual(inOrder(rows, descending ? -1 : 1));
        expect(await sorted(rows, { descending, limit })).toStrictEqual(all.slice(0, limit));
        expect(await from(rows)[descending ? 'maxBy' : 'minBy'](keyOf)).toBe(all[0]);
      }));

    test('in mergeSorted', () =>
      forAll(fc.tuple(column, column, column), 15, async (parts) => {
        const [first, ...others] = await Promise.all(parts.map(async (rows) => (await sorted(rows)).map(keyOf)));
        expect(valueKeys(await from(first).mergeSorted(others).toArray())).toStrictEqual(
          inOrder(parts.flat()).map(keyOf),
        );
      }));

    // A join refuses a word beside a number, and `null` beside the 0 that it ties with.
    const isJoinable = ({ key, isGap }) => !isGap || MISSING.includes(key) || /strings|bytes/.test(kind);

    test('in joinSorted', () =>
      forAll(fc.tuple(column, column), 15, async (sides) => {
        const [left, right] = await Promise.all(sides.map((rows) => sorted(rows.filter(isJoinable))));
        const groups = await from(left).joinSorted(right, keyOf).toArray();
        const matching = (rows, key) => values(rows).filter((other) => compare(other.key, key) === 0);
        const expected = inOrder([...left, ...right])
          .map(keyOf)
          .filter((key, at, keys) => at === 0 || compare(keys[at - 1], key) !== 0)
          .map((key) => ({ key, left: matching(left, key), right: matching(right, key) }));
        expect(groups.filter(({ key }) => !gaps.includes(key))).toStrictEqual(expected);
      }));
  });
});
