// Sync chains. They need nothing but the language.
import { HChain, HIterator, iter, tuple, wrap } from 'hiterator';
import { tracked } from './sources.js';

const isOdd = (n) => n % 2 === 1;
const add = (a, b) => a + b;
const joined = (rows) => rows.map((row) => row.join('')).join(' ');

// prettier-ignore
export default {
  'a sync chain': [
    () => iter.range(10).filter(isOdd).map((n) => n * n).chunks(2).toArray(),
    [[1, 9], [25, 49], [81]],
  ],
  'a long run': [() => iter.range(2e5).filter((n) => n % 2 === 0).map((n) => n / 2).sum(), 4999950000],
  'an early exit closes the source': [
    () => {
      const log = [];
      for (const n of iter(tracked(log)).drop(1)) if (n === 2) break;
      return [iter(tracked(log)).drop(2).first(), log];
    },
    [2, ['closed', 'closed']],
  ],
  'keys by content': [
    () => iter([1, 2, 3]).countBy((n) => tuple(new Date(n % 2), Uint8Array.of(7))).get(tuple(new Date(1), Uint8Array.of(7))),
    2,
  ],
  'a sort by key': [() => iter.range(100).sortBy((n) => (n % 7 ? `key ${n % 50}` : null), { nulls: 'first', descending: true }).slice(14, 18).toArray(), [98, 9, 59, 8]],
  'a subclass that keeps its methods': [
    () => {
      class Numbers extends HChain {
        odd() {
          return this.filter(isOdd);
        }
      }
      return Numbers.from([1, 2, 3, 5]).drop(1).odd().take(1).odd().toArray();
    },
    [3],
  ],
  'a subclass': [
    () => {
      class Ones extends HIterator {
        next() {
          return { value: 1, done: false };
        }
      }
      return new Ones().take(2).toArray();
    },
    [1, 1],
  ],
  'a sync chain is a real iterator': [
    () => Object.getPrototypeOf(HIterator.prototype) === Object.getPrototypeOf(Object.getPrototypeOf([].values())),
    true,
  ],
  'a bad argument': [
    () => Promise.resolve().then(() => iter([]).take(-1)).catch((error) => error instanceof RangeError),
    true,
  ],
  'sync sources': [
    () => [
      [...iter(new Map([[1, 2]]))],
      [...iter(new Set('aab'))],
      [...iter(Uint8Array.of(1, 2))],
      [...iter.repeat(0, 2)],
      [...iter.successors(1, (n) => (n < 4 ? n * 2 : null))],
      [...iter.walk(2, (n) => iter.range(n), { order: 'post' }).map(({ node }) => node)],
      [...iter.reusable(() => 'ab')],
      wrap(tracked)([]).toArray(2),
    ],
    [[[1, 2]], ['a', 'b'], [1, 2], [0, 0], [1, 2, 4], [0, 0, 1, 2], ['a', 'b'], [0, 1]],
  ],
  'selecting and reshaping': [
    () => [
      iter.range(9).slice(-6, -1).stepBy(2).join(),
      iter.range(9).takeLast(4).dropLast(1).intersperse(0).join(''),
      iter([[1, [2]], [3]]).flat(2).flatMap((n) => [n, n]).dedup().scan(add, 0).join(),
      joined(iter('abcd').windows(3)),
      joined(iter([1, 3, 2]).chunkBy(isOdd)),
      iter('aba').unique().cycle().take(3).reverse().withPosition().map(({ isLast }) => +isLast).join(''),
    ],
    ['3,5,7', '50607', '1,3,6', 'abc bcd', '13 2', '001'],
  ],
  'combining and sorting': [
    () => [
      joined(iter('ab').chain('c').zip(iter.range(9))),
      iter('ab').interleave('xyz').join(''),
      iter([1, 4]).mergeSorted([[2], [3]]).join(''),
      iter([10, 9, 1]).sort().join(),
      iter('abc').symmetricDifference(new Set('cd')).join(''),
      joined(iter(iter('ab').tee())),
    ],
    ['a0 b1 c2', 'axbyz', '1234', '1,9,10', 'abd', 'ab ab'],
  ],
  'sync consumers': [
    () => [
      iter.range(3).groupBy(isOdd),
      [...iter.range(3).countBy(isOdd)],
      [...iter('aa').toSet()],
      iter('a').asIndexedPairs().toObject(),
      iter.range(3).partition(isOdd),
      [iter([2, 3]).max(), iter([2, 3]).last(), iter('ab').equals('ab'), iter('a').isSubsetOf('ab')],
    ],
    [{ false: [0, 2], true: [1] }, [[false, 2], [true, 1]], ['a'], { 0: 'a' }, [[1], [0, 2]], [3, 3, true, true]],
  ],
  'a sync throttle': [() => iter('abc').throttle(1e6).toArray(), ['a']],
  'lines of strings': [() => iter(['a\r', '\nb\n\nc']).lines().toArray(), ['a', 'b', '', 'c']],
  'lines of bytes': [
    () => iter([Uint8Array.of(0xff), Uint8Array.of(0xfe, 0x68, 0, 0x69), Uint8Array.of(0)]).lines().first(),
    'hi',
    'TextDecoder',
  ],
  'lines with a separator': [() => iter(['a;', ';b']).lines({ separator: ';;' }).toArray(), ['a', 'b']],
  'top-k, and keys with parts': [
    () => [iter([5, 1, 4, 2]).sort(undefined, { limit: 2 }).join(), iter([[1, 10], [1, 9]]).sortBy((row) => row).first()],
    ['1,2', [1, 9]],
  ],
  'work by key': [
    () => [
      [...iter.range(5).reduceBy(isOdd, add, () => 0)],
      iter([1, 2]).difference([3], { key: isOdd }).toArray(),
      iter([1, 2]).joinSorted([2], (n) => n).toArray(),
    ],
    [[[false, 6], [true, 4]], [2], [{ key: 1, left: [1], right: [] }, { key: 2, left: [2], right: [2] }]],
  ],
  combinatorics: [
    () => [iter('ab').product('xy'), iter('abc').combinations(2), iter('ab').permutations()].map(joined),
    ['ax ay bx by', 'ab ac bc', 'ab ba'],
  ],
  'finally, and scan from the first item': [
    () => {
      const log = [];
      return [iter(tracked(log)).finally(() => log.push('finally')).scan(add).nth(3), log];
    },
    [6, ['closed', 'finally']],
  ],
};
