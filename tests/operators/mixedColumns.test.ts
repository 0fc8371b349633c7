import fc from 'fast-check';
import { FEW } from '../../src/collections/sortKeys';
import { BOTH } from '../support/flavours';
import { mixedColumn, modelOrder, modelPositions, orderOptions } from '../support/mixedColumns';
import { pull } from '../support/outcomes';
import { forAll } from '../support/property';

const REFUSED = /^TypeError: .*have no one order.*nulls/;
const outcomeOf = (action: () => unknown) => Promise.resolve().then(action).catch(String);

describe.each(BOTH)('$name', ({ from }) => {
  test('a mixed column comes out in its one order, or is refused if it has none', () =>
    forAll(fc.tuple(mixedColumn, orderOptions, fc.integer({ min: 1, max: 5 })), 600, async ([keys, options, limit]) => {
      const keyAt = (at) => keys[at];
      const expected = modelPositions(keys, options);
      const all = await outcomeOf(() => from(keys.keys()).sortBy(keyAt, options).toArray());
      const top = await outcomeOf(() =>
        from(keys.keys())
          .sortBy(keyAt, { ...options, limit })
          .toArray(),
      );
      const best = await outcomeOf(() => from(keys.keys())[options.descending ? 'maxBy' : 'minBy'](keyAt, options));
      if (expected) return expect([all, top, best]).toStrictEqual([expected, expected.slice(0, limit), expected[0]]);

      expect([options.nulls, all]).toEqual([undefined, expect.stringMatching(REFUSED)]);
      // A cycle among the losers does no harm. What is not refused must go before all the rest.
      for (const first of [top, typeof best === 'string' ? best : [best]] as (string | number[])[]) {
        if (typeof first === 'string') expect(first).toMatch(REFUSED);
        else {
          const rest = keys.filter((_, at) => !first.includes(at));
          expect(rest.filter((key) => first.some((at) => modelOrder(options)(key, keys[at]) < 0))).toEqual([]);
        }
      }
    }));

  const gap = fc.constantFrom(null, undefined, NaN);
  const unit = fc.constantFrom('a', 'b', '\0', 'þ', 'ÿ', 'Ā', '\ud83d', '\ude00', '\uffff');
  const prefix = fc.constantFrom(
    '',
    'x',
    'https://example.com/'.repeat(3),
    `${'https://example.com/'.repeat(3)}aaaaaaa`,
  );
  const text = fc.tuple(prefix, fc.string({ unit, maxLength: 8 })).map((parts) => parts.join(''));
  const edge = fc.constantFrom(0, -0, Infinity, -Infinity, Number.MAX_VALUE, -Number.MAX_VALUE, Number.MIN_VALUE);
  const columns: [string, fc.Arbitrary<unknown>][] = [
    ['small integers', fc.integer({ min: -5, max: 5 })],
    ['doubles', fc.oneof(fc.double(), edge)],
    ['infinities and one number', fc.constantFrom(Infinity, -Infinity, 1)],
    ['numbers that are close together', fc.nat(500).map((n) => 2 ** 52 + n)],
    ['powers of two', fc.nat(1000).map((n) => 2 ** n)],
    ['dates', fc.date()],
    ['text', text],
    ['one text', fc.constant('same')],
  ];
  const length = fc.constantFrom(2, FEW - 1, FEW, FEW + 1, 300, 1100);

  test.each(columns)('dealing %s into buckets equals comparing them', (_, value) => {
    const column = fc
      .tuple(length, fc.nat(1))
      .chain(([n, weight]) =>
        fc.array(fc.oneof({ weight: 9, arbitrary: value }, { weight, arbitrary: gap }), { minLength: n, maxLength: n }),
      );
    return forAll(
      fc.tuple(column, orderOptions, fc.integer({ min: 1, max: 2 * FEW })),
      25,
      async ([keys, options, limit]) => {
        const compare = modelOrder(options);
        const expected = [...keys.keys()].sort((a, b) => compare(keys[a], keys[b]));
        const sorted = (more?) => from(keys.keys()).sortBy((at) => keys[at], { ...options, ...more });
        expect((await sorted().toArray()).join()).toBe(expected.join());
        expect((await pull(sorted())).join()).toBe(expected.join());
        expect(await sorted({ limit }).toArray()).toEqual(expected.slice(0, limit));
      },
    );
  });
});
