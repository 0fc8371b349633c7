// The default order is not transitive across kinds: null < 1 < 'N/A' < null, and '9' < 9.5 < '10' < '9'. A column that
// mixes kinds is sorted like any other, and then refused if the result shows such a cycle.
import { comparable, isNumeral, kindOf, NULL, Order, toNumber } from './order';

const KIND_NAMES = [
  'numbers',
  'decimals',
  'Temporal values',
  'words',
  'bytes',
  'arrays',
  'objects',
  'null',
  'missing keys',
];
/** Only this many parts of an array key count towards its kind, which bounds the number of kinds. */
const NAMED_PARTS = 4;

/** A key that stands in for the others of its kind. Keys that tie have the same `rank`. */
type Witness = { key: unknown; rank: number };

export class CheckedOrder extends Order {
  /** Keys of different kinds have been compared since the last call of `drop`. */
  private hasNewMix = false;
  /** A bit for each kind that has been compared with another. */
  private kindsMet = 0;
  /** The first, in this order, of the keys that were dropped. */
  private dropped: Map<string, Witness> | undefined;

  protected onMixedPair(_a: unknown, _b: unknown, kindA: number, kindB: number): void {
    this.hasNewMix = true;
    this.kindsMet |= (1 << kindA) | (1 << kindB);
  }

  /** Whether the comparisons so far may hide a cycle, which takes two kinds besides the gaps. */
  get isMixed(): boolean {
    const kinds = this.kindsMet % (1 << NULL);
    return !this.nulls && (kinds & (kinds - 1)) !== 0;
  }

  /** Notes a key that has just lost a comparison, and will not be sorted. */
  drop(key: unknown): void {
    // Otherwise, whatever goes before the winner goes before this key too.
    if ((this.hasNewMix || isNumeral(key)) && !this.nulls) {
      this.keepFurthest((this.dropped ??= new Map()), { key, rank: 0 }, -1);
    }
    this.hasNewMix = false;
  }

  /** Whether `key` is dropped in favour of `kept`, which wins a tie. */
  loses(key: unknown, kept: unknown): boolean {
    if (this.compare(key, kept) < 0) return false;
    this.drop(key);
    return true;
  }

  /** Throws unless `sortedKeys`, followed by those that were dropped, are in one order. */
  check(sortedKeys: unknown[]): void {
    const dropped = [...(this.dropped?.values() ?? [])].map(({ key }) => key);
    [...sortedKeys, ...dropped.sort((a, b) => this.compare(a, b))].forEach(this.checker());
  }

  /** Returns a function that is shown sorted keys one by one, and throws at the first that is out of order with any before. */
  checker(): (key: unknown) => void {
    const witnesses = new Map<string, Witness>();
    let previous: Witness | undefined;
    return (key) => {
      const rank = previous ? previous.rank + +(this.compare(previous.key, key) !== 0) : 0;
      for (const earlier of witnesses.values()) {
        if (Math.sign(this.compare(earlier.key, key)) === Math.sign(earlier.rank - rank)) continue;
        const kinds = new Set([...witnesses.keys(), this.nameOf(key)].join().match(/\w[\w ]+/g));
        throw new TypeError(
          `${this.method}: ${[...kinds].join(', ')} have no one order: convert them, or sort with nulls`,
        );
      }
      this.keepFurthest(witnesses, (previous = { key, rank }), 1);
    };
  }

  /** Keeps the last key of each kind, or with a `side` of -1 the first. Numerals have one as text and one as numbers. */
  private keepFurthest(witnesses: Map<string, Witness>, candidate: Witness, side: number): void {
    const offer = (name: string, view: (key: unknown) => unknown): void => {
      const held = witnesses.get(name);
      if (!held || this.compare(view(candidate.key), view(held.key)) * side > 0) witnesses.set(name, candidate);
    };
    const name = this.nameOf(candidate.key);
    offer(name, (key) => key);
    if (name.includes('numerals')) offer(`+${name}`, asNumbers);
  }

  private nameOf(key: unknown): string {
    if (Array.isArray(key)) return `[${key.slice(0, NAMED_PARTS).map((part) => this.nameOf(part))}]`;
    const compared = comparable(key);
    return isNumeral(compared) ? 'numerals' : KIND_NAMES[kindOf(compared)];
  }
}

/** The key with each numeral in it made a number. */
function asNumbers(key: unknown): unknown {
  return Array.isArray(key) ? key.map(asNumbers) : toNumber(key);
}
