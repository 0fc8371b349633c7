import { of, Subject } from 'rxjs';
import { aiter, iter } from '../../src';
import { examples, fails } from '../support/examples';
import { SYNC } from '../support/flavours';

const itself = (value: unknown) => value;
const rows = [{ id: 2 }, { id: 1 }];
const idOf = (row) => row.id;
const names = (remedy: string) => fails(new RegExp(`^TypeError: \\w+: expected .*${remedy}.*, got `));

// prettier-ignore
examples(
  'a call that cannot be right',
  ['a key function for sort', (from) => from(rows).sort(idOf), names('sortBy')],
  ...[({ id, tax = 0 }) => id + tax, ({ id, ...rest }) => [id, rest], (row) => Math.max(0, ...row.all), eval('row => Math.max(0, ...row.all)')].map((key): any =>
    [`such as ${key}`, (from) => from(rows).sort(key), names('sortBy')]),
  ['for mergeSorted', (from) => from(rows).mergeSorted([], idOf), names('sortBy')],
  ['for the compare option', (from) => from(rows).minBy(idOf, { compare: idOf }), names('sortBy')],
  ...['intersection', 'difference', 'symmetricDifference', 'union', 'equals'].map((method): any =>
    [`a key function for ${method}`, (from) => from(rows)[method]([], idOf), names('\\{ key \\}')]),
  ...Object.entries({ first: 'find', last: 'findLast', isEmpty: 'some', min: 'minBy', max: 'maxBy' }).map(([method, remedy]): any =>
    [`a function for ${method}`, (from) => from([1])[method](idOf), names(`use ${remedy}\\)`)]),
  ['sort on records', (from) => from(rows).sort(), names('sortBy.*compare')],
  ['on records with no prototype', (from) => from([Object.create(null), 1]).sort(), names('sortBy.*compare')],
  ['on maps', (from) => from([new Map(), new Map()]).maxBy(itself), fails(/got an instance of Map$/)],
  ['on parts that are records, where those must decide', (from) => from(rows).sortBy((row) => [1, row]), names('sortBy.*compare')],
  ['but not where they need not', (from) => from(Object.entries({ b: {}, a: {} })).sort(), [['a', {}], ['b', {}]]],
  ['a record as a key of groupBy', (from) => from(rows).groupBy(itself), names('groupToMap')],
  ['but not an object that has a text', (from) => from([1]).groupBy(() => new URL('file:///')), { 'file:///': [1] }],
  ['a plain object as a source', (from) => from({ a: 1 }), fails(/Object\.entries.*got a plain object$/)],
  ['an observable as a source', (from) => from(of(1)), names('aiter\\.channel')],
);

// prettier-ignore
examples(
  'totals',
  ['min skips gaps', (from) => from([8, undefined, 4, null]).min(), 4],
  ['so does max', (from) => from([-8, null, -4]).max(), -4],
  ['max refuses to round a BigInt', (from) => from([1234567890123456789n]).max(), fails(/^RangeError: max: .*maxBy/)],
  ['so does min', (from) => from([-(10n ** 400n)]).min(), fails(/^RangeError: min: .*minBy/)],
  ['max takes a BigInt that a number can hold', (from) => from([2n ** 60n, 1n]).max(), 2 ** 60],
  ['count takes a predicate', (from) => from([1, 2, 3]).count((n) => n > 1), 2],
  ['sum takes a callback', (from) => from(rows).sum(idOf), 3],
  ['sum of BigInts is exact', (from) => from([2n ** 64n, 1n]).sum(), 2n ** 64n + 1n],
  ['sum refuses a number after a BigInt', (from) => from([0n, 1]).sum(), fails(/^TypeError: sum: .*BigInt, got 1$/)],
  ['and a BigInt after 0', (from) => from([0, 1n]).sum(), fails(/^TypeError: sum: .*got 1n$/)],
  ['average is the mean', (from) => from(rows).average(idOf), 1.5],
  ['of nothing it is undefined', (from) => from([]).average(), undefined],
  ['it refuses a gap', (from) => from([1, null]).average(), fails(/^TypeError: average: .*got null$/)],
  ['findLast finds a falsy item', (from) => from([1, 0, 2]).findLast((n) => n < 2), 0],
  ['unzip of nothing is two arrays', (from) => from([]).unzip(), [[], []]],
  ['unzip refuses what is no pair', (from) => from(['ab']).unzip(), fails(/^TypeError: unzip: .*pair/)],
);

describe('an async function on a sync chain', () => {
  const fn = async () => false;
  const direct =
    'filter takeWhile dropWhile find findIndex findLast some every partition count sum average unique dedup chunkBy groupBy groupToMap countBy toIndexedItems sort sortBy minBy maxBy';

  test.each<[string, unknown[]]>([
    ...direct.split(' ').map((method): [string, unknown[]] => [method, [fn]]),
    ['reduceBy', [fn, itself, itself]],
    ['sortBy', [itself, { compare: fn }]],
    ['mergeSorted', [[], fn]],
    ['joinSorted', [[], itself, fn]],
    ['equals', [[], fn]],
    ['union', [[], fn]],
    ['union', [[], { key: fn }]],
    ['chunks', [1, { maxWeight: 1, weight: fn }]],
  ])('is refused by %s, which closes the chain', (method, args) => {
    const probe = SYNC.probe([1]);
    expect(() => iter(probe.iterator)[method](...args)).toThrow(new RegExp(`^${method}: .*aiter`));
    expect([probe.reads, probe.closes]).toEqual([0, 1]);
  });

  test('is taken by map, tap, forEach and a reducer', async () => {
    const sum = iter([1, 2])
      .tap(fn)
      .map(async (n) => n)
      .reduce(async (a, b) => (await a) + (await b));
    iter([1]).forEach(fn);
    expect(await sum).toBe(3);
  });

  test('a predicate may still return a promise that an item holds', () => {
    const jobs = [{ promise: Promise.resolve() }, { promise: undefined }];
    expect(
      iter(jobs)
        .filter((job) => job.promise)
        .toArray(),
    ).toEqual([jobs[0]]);
  });
});

test.each([
  ['iter', (subject) => iter(subject)],
  ['aiter', (subject) => aiter(subject)],
  ['zip', (subject) => aiter([1]).zip(subject)],
  [
    'flatMap',
    (subject) =>
      iter([1])
        .flatMap(() => subject)
        .first(),
  ],
])('%s refuses a Subject, and sends nothing to its subscribers', (_, read) => {
  const [subject, heard] = [new Subject(), jest.fn()];
  subject.subscribe(heard);
  expect(() => read(subject)).toThrow(/aiter\.channel.*got an instance of Subject$/);
  expect(heard).not.toHaveBeenCalled();
});
