import { expectTypeOf } from 'expect-type';
import { tuple, type HAsyncIterator, type HIterator } from 'hiterator';
import { asyncChainOf, chainOf } from './values.js';

type Row = { id: bigint; name: string | null; total: number };
const rows = chainOf<Row>();
const asyncRows = asyncChainOf<Row>();
const { compare } = new Intl.Collator();

expectTypeOf(tuple('a', 1)).toEqualTypeOf<readonly [string, number]>();
expectTypeOf(rows.countBy((row) => tuple(row.id, row.total))).toEqualTypeOf<Map<readonly [bigint, number], number>>();

expectTypeOf(rows.sum((row) => row.total)).toEqualTypeOf<number>();
expectTypeOf(rows.sum((row) => row.id)).toEqualTypeOf<bigint | 0>();
expectTypeOf(chainOf<bigint>().sum()).toEqualTypeOf<bigint | 0>();
expectTypeOf(asyncRows.sum(async (row) => row.total)).toEqualTypeOf<Promise<number>>();
expectTypeOf(asyncRows.sum(async (row) => row.id)).toEqualTypeOf<Promise<bigint | 0>>();
// @ts-expect-error: numbers and BigInts do not mix
chainOf<number | bigint>().sum();
// @ts-expect-error: a name is no number
rows.sum((row) => row.name);

expectTypeOf(rows.average((row) => row.total)).toEqualTypeOf<number | undefined>();
expectTypeOf(asyncChainOf<number>().average()).toEqualTypeOf<Promise<number | undefined>>();
// @ts-expect-error: rows are no numbers
rows.average();

expectTypeOf(rows.count((row, index) => row.total > index)).toEqualTypeOf<number>();
expectTypeOf(chainOf<string | number>().findLast((item) => typeof item === 'string')).toEqualTypeOf<
  string | undefined
>();
expectTypeOf(asyncRows.findLast(async (row) => row.total > 0)).toEqualTypeOf<Promise<Row | undefined>>();
expectTypeOf(rows.asIndexedPairs().unzip()).toEqualTypeOf<[number[], Row[]]>();
expectTypeOf(asyncRows.zip('ab').unzip()).toEqualTypeOf<Promise<[Row[], string[]]>>();
// @ts-expect-error: rows are no pairs
rows.unzip();
// @ts-expect-error: it takes no callback
rows.first((row: Row) => row.id);

// A comparator is typed by the key, without its gaps.
rows.sortBy((row) => row.name, { compare, nulls: 'first' }) satisfies HIterator<Row>;
rows.sortBy((row) => [row.name, row.total], { descending: [false, true] });
rows.sortBy((row) => [row.name, `${row.id}`], { compare });
rows.sortBy((row) => [row.total], { compare: (a, b) => a.length - b.length });
rows.sort(undefined, { nulls: 'last' });
rows.minBy((row) => row.name, { compare: (a, b) => a.length - b.length }) satisfies Row | undefined;
asyncRows.sortBy(async (row) => row.name, { compare }) satisfies HAsyncIterator<Row>;
void asyncRows.maxBy(async (row) => row.name, { compare: (a, b) => a.length - b.length });
rows.joinSorted(rows, (row) => row.name, undefined, { compare, nulls: 'last' });
asyncRows.joinSorted(['a'], (row) => row.name, String, { compare });
// @ts-expect-error: the keys are numbers
rows.sortBy((row) => row.total, { compare });
