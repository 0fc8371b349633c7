import { aiter, HAsyncIterator, HIterator, iter } from '../../src';
import { CATALOGUE } from '../support/catalogue';
import { MODELS } from '../support/models';
import { RANDOM_CALLS } from '../support/randomCalls';
import { SOURCES } from '../support/sources';

/** The iterator protocol is what the laws are stated in, so it has no entries. */
const PROTOCOL = ['constructor', 'next', 'return', 'throw'];
const CONCURRENCY_AND_TIME =
  'abortOn batch debounce delay latest merge prefetch rateLimit switchMap through timeout toReadableStream'.split(' ');

const names = (list: string[]) => [...new Set(list)].sort();
const without = (list: string[], unwanted: string[]) => names(list.filter((name) => !unwanted.includes(name)));
const syncMethods = without(Object.getOwnPropertyNames(HIterator.prototype), PROTOCOL);
const asyncMethods = without(Object.getOwnPropertyNames(HAsyncIterator.prototype), PROTOCOL);
const allMethods = names([...syncMethods, ...asyncMethods]);

test('both classes have the same methods, but for toAsyncIterator and those of concurrency and time', () => {
  expect(without(syncMethods, asyncMethods)).toEqual(['toAsyncIterator']);
  expect(without(asyncMethods, syncMethods)).toEqual(CONCURRENCY_AND_TIME);
});

test('the catalogue has every method of each class', () => {
  const listedFor = (side: string) => CATALOGUE.filter(({ only = side }) => only === side).map(({ method }) => method);
  expect(names(listedFor('sync'))).toEqual(syncMethods);
  expect(names(listedFor('async'))).toEqual(asyncMethods);
});

test('every method has an array model', () => {
  expect(names(Object.keys(MODELS))).toEqual(allMethods);
});

test('every method appears in the random chains', () => {
  expect(names(Object.keys(RANDOM_CALLS))).toEqual(allMethods);
});

test('the catalogue of sources has every function on iter and aiter that makes a chain', () => {
  const listedFor = (side: string) => SOURCES.filter(({ only = side }) => only === side).map(({ method }) => method);
  expect(names(listedFor('sync'))).toEqual(names(Object.keys(iter)));
  expect(names(listedFor('async'))).toEqual(without(Object.keys(aiter), ['limiter']));
});
