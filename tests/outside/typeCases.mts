// Compiled by types.test.ts, against the built declarations.
import { expectTypeOf } from 'expect-type';
import { aiter, tuple, type AsyncOperator, type AsyncReusable, type HAsyncIterator } from 'hiterator';
import { expand, share, timeWindows, type ExpandOptions, type TimeWindow } from 'hiterator/operators';

type Page = { title: string; links: string[] };
type Sale = { at: Date; shop: string; cents: number };
declare const load: (path: string) => Promise<Page>;
declare const paths: HAsyncIterator<string>;
declare const sales: HAsyncIterator<Sale>;
declare function feed(): AsyncGenerator<Sale>;

// share

expectTypeOf(share(feed)).toEqualTypeOf<AsyncReusable<Sale>>();
expectTypeOf(share(async (signal) => (signal.aborted ? [] : [1]))).toEqualTypeOf<AsyncReusable<number>>();
expectTypeOf(share(() => sales, { replay: 1, capacity: 2, overflow: 'wait' })).toEqualTypeOf<AsyncReusable<Sale>>();
expectTypeOf(aiter(share(feed)).toArray()).toEqualTypeOf<Promise<Sale[]>>();
// @ts-expect-error it takes a function, so that it can start afresh
share(sales);
// @ts-expect-error no such policy
share(feed, { overflow: 'spill' });

// expand

expectTypeOf(paths.pipe(expand(load, (page) => page.links)).toArray()).toEqualTypeOf<Promise<Page[]>>();
expectTypeOf(expand(load, () => undefined)).toEqualTypeOf<AsyncOperator<string, Page>>();

// With no annotation, the items' type comes from the chain.
const crawled = paths.pipe(
  expand(
    (path, index, signal) => (signal.aborted ? load('/') : load(path.repeat(index))),
    async (page, path) => (path.length > 9 ? null : new Set(page.links)),
    { key: (path) => path.toLowerCase(), serialBy: (path) => path[0], perKey: 2, onDiscard: (page) => page.title },
  ),
);
expectTypeOf(crawled.toArray()).toEqualTypeOf<Promise<Page[]>>();

// `children` never sees what `recover` returns.
const recovered = paths.pipe(expand(load, (page) => page.links, { recover: async (_error, path) => path.length }));
expectTypeOf(recovered.toArray()).toEqualTypeOf<Promise<(Page | number)[]>>();

const politely = { concurrency: 4, key: (path) => path.trim() } satisfies ExpandOptions<string>;
expectTypeOf(paths.pipe(expand(load, (page) => page.links, politely)).toArray()).toEqualTypeOf<Promise<Page[]>>();

// @ts-expect-error children are items, not results
paths.pipe(expand(load, (page) => [page]));
// @ts-expect-error results have no order
paths.pipe(expand(load, (page) => page.links, { ordered: true }));
// @ts-expect-error it visits strings
sales.pipe(expand(load, () => []));

// timeWindows

const totals = sales.pipe(
  timeWindows({
    time: (sale) => sale.at,
    size: 60_000,
    key: async (sale) => tuple(sale.shop, sale.cents > 0),
    initial: ([shop]) => shop.length,
    reduce: async (total, sale, index) => total + sale.cents + index,
    onLate: (sale) => sale.shop,
  }),
);
expectTypeOf(totals.toArray()).toEqualTypeOf<Promise<TimeWindow<number, readonly [string, boolean]>[]>>();

const counts = sales.pipe(timeWindows({ time: (sale) => +sale.at, size: 1, initial: () => 0, reduce: (n) => n + 1 }));
expectTypeOf(counts.toArray()).toEqualTypeOf<Promise<TimeWindow<number, undefined>[]>>();

// @ts-expect-error text is no time
sales.pipe(timeWindows({ time: (sale) => sale.shop, size: 1, initial: () => 0, reduce: (n) => n }));
// @ts-expect-error it needs a size
sales.pipe(timeWindows({ time: (sale) => sale.at, initial: () => 0, reduce: (n) => n }));
