import fc from 'fast-check';
import { iter } from '../../src';
import { MODELS } from '../support/catalogue';
import { examples } from '../support/examples';
import { BOTH } from '../support/flavours';
import { forAll } from '../support/property';

const endless = () => iter.range(Infinity);
/** Empties each tuple, which would spoil the later ones if they shared an array. */
const words = (tuples) => tuples.map((tuple) => tuple.splice(0).join('')).join(' ');

examples(
  'product',
  [
    'turns the last source fastest',
    (from) => words(from('ab').product('xy', [1, 2])),
    'ax1 ax2 ay1 ay2 bx1 bx2 by1 by2',
  ],
  ['reads a single-pass source once', (from) => words(from('ab').product([1, 2].values())), 'a1 a2 b1 b2'],
  ['of one source gives tuples of one', (from) => from('ab').product(), [['a'], ['b']]],
  ['streams an endless chain', (from) => words(from(endless()).product('ab').take(3)), '0a 0b 1a'],
  ['streams an endless argument', (from) => words(from('ab').product(endless()).take(3)), 'a0 a1 a2'],
  ['ends at once if a source is empty', (from) => from(endless()).product(endless(), [], endless()), []],
);

examples(
  'combinations',
  ['go in the order of itertools', (from) => words(from('ABCD').combinations(2)), 'AB AC AD BC BD CD'],
  ['count equal items apart', (from) => words(from('aab').combinations(2)), 'aa ab ab'],
  ['of none are one empty tuple', (from) => from('ab').combinations(0), [[]]],
  ['of too many are nothing', (from) => from('ab').combinations(3), []],
  ['start on an endless source', (from) => words(from(endless()).combinations(2).take(2)), '01 02'],
  ['of nearly all items meet no dead ends', (from) => from(iter.range(200)).combinations(199).count(), 200],
);

examples(
  'permutations',
  ['go in the order of itertools', (from) => words(from('012').permutations()), '012 021 102 120 201 210'],
  ['of nothing are one empty tuple', (from) => from([]).permutations(), [[]]],
  ['of too many are nothing, at once', (from) => from(iter.range(50)).permutations(51), []],
  ['start on an endless source', (from) => words(from(endless()).permutations(2).take(2)), '01 02'],
);

describe.each(BOTH)('$name', ({ from, probe }) => {
  const itemsUpTo = (maxLength: number) => fc.array(fc.constantFrom(1, 2, 3, undefined), { maxLength });

  test('product equals nested loops', () =>
    forAll(fc.array(itemsUpTo(3), { minLength: 1, maxLength: 4 }), 100, async ([first, ...others]) => {
      const tuples = from(probe(first).iterator).product(...others.map((items) => probe(items).iterator));
      expect(await tuples.toArray()).toStrictEqual(MODELS.product(first, ...others));
    }));

  test.each([
    ['combinations', fc.nat(6)],
    ['permutations', fc.option(fc.nat(6), { nil: undefined })],
  ])('%s equal a recursive search', (method, size) =>
    forAll(fc.tuple(itemsUpTo(5), size), 100, async ([items, k]) => {
      expect(await from(probe(items).iterator)[method](k).toArray()).toStrictEqual(MODELS[method](items, k));
    }),
  );
});
