// V8 refuses a Set or a Map its entry after 2 ** 24. Reaching that takes seconds and a gigabyte, so here the limit is lowered.
import { BOTH } from '../support/flavours';
import { errorOf } from '../support/outcomes';

const LIMIT = 4;
const FULL = new RangeError('maximum size exceeded');

function refuseIfFull(collection: Set<unknown> | Map<unknown, unknown>, key: unknown): void {
  if (collection.size === LIMIT && !collection.has(key)) throw FULL;
}

class SmallSet extends Set {
  add(key) {
    refuseIfFull(this, key);
    return super.add(key);
  }
}

class SmallMap extends Map {
  set(key, value) {
    refuseIfFull(this, key);
    return super.set(key, value);
  }
}

async function withSmallCollections(action: () => unknown): Promise<unknown> {
  const real = { Set, Map };
  Object.assign(globalThis, { Set: SmallSet, Map: SmallMap });
  try {
    return await action();
  } finally {
    Object.assign(globalThis, real);
  }
}

const range = (start: number, stop: number) => Array.from({ length: stop - start }, (_, at) => start + at);
const itself = (value: unknown) => value;
const [LEFT, RIGHT] = [range(0, 30), range(15, 45)];

describe.each(BOTH)('$name', ({ from, probe }) => {
  test.each([
    ['unique', () => from([...LEFT, ...LEFT].flatMap((n) => [n, n])).unique(), LEFT],
    ['unique by key', () => from(range(0, 90)).unique((n) => n % 30), LEFT],
    ...[undefined, { key: itself }].flatMap((by): any[] => [
      [`intersection ${by ? 'by key' : ''}`, () => from(LEFT).intersection(RIGHT, by), range(15, 30)],
      [`difference ${by ? 'by key' : ''}`, () => from(LEFT).difference(RIGHT, by), range(0, 15)],
      [`union ${by ? 'by key' : ''}`, () => from(LEFT).union(RIGHT, by), range(0, 45)],
      [
        `symmetricDifference ${by ? 'by key' : ''}`,
        () => from(LEFT).symmetricDifference(RIGHT, by),
        [...range(0, 15), ...range(30, 45)],
      ],
    ]),
  ])('an adapter goes past the limit: %s', async (_, start, expected) => {
    expect(await withSmallCollections(() => start().toArray())).toEqual(expected);
  });

  test.each([
    ['isSubsetOf', [...LEFT].reverse(), true],
    ['isSubsetOf', range(0, 29), false],
    ['isSupersetOf', [29, 0], true],
    ['isSupersetOf', [29, 30], false],
    ['isDisjointFrom', range(30, 60), true],
    ['isDisjointFrom', [...range(30, 60), 0], false],
  ])('%s goes past the limit (%#)', async (method, other, expected) => {
    expect(await withSmallCollections(() => from(LEFT)[method](other))).toBe(expected);
  });

  describe.each([
    ['toSet', []],
    ['toMap', []],
    ['toIndexedItems', [itself]],
    ['groupToMap', [itself]],
    ['countBy', [itself]],
    ['reduceBy', [itself, itself, itself]],
  ])('%s', (method, args) => {
    const pairs = LEFT.map((n) => [n, n]);

    test('fails by name when its result is too large, and closes the source', async () => {
      const source = probe(pairs);
      const error = await errorOf(() => withSmallCollections(() => from(source.iterator)[method](...args)));
      expect(String(error)).toBe(
        `RangeError: ${method}: the result needs more than the 4 entries that this engine allows`,
      );
      expect(error.cause).toBe(FULL);
      expect(source.closes).toBe(1);
    });

    test('can fill its result to the limit', async () => {
      const fitting = pairs.slice(0, LIMIT);
      const result = await withSmallCollections(() => from([...fitting, ...fitting])[method](...args));
      expect(result).toHaveProperty('size', LIMIT);
    });
  });
});
