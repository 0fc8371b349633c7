import { deepStrictEqual } from 'node:assert';
import { runInNewContext } from 'node:vm';
import { Temporal } from '@js-temporal/polyfill';
import fc from 'fast-check';
import { iter, tuple } from '../../src';
import { examples } from '../support/examples';
import { BOTH } from '../support/flavours';
import { forAll } from '../support/property';

const itself = (value: unknown) => value;
const twoDates = () => [new Date(5), new Date(5)];
const twoBuffers = () => [Buffer.from('a'), Buffer.from('a')];
const valuesOf = async (map) => [...(await map).values()];

/** Yields one object again and again, changed in between, as a parser with one buffer does. */
function* reused<T>(object: T, change: (object: T, n: number) => unknown) {
  for (const n of [1, 2, 2, 1]) yield (change(object, n), object);
}
const reusedBytes = () => reused(Buffer.alloc(1), (bytes, n) => bytes.fill(n));
const reusedDates = () => reused(new Date(0), (date, n) => date.setTime(n));

// prettier-ignore
examples(
  'keys by content',
  ['make equal dates one key of countBy', (from) => valuesOf(from(twoDates()).countBy(itself)), [2]],
  ['of unique', (from) => from(twoDates()).unique().count(), 1],
  ['of dedup', (from) => from(twoDates()).dedup().count(), 1],
  ['of chunkBy', (from) => from(twoDates()).chunkBy(itself).count(), 1],
  ['hold for values of another realm', (from) => from([new Date(5), Uint8Array.of(1), ...runInNewContext('[new Date(5), Uint8Array.of(1)]')]).unique(itself).count(), 2],
  ['hold for long bytes', (from) => from([1, 1, 2].map((last) => Buffer.alloc(200_000).fill(last, 199_999))).unique(itself).count(), 2],
  ['leave plain arrays as they are', (from) => from([[1], Object.freeze([1]), tuple(1)]).unique().count(), 3],
  ['leave bytes alone if there is no key function', (from) => from(twoBuffers()).unique().dedup().difference(twoBuffers()).count(), 2],
  ['but not as parts of a tuple', (from) => from(twoBuffers().map((bytes) => tuple(bytes))).unique().count(), 1],
  ['leave includes as it is', (from) => from(twoDates()).includes(new Date(5)), false],
  ['leave equals as it is', (from) => from(twoDates()).equals(twoDates()), false],
  ['leave toSet as it is', async (from) => (await from(twoDates()).toSet()).size, 2],
  ['take bytes as they were when given', (from) => from(reusedBytes()).dedup(itself).map((bytes) => bytes[0]), [1, 2, 1]],
  ['show them so in a Map', async (from) => [...(await from(reusedBytes()).map((bytes) => tuple(bytes)).countBy(itself))].map(([[bytes], n]) => [bytes[0], n]), [[1, 2], [2, 2]]],
  ['and dates too', async (from) => [...(await from(reusedDates()).countBy(itself))].map(([date, n]) => [+date, n]), [[1, 2], [2, 2]]],
  ['order a tuple as an array', (from) => from([tuple(1, 10), [1, 9]]).sort(), [[1, 9], [1, 10]]],
);

test('a tuple is a frozen array that equals a plain one', () => {
  deepStrictEqual(tuple('a', 1), ['a', 1]);
  expect(Object.isFrozen(tuple())).toBe(true);
});

describe('a Map that comes back', () => {
  test('has the first of equal keys, and equals a plain Map', () => {
    const [first, second] = twoDates();
    const counts = iter([first, second, 'a']).countBy(itself);
    expect([...counts.keys()][0]).toBe(first);
    deepStrictEqual(
      counts,
      new Map<unknown, number>([
        [second, 2],
        ['a', 1],
      ]),
    );
    deepStrictEqual(iter('a').countBy(itself), new Map([['a', 1]]));
  });

  test.each([[[]], [['a']], [[tuple()]]])('goes by content, whatever keys it came with: %j', (keys) => {
    const map = iter<unknown>(keys).countBy(itself);
    const date = new Date(1);
    expect(map.set(date, 5).set(new Date(1), 6)).toBe(map);
    map.set((date.setTime(2), date), 7);
    expect([map.get(new Date(1)), map.get(new Date(2)), map.has(new Date(3)), map.size - keys.length]).toEqual([
      6,
      7,
      false,
      2,
    ]);
    expect([map.delete(new Date(1)), map.delete(new Date(1)), map.get(new Date(2))]).toEqual([true, false, 7]);
    map.clear();
    map.set((date.setTime(3), date), 8);
    expect([map.has(new Date(2)), [...map]]).toEqual([false, [[date, 8]]]);
  });
});

/** A new key for each use, and a text that two keys share only if they are the same. Each kind has look-alikes in the others. */
type Recipe = [text: string, make: () => unknown];
const SHARED = [{}, [1], Symbol()];
const n = fc.nat(1);
const { recipe } = fc.letrec<{ recipe: Recipe }>((tie) => ({
  recipe: fc.oneof(
    { maxDepth: 2 },
    n.map((i): Recipe => [`number ${i}`, () => i]),
    n.map((i): Recipe => [`bigint ${i}`, () => BigInt(i)]),
    fc.constantFrom('1', '\x01', '', '1970-01-01').map((text): Recipe => [`string ${text}`, () => text]),
    fc.constantFrom(null, undefined, NaN).map((gap): Recipe => [`gap ${gap}`, () => gap]),
    fc.nat(2).map((i): Recipe => [`shared ${i}`, () => SHARED[i]]),
    fc.constantFrom(0, 1, NaN).map((ms): Recipe => [`date ${ms}`, () => new Date(ms)]),
    fc
      .tuple(fc.array(n, { maxLength: 1 }), fc.boolean())
      .map(([list, isBuffer]): Recipe => [
        `bytes ${list}`,
        () => (isBuffer ? Buffer.from(list) : Uint8Array.from(list)),
      ]),
    n.map((i): Recipe => [`day ${i}`, () => new Temporal.PlainDate(1970, 1, i + 1)]),
    n.map((i): Recipe => [`instant ${i}`, () => Temporal.Instant.fromEpochMilliseconds(i)]),
    {
      weight: 6,
      arbitrary: fc
        .array(tie('recipe'), { maxLength: 2 })
        .map((parts): Recipe => [
          `(${parts.map(([text]) => text).join(';')})`,
          () => tuple(...parts.map(([, make]) => make())),
        ]),
    },
  ),
}));
const recipes = fc.array(recipe, { maxLength: 30, size: 'max' });

describe.each(BOTH)('$name: as with a plain text for each key,', ({ from, callback }) => {
  const [byContent, byText] = [callback(([, make]) => make()), ([text]: Recipe) => text];

  test.each(['unique', 'dedup', 'chunkBy'])('%s', (method) =>
    forAll(recipes, 60, async (items) => {
      const isNew = (item, at) => at === 0 || byText(item) !== byText(items[at - 1]);
      const starts = items.map((_, at) => at).filter((at) => isNew(items[at], at));
      const expected = {
        unique: items.filter((item, at) => items.map(byText).indexOf(byText(item)) === at),
        dedup: items.filter(isNew),
        chunkBy: starts.map((start, at) => items.slice(start, starts[at + 1])),
      };
      expect(await from(items)[method](byContent).toArray()).toEqual(expected[method]);
    }),
  );

  test.each([
    ['countBy', [], (group) => group.length],
    ['groupToMap', [], itself],
    ['toIndexedItems', [], (group) => group.at(-1)],
    ['reduceBy', [(count) => count + 1, () => 0], (group) => group.length],
  ])('%s', (method, more, summarise) =>
    forAll(fc.tuple(recipes, recipes), 60, async ([items, others]) => {
      const map = await from(items)[method](byContent, ...more);
      const groupOf = (text) => items.filter((item) => byText(item) === text);
      expect([...map.values()]).toEqual([...new Set(items.map(byText))].map(groupOf).map(summarise));
      for (const [text, make] of [...items, ...others]) {
        expect(map.get(make())).toEqual(groupOf(text).length > 0 ? summarise(groupOf(text)) : undefined);
      }
    }),
  );

  test.each(['intersection', 'difference', 'symmetricDifference', 'union'])('%s', (method) =>
    forAll(fc.tuple(recipes, recipes), 40, async ([left, right]) => {
      const expected = iter(left)[method](right, (a, b) => byText(a) === byText(b));
      expect(await from(left)[method](right, { key: byContent }).toArray()).toEqual(expected.toArray());
    }),
  );

  test('the subset tests', () =>
    forAll(fc.tuple(fc.array(recipe, { maxLength: 2 }), recipes), 100, async ([few, many]) => {
      const keys = (items) => items.map(([, make]) => tuple(make()));
      const isFound = few.map((item) => many.map(byText).includes(byText(item)));
      expect(await from(keys(few)).isSubsetOf(keys(many))).toBe(!isFound.includes(false));
      expect(await from(keys(many)).isSupersetOf(keys(few))).toBe(!isFound.includes(false));
      expect(await from(keys(few)).isDisjointFrom(keys(many))).toBe(!isFound.includes(true));
    }));
});
