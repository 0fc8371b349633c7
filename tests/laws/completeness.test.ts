import { aiter, HAsyncIterator, HIterator, iter } from '../../src';
import { CATALOGUE, ALL_SOURCES, type Entry } from '../support/catalogue';
import { CONCURRENCY } from '../support/catalogue/concurrency';
import { OUTSIDE } from '../support/catalogue/outside';
import { operatorsEntry } from '../support/operatorsEntry';
import { partsOf } from '../support/parameters';

/** The iterator protocol is what the laws are stated in, so it has no entries. */
const PROTOCOL = ['constructor', 'next', 'return', 'throw'];

const names = (list: string[]) => [...new Set(list)].sort();
const without = (list: string[], unwanted: string[]) => names(list.filter((name) => !unwanted.includes(name)));
const syncMethods = without(Object.getOwnPropertyNames(HIterator.prototype), PROTOCOL);
const asyncMethods = without(Object.getOwnPropertyNames(HAsyncIterator.prototype), PROTOCOL);
const listed = (entries: Entry[], side: string) =>
  names(entries.filter(({ only = side, call }) => only === side && !call).map(({ method }) => method));

test('both classes have the same methods, but for toAsyncIterator and those of concurrency and time', () => {
  expect(without(syncMethods, asyncMethods)).toStrictEqual(['toAsyncIterator']);
  expect(without(asyncMethods, syncMethods)).toStrictEqual(names(Object.keys(CONCURRENCY)));
});

test('the catalogue has every method of each class', () => {
  expect(listed(CATALOGUE, 'sync')).toStrictEqual(syncMethods);
  expect(listed(CATALOGUE, 'async')).toStrictEqual(asyncMethods);
});

test('the catalogue has every operator outside the classes', () => {
  expect(names(Object.keys(OUTSIDE))).toStrictEqual(names(Object.keys(operatorsEntry)));
});

test('the catalogue of sources has every function on iter and aiter but the limiter', () => {
  expect(listed(ALL_SOURCES, 'sync')).toStrictEqual(names(Object.keys(iter)));
  expect(listed(ALL_SOURCES, 'async')).toStrictEqual(without(Object.keys(aiter), ['limiter']));
});

test('no sample passes a callback or a signal as a plain value, which the laws would not watch', () => {
  const needsWatching = (value: unknown) =>
    typeof value === 'function' ||
    value instanceof AbortSignal ||
    (value instanceof Object && Object.values(value).some(needsWatching));
  const hides = ({ args }: Entry) => partsOf(args).some(({ kind, value }) => kind === 'plain' && needsWatching(value));
  expect([...CATALOGUE, ...ALL_SOURCES].filter(hides).map(({ name }) => name)).toStrictEqual([]);
});
