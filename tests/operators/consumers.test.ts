import { iter } from '../../src';
import { examples, fails } from '../support/examples';
import { BOTH } from '../support/flavours';
import { errorOf, raise } from '../support/outcomes';
import { CALLBACK_ERROR } from '../support/probe';

const itself = (value: unknown) => value;
const endless = () => iter.range(Infinity);
const TEXT = { empty: () => '', concat: (a, b) => a + b };

examples('toArray', ['reads nothing for a max of 0', (from) => from([1]).map(raise).toArray(0), []]);
examples('toSet', ['drops repeats', (from) => from('aba').toSet(), new Set('ab')]);
examples(
  'toMap',
  [
    'keeps the last value of a key',
    (from) =>
      from([
        [1, 'a'],
        [1, 'b'],
      ]).toMap(),
    new Map([[1, 'b']]),
  ],
  ['refuses an item that is no pair', (from) => from(['ab']).toMap(), fails(/^TypeError: toMap: .*"ab"/)],
);
examples(
  'toObject',
  ['takes symbols for keys', (from) => from([[Symbol.match, 1]]).toObject(), { [Symbol.match]: 1 }],
  ['refuses an item that is no pair', (from) => from([null]).toObject(), fails(/^TypeError: toObject: .*null/)],
);
examples('toIndexedItems', [
  'keeps the last item of a key',
  (from) => from(['ax', 'ay']).toIndexedItems((s) => s[0]),
  new Map([['a', 'ay']]),
]);
examples('groupBy', ['makes keys strings', (from) => from([1, '1']).groupBy(itself), { 1: [1, '1'] }]);
examples('groupToMap', [
  'keeps keys as they are',
  (from) => from([1, '1']).groupToMap(itself),
  new Map<unknown, unknown>([
    [1, [1]],
    ['1', ['1']],
  ]),
]);
examples('countBy', [
  'compares as a Map does',
  (from) => from([NaN, 0, -0, NaN]).countBy(itself),
  new Map([
    [NaN, 2],
    [0, 2],
  ]),
]);
examples('partition', ['puts those that pass first', (from) => from([0, 1, 2]).partition(itself), [[1, 2], [0]]]);
examples('join', [
  'leaves null and undefined empty',
  (from) => from([null, 0, undefined, [1, 2]]).join(';'),
  ';0;;1,2',
]);

examples(
  'reduce',
  ['counts undefined as an initial value', (from) => from([1]).reduce((a, b) => [a, b], undefined), [undefined, 1]],
  ['gives a lone item as it is', (from) => from([undefined]).reduce(raise), undefined],
  ['refuses no items and no initial value', (from) => from([]).reduce(raise), fails(/^TypeError: reduce: /)],
);
examples(
  'foldMap',
  ['folds from the left', (from) => from('ab').foldMap((s, at) => s + at, TEXT), 'a0b1'],
  [
    "calls the monoid's methods on it",
    (from) =>
      from([1]).foldMap(itself, {
        zero: 5,
        empty() {
          return this.zero;
        },
        concat(a, b) {
          return a + b + this.zero;
        },
      }),
    11,
  ],
);
examples('forEach', ['gives undefined', (from) => from([1]).forEach(itself), undefined]);
examples('count', ['counts holes', (from) => from(Array(3)).count(), 3]);
examples(
  'sum',
  ['of nothing is 0', (from) => from([]).sum(), 0],
  ['refuses a string', (from) => from([1, '2']).sum(), fails(/^TypeError: sum: .*"2"/)],
  ['refuses a bigint among numbers', (from) => from([1, 1n]).sum(), fails(/^TypeError: sum: .*1n/)],
);
examples(
  'max',
  ['makes items numbers', (from) => from(['10', 9, null]).max(), 10],
  ['of nothing is -Infinity', (from) => from([]).max(), -Infinity],
  ['refuses NaN', (from) => from([1, NaN]).max(), fails(/^RangeError: max: /)],
);
examples(
  'min',
  ['skips undefined', (from) => from([1, undefined]).min(), 1],
  ['of nothing is Infinity', (from) => from([]).min(), Infinity],
  ['refuses a word', (from) => from(['one']).min(), fails(/^RangeError: min: .*"one"/)],
);
examples('maxBy', [
  'gives the first of equals, and passes over NaN',
  (from) => from(['x', '2', '02']).maxBy(Number),
  '2',
]);
examples('minBy', [
  'gives the first of equals, and passes over NaN',
  (from) => from(['x', '2', '02']).minBy(Number),
  '2',
]);

examples('find', ['ends an endless chain', (from) => from(endless()).find((n) => n > 2), 3]);
examples('findIndex', ['gives -1 for no match', (from) => from([0]).findIndex(itself), -1]);
examples('some', ['of nothing is false', (from) => from([]).some(raise), false]);
examples('every', ['of nothing is true', (from) => from([]).every(raise), true]);
examples(
  'includes',
  ['finds NaN', (from) => from([NaN]).includes(NaN), true],
  ['takes -0 for 0', (from) => from([-0]).includes(0), true],
);
examples('first', ['of nothing is undefined', (from) => from([]).first(), undefined]);
examples('last', ['may be null', (from) => from([1, null]).last(), null]);
examples('nth', ['past the end is undefined', (from) => from('ab').nth(2), undefined]);
examples('isEmpty', ['counts undefined as an item', (from) => from([undefined]).isEmpty(), false]);

examples(
  'equals',
  ['finds NaN equal to NaN', (from) => from([NaN]).equals([NaN]), true],
  ['tells -0 from 0', (from) => from([0]).equals([-0]), false],
  ['tells undefined from the end', (from) => from([]).equals([undefined], (a, b) => raise([a, b])), false],
  ['stops against an endless source', (from) => from([0, 1]).equals(endless()), false],
);
examples(
  'isSubsetOf',
  ['stops within an endless source', (from) => from([5, 2, 5]).isSubsetOf(endless()), true],
  ['tells -0 from 0', (from) => from([-0]).isSubsetOf([0]), false],
);
examples('isSupersetOf', ['stops within an endless chain', (from) => from(endless()).isSupersetOf([5, 2]), true]);
examples(
  'isDisjointFrom',
  ['stops within two endless sources', (from) => from(endless()).isDisjointFrom(endless().drop(9)), false],
  ['stops if the other is empty', (from) => from(endless()).isDisjointFrom([]), true],
  ['stops if this chain is empty', (from) => from([]).isDisjointFrom(endless()), true],
);

describe.each(BOTH)('$name', ({ from, probe, callback }) => {
  const KEYS = ['__proto__', 'constructor', 'toString', 'then'];

  test.each([
    ['groupBy', () => from(KEYS).groupBy(itself)],
    ['toObject', () => from(KEYS.map((key) => [key, [key]])).toObject()],
  ])('%s makes a plain object in which every key is its own', async (_, make) => {
    const object = await make();
    expect(Object.entries(object)).toEqual(KEYS.map((key) => [key, [key]]));
    expect(Object.getPrototypeOf(object)).toBe(Object.prototype);
  });

  test('toArray(max) reads batch after batch from any chain', async () => {
    const chain = from(probe([1, 2, 3]).iterator).map(String);
    expect([await chain.toArray(2), await chain.toArray(2), await chain.toArray(2)]).toEqual([['1', '2'], ['3'], []]);
  });

  test.each(['sum', 'max', 'min', 'toMap', 'toObject', 'join'])(
    '%s closes the source at an item it refuses',
    async (method) => {
      const source = probe([Symbol(), 1]);
      await errorOf(() => from(source.iterator)[method]());
      expect(source).toMatchObject({ reads: 1, closes: 1 });
    },
  );

  test("foldMap takes the monoid's answers as it takes a callback's", async () => {
    expect(await from('ab').foldMap(itself, { empty: callback(() => '>'), concat: callback(TEXT.concat) })).toBe('>ab');
  });

  test.each(['empty', 'concat'])('foldMap closes the source when %s fails', async (name) => {
    const source = probe(['a', 'b']);
    const monoid = { ...TEXT, [name]: callback(() => raise(CALLBACK_ERROR)) };
    expect(await errorOf(() => from(source.iterator).foldMap(itself, monoid))).toBe(CALLBACK_ERROR);
    expect(source.closes).toBe(1);
  });
});
