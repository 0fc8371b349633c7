import { Temporal } from '@js-temporal/polyfill';
import Big from 'big.js';
import BigNumber from 'bignumber.js';
import Decimal from 'decimal.js';
import { examples, fails } from '../support/examples';

const itself = (value: unknown) => value;
const NO_ORDER = fails(/^TypeError: \w+: .*numbers.*have no one order.*nulls/);
const { compare } = new Intl.Collator('de');
const day = (text: string) => Temporal.PlainDate.from(text);
const sorted = (items: unknown[], options?: object) => (from) => from(items).sortBy(itself, options);
const asText = (items: unknown[], options?: object) => (from) => sorted(items, options)(from).map(String);
const joined = (left: unknown[], right: unknown[], options?: object) => (from) =>
  from(left)
    .joinSorted(right, itself, undefined, options)
    .map(({ left, right }) => `${left.length}:${right.length}`);

for (const [name, Class] of Object.entries({ Decimal, BigNumber, Big })) {
  const of = (...numbers: unknown[]) => numbers.map((n) => new Class(n as number));
  // prettier-ignore
  examples(
    `values of ${name}`,
    ['have the right maxBy', async (from) => String(await from(of(7, 120, 35)).maxBy(itself)), '120'],
    ['sort past the digits of a number', asText(of('1.00000000000000002', '1.00000000000000001')), ['1.00000000000000001', '1.00000000000000002']],
    ['sort among numbers and numerals', asText([...of(120, 7), 35, '8']), ['7', '8', '35', '120']],
    ['go before words and gaps', asText([undefined, null, 'N/A', ...of(7, 120)], { descending: true }), ['120', '7', 'N/A', 'null', 'undefined']],
    ['sort as parts of a key', asText(of(120, 7).map((n) => ['a', n])), ['a,7', 'a,120']],
    ['sort beside an infinity', asText([...of(7), Infinity, ...of(3), -Infinity]), ['-Infinity', '3', '7', 'Infinity']],
    ['merge', (from) => from(of(7, 120)).mergeSorted([of(35)]).map(String), ['7', '35', '120']],
    ['join', joined(of(7, 120), of('7.0', 35)), ['1:1', '0:1', '1:0']],
  );
}

// prettier-ignore
examples(
  'other values with an order of their own',
  ['a decimal that is not a number goes last', asText([NaN, 2, 1].map((n) => new Decimal(n))), ['1', '2', 'NaN']],
  ['cmp may return a BigInt', (from) => from([3n, 1n]).sortBy((v) => ({ v, cmp: (other) => v - other.v })), [1n, 3n]],
  ['one that returns no number is not used', (from) => from([3, 1]).sortBy((v) => ({ cmp: () => 'eq', valueOf: () => v })), [1, 3]],
  ['Temporal dates sort', asText([day('2026-03-01'), null, day('-000001-01-01'), day('2026-01-01')]), ['-000001-01-01', '2026-01-01', '2026-03-01', 'null']],
  ['so do durations', asText(['PT2H', 'PT90M'].map(Temporal.Duration.from)), ['PT90M', 'PT2H']],
  ['and days of the year', asText(['12-24', '01-06'].map((text) => Temporal.PlainMonthDay.from(text))), ['01-06', '12-24']],
  ['Temporal values of two types are refused', sorted([day('2026-01-01'), Temporal.Instant.fromEpochMilliseconds(0)]), fails(/^TypeError: sortBy: .*one type/)],
  ['so is one beside a Date', sorted([day('2026-01-01'), new Date(0)]), fails(/^TypeError: sortBy: .*one type.*PlainDate/)],
  ['an object whose text reads as a numeral sorts as text', asText(['9e1', '100'].map((id) => ({ toString: () => id }))), ['100', '9e1']],
);

// prettier-ignore
examples(
  'a column of mixed kinds',
  ['is refused if it has a cycle', sorted([-6, 'n/a', '', -2, null, 1], { descending: true }), NO_ORDER],
  ['names its kinds', sorted([1, 'N/A', null]), fails(/(?=.*numbers)(?=.*words)(?=.*null,|.*null have)/)],
  ['never has its numbers out of order', sorted([-6, 'n/a', '', -2], { descending: true }), NO_ORDER],
  ['is sorted once nulls is given', sorted([-6, 'n/a', '', -2], { descending: true, nulls: 'last' }), [-2, -6, 'n/a', '']],
  ['is sorted if it has no cycle', sorted(['N/A', 3, '', '2']), ['', '2', 3, 'N/A']],
  ['is refused by sort', (from) => from([1, 'N/A', null]).sort(), NO_ORDER],
  ['by minBy, though the number comes last', (from) => from(['10', '9', 9.5]).minBy(itself), NO_ORDER],
  ['by a limit', sorted([1, 'N/A', 2, 3, null], { limit: 1 }), NO_ORDER],
  ['by a reader who takes one item', (from) => from([...Array(1000).keys(), 'N/A', null]).sortBy(itself).first(), NO_ORDER],
  ['by mergeSorted', (from) => from(['10', '9']).mergeSorted([[9.5]]), NO_ORDER],
  ['in a part of a key', sorted([['a', '10'], ['a', '9'], ['a', 9.5]]), NO_ORDER],
  ['nor for a record that is never compared', sorted([['b', {}], [1, {}]]), [[1, {}], ['b', {}]]],
  ['but not in parts that are never compared', sorted([['b', 'x'], ['a', 1], ['b', null], ['a', null]]), [['a', null], ['a', 1], ['b', 'x'], ['b', null]]],
);

// prettier-ignore
examples(
  'the options of an order',
  ['nulls puts every gap first', sorted([1, NaN, -1, null, undefined], { nulls: 'first', descending: true }), [NaN, null, undefined, 1, -1]],
  ['or last', (from) => from([undefined, null, 1, -1]).sort(undefined, { nulls: 'last' }), [-1, 1, undefined, null]],
  ['and keeps gaps from the comparator of sort', (from) => from(['b', undefined, null, 'a']).sort((a, b) => a.localeCompare(b), { nulls: 'first' }), [undefined, null, 'a', 'b']],
  ['it holds for parts', sorted([[1, -1], [1, null]], { nulls: 'first' }), [[1, null], [1, -1]]],
  ['it makes gaps lose', (from) => from([null, 2, 1]).minBy(itself, { nulls: 'last' }), 1],
  ['or win', (from) => from([2, null]).maxBy(itself, { nulls: 'first' }), null],
  ['compare takes a collator', sorted(['z', null, 'ä', 'B'], { compare }), ['ä', 'B', 'z', null]],
  ['in either direction', sorted(['z', null, 'ä'], { compare, descending: true, nulls: 'first' }), [null, 'z', 'ä']],
  ['for maxBy too', (from) => from(['z', 'ä', undefined]).maxBy(itself, { compare }), 'z'],
  ['it sees whole keys, as they are', sorted([{ n: 2 }, { n: 1 }], { compare: (a, b) => a.n - b.n }), [{ n: 1 }, { n: 2 }]],
  ['arrays too', sorted([[1, 2], [2, 1]], { compare: (a, b) => a[1] - b[1] }), [[2, 1], [1, 2]]],
  ['but a collator, which takes only text, sees their parts', sorted([['Li Jr', 'A'], ['Li', null], ['Li', 'Z']], { compare }), [['Li', 'Z'], ['Li', null], ['Li Jr', 'A']]],
  ['descending takes a flag for each part', sorted([['b', 1], ['a', 1], ['a', 2]], { descending: [false, true] }), [['a', 2], ['a', 1], ['b', 1]]],
  ['and compare then sees the parts', sorted([['z', 'a'], ['ä', 'ä'], ['ä', 'z']], { descending: [false, true], compare }), [['ä', 'z'], ['ä', 'ä'], ['z', 'a']]],
  ['a bad nulls is named', sorted([], { nulls: true }), fails(/^TypeError: sortBy: .*nulls.*"first" or "last"/)],
  ['so is a bad flag', sorted([], { descending: [true, 'no'] }), fails(/^TypeError: sortBy: .*descending.*"no"/)],
);

// prettier-ignore
examples(
  'a comparator',
  ['that returns a boolean sorts', (from) => from([2, 3, 1]).sort((a, b) => a > b), [1, 2, 3]],
  ['stably', (from) => from(['b', 'cc', 'a']).sort((a, b) => a.length >= b.length), ['b', 'a', 'cc']],
  ['with a limit', (from) => from([2, 3, 1]).sort((a, b) => a > b, { limit: 1 }), [1]],
  ['in a merge', (from) => from([2]).mergeSorted([[1, 3]], (a, b) => a > b), [1, 2, 3]],
  ['that returns -1 or a boolean sorts', (from) => from([2, 1, 2]).sort((a, b) => (a < b ? -1 : a > b)), [1, 2, 2]],
  ['that returns a BigInt sorts', (from) => from([2n, 1n]).sort((a, b) => a - b), [1n, 2n]],
  ['may have a pattern with a default as its second parameter', (from) => from([[2], [1]]).sort(([a], [b] = [0]) => a - b), [[1], [2]]],
  ['may have a default for its second parameter', (from) => from([2, 1]).sort((a, b = 0) => a - b), [1, 2]],
);

const ids = Array.from({ length: 1000 }, (_, n) => n + 1);
const TEXT_WITH_NUMBERS = fails(/Error: joinSorted: .*text was joined with numbers/);

// prettier-ignore
examples(
  'joinSorted',
  ['refuses ids sorted as text beside ids sorted as numbers', joined(ids.map(String).sort(), ids), TEXT_WITH_NUMBERS],
  ['on either side', joined(ids, ids.map(String).sort()), TEXT_WITH_NUMBERS],
  ['as parts of a key', joined(ids.map(String).sort().map((id) => ['a', id]), ids.map((id) => ['a', id])), TEXT_WITH_NUMBERS],
  ['with nulls too', joined(['', '1', '2'], [2], { nulls: 'last' }), TEXT_WITH_NUMBERS],
  ['with nulls it joins columns that have both', joined([5, '10', '9'], [5, '9'], { nulls: 'last' }), ['1:1', '1:0', '1:1']],
  ['matches long numerals with BigInts', joined([`${2n ** 62n}`, `${2n ** 62n + 1n}`], [2n ** 62n + 1n]), ['1:0', '1:1']],
  ['leaves a part that has met no number as text', joined([['1', '10'], ['1', '9']], [[1, '9']]), ['1:0', '1:1']],
  ['lets a blank pass other numbers', joined(['', '1'], [1]), ['1:0', '1:1']],
  ['refuses two spellings of one number', joined(['01', '1'], [1]), TEXT_WITH_NUMBERS],
  ['matches numerals with numbers where the orders agree', joined(['1', '2'], [2]), ['1:0', '1:1']],
  ['leaves numerals on both sides as text', joined(['10', '9'], ['9']), ['1:0', '1:1']],
  ['does not match a blank with 0', joined([''], [0]), fails(/^TypeError: joinSorted: .*compared/)],
  ['takes nulls', joined([0, 1], [1, null], { nulls: 'last' }), ['1:0', '1:1', '0:1']],
  ['first too', joined([null, -1], [undefined, 'a'], { nulls: 'first' }), ['1:1', '1:0', '0:1']],
  ['takes compare', joined(['a', 'Z'], ['A', null], new Intl.Collator('en', { sensitivity: 'base' })), ['1:1', '1:0', '0:1']],
);
