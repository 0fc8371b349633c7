import fc from 'fast-check';
import { MODELS } from '../support/catalogue';
import { examples, fails } from '../support/examples';
import { BOTH } from '../support/flavours';
import { pullAll } from '../support/outcomes';
import { forAll } from '../support/property';

const itself = (value: unknown) => value;
const sizes = ({ left, right }) => `${left.length}:${right.length}`;
const joinSizes = (left: unknown[], right: unknown[]) => (from) => from(left).joinSorted(right, itself).map(sizes);
const INCOMPARABLE = fails(/^TypeError: joinSorted: expected keys that can be compared/);

examples(
  'joinSorted',
  ['gives each key of either side once', joinSizes([1, 1, 9], [1, 10, 10]), ['2:1', '1:0', '0:2']],
  ['matches dates by their time', joinSizes([new Date(1)], [new Date(1), new Date(2)]), ['1:1', '0:1']],
  [
    'matches arrays by their parts',
    joinSizes(
      [['a', 9]],
      [
        ['a', 9],
        ['a', 10],
      ],
    ),
    ['1:1', '0:1'],
  ],
  ['matches a number with its bigint', joinSizes([1], [1n]), ['1:1']],
  ['takes missing keys last, as one', joinSizes([1, undefined], [undefined, NaN]), ['1:0', '1:2']],
  [
    'names a left key that goes backwards',
    joinSizes([1, 3, 2], []),
    fails(/^RangeError: joinSorted: .*left.*index 2.*got 2/),
  ],
  ['names a right one', joinSizes([], ['b', 'a']), fails(/^RangeError: joinSorted: .*right.*index 1.*got "a"/)],
  ['does not match a number with a word', joinSizes([1], ['a']), INCOMPARABLE],
  ['does not match null with a word', joinSizes([null], ['a']), ['0:1', '1:0']],
  ['does not match null with 0', joinSizes([null], [0]), INCOMPARABLE],
  ['does not match such parts of arrays', joinSizes([[1, null]], [[1, 0]]), INCOMPARABLE],
  ['does not match one record with another', joinSizes([{ id: 1 }], [{ id: 2 }]), INCOMPARABLE],
);

examples(
  'reduceBy',
  [
    'keeps an accumulator that is undefined',
    (from) =>
      from('aa').reduceBy(
        itself,
        (total) => (total === undefined ? 'kept' : undefined),
        () => 'initial',
      ),
    new Map([['a', 'kept']]),
  ],
  [
    'compares keys as a Map does',
    (from) =>
      from([NaN, NaN, 0, -0]).reduceBy(
        itself,
        (count) => count + 1,
        () => 0,
      ),
    new Map([
      [NaN, 2],
      [0, 2],
    ]),
  ],
  [
    'says that the initial value comes from a function',
    (from) => from([]).reduceBy(itself, itself, 0),
    fails(/^TypeError: reduceBy: .*function.*initial/),
  ],
);

examples(
  'set operations by key',
  ['compare keys by Object.is', (from) => from([0, -0, NaN]).intersection([-0, NaN], { key: itself }), [-0, NaN]],
  [
    'name the option when it is bad',
    (from) => from([]).union([], { key: 'id' }),
    fails(/^TypeError: union: .*\{ key \}/),
  ],
);

describe.each(BOTH)('$name', ({ from, probe, callback }) => {
  const keys = fc.array(fc.nat(12), { maxLength: 25, size: 'max' });
  const toRows = (ids: number[]) => ids.map((id, at) => ({ id, at }));
  const rows = keys.map(toRows);
  const sortedRows = keys.map((ids) => toRows([...ids].sort((a, b) => a - b)));
  const idOf = (row) => row.id;

  test('joinSorted equals filtering both sides for each key', () =>
    forAll(fc.tuple(sortedRows, sortedRows, fc.nat(2)), 100, async ([left, right, shift]) => {
      const shifted = (row) => row.id + shift;
      const joined = from(probe(left).iterator).joinSorted(probe(right).iterator, callback(idOf), callback(shifted));
      expect(await joined.toArray()).toStrictEqual(MODELS.joinSorted(left, right, idOf, shifted));
    }));

  test('joinSorted gives the whole groups before a key that goes backwards, and closes both sides', async () => {
    const [left, right] = [probe([1, 2, 0, 5]), probe([1, 3])];
    const { items, error } = await pullAll(from(left.iterator).joinSorted(right.iterator, itself));
    expect(items).toEqual([{ key: 1, left: [1], right: [1] }]);
    expect([error.name, left.closes, right.closes]).toEqual(['RangeError', 1, 1]);
  });

  test('reduceBy equals reducing each group, and starts each key once', () =>
    forAll(rows, 100, async (items) => {
      const append = (list, row, index) => [...list, row.at, index];
      const initial = jest.fn((id) => [id]);
      const totals = await from(items).reduceBy(callback(idOf), callback(append), callback(initial));
      expect([...totals]).toEqual([...(MODELS.reduceBy(items, idOf, append, (id) => [id]) as any)]);
      expect(initial.mock.calls).toEqual([...totals.keys()].map((id) => [id]));
    }));

  test.each(['intersection', 'difference', 'symmetricDifference', 'union'])(
    '%s by key equals a search with isSame, and takes each key once',
    (method) =>
      forAll(fc.tuple(rows, rows), 50, async ([left, right]) => {
        const key = jest.fn(idOf);
        const chain = from(left)[method](right, { key: callback(key) });
        expect(await chain.toArray()).toEqual(MODELS[method](left, right, (a, b) => a.id === b.id));
        expect(key).toHaveBeenCalledTimes(left.length + right.length);
      }),
  );
});
