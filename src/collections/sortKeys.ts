// Sorts positions by their keys. Numbers and strings are first dealt into buckets by a score that never contradicts their
// order, which leaves the comparator only the ties.
import type { CheckedOrder } from './checkedOrder';
import { kindOf, NULL, NUMBER, TEXT, type Order } from './order';

/** Up to this many positions are quicker to insert one by one than to deal. */
export const FEW = 24;
/** Scores that spread very unevenly are left to the comparator after this many deals. */
const MOST_DEALS = 12;
/** A score holds this many characters of one byte each. */
const SCORED_CHARACTERS = 6;

/** The positions of `keys`, in a stable order. It throws if the keys have no one order. */
export function sortedPositions(keys: unknown[], order: CheckedOrder): number[] {
  const positions = keys.map((_, at) => at);
  const sorter = new Sorter(keys, order, positions);
  if (!keys.every((key, at) => at === 0 || order.compare(keys[at - 1], key) <= 0)) sorter.sort(0, keys.length);
  if (order.isMixed) order.check(positions.map((at) => keys[at]));
  return positions;
}

class Sorter {
  private readonly scores: number[];

  constructor(
    private readonly keys: unknown[],
    private readonly order: Order,
    private readonly positions: number[],
  ) {
    this.scores = new Array(keys.length).fill(0.5);
  }

  /** Scores a stretch of the positions, if its keys allow that, and sorts it. */
  sort(from: number, to: number, deals = 0): void {
    const { keys, positions, scores, order } = this;
    let sample: unknown;
    let prefix = Infinity;
    for (let at = from; at < to; at++) {
      const key = keys[positions[at]];
      if (kindOf(key) >= NULL) continue;
      sample ??= key;
      if (typeof key === 'string' && typeof sample === 'string') prefix = commonLength(key, sample, prefix);
      else if (typeof key !== 'number' || typeof sample !== 'number') return this.compare(from, to);
    }
    if (order.custom) return this.compare(from, to);

    const gap = order.nulls === 'first' ? -Infinity : Infinity;
    const nullScore = !order.nulls && kindOf(sample) === NUMBER ? 0 : gap;
    for (let at = from; at < to; at++) {
      const key = keys[positions[at]];
      const score = kindOf(key) === TEXT ? scoreOf(key as string, prefix) : (key as number);
      scores[at] = key === null ? nullScore : score * order.direction;
      if (scores[at] !== scores[at]) scores[at] = gap;
    }
    this.deal(from, to, deals, prefix === Infinity ? MOST_DEALS : deals + 4);
  }

  /** `dealsAtTie` counts against a stretch whose scores tie. Strings may differ further on, and so get new scores. */
  private deal(from: number, to: number, deals: number, dealsAtTie: number): void {
    const { positions, scores } = this;
    const size = to - from;
    if (size <= FEW) return this.insert(from, to);
    let min = Infinity;
    let max = -Infinity;
    for (let at = from; at < to; at++) {
      const score = scores[at];
      if (score < min && score > -Infinity) min = score;
      if (score > max && score < Infinity) max = score;
    }
    if (min === max && dealsAtTie < MOST_DEALS) return this.sort(from, to, dealsAtTie);
    const scale = (size - 3) / (max - min);
    if (!(scale > 0 && scale < Infinity) || deals >= MOST_DEALS) return this.compare(from, to);

    // The first and the last bucket take the infinite scores.
    const bucketOf = (score: number): number => Math.max(0, Math.min(size - 1, (score - min) * scale + 1)) | 0;
    const [oldPositions, oldScores] = [positions.slice(from, to), scores.slice(from, to)];
    const starts = new Int32Array(size + 1);
    for (let at = 0; at < size; at++) starts[bucketOf(oldScores[at])]++;
    for (let bucket = 0, end = from; bucket <= size; bucket++) starts[bucket] = end += starts[bucket];
    for (let at = size - 1; at >= 0; at--) {
      const place = --starts[bucketOf(oldScores[at])];
      positions[place] = oldPositions[at];
      scores[place] = oldScores[at];
    }
    for (let bucket = 0; bucket < size; bucket++) {
      if (starts[bucket + 1] - starts[bucket] > 1) this.deal(starts[bucket], starts[bucket + 1], deals + 1, dealsAtTie);
    }
  }

  private insert(from: number, to: number): void {
    const { keys, positions, scores, order } = this;
    for (let next = from + 1; next < to; next++) {
      const position = positions[next];
      const score = scores[next];
      let at = next;
      for (; at > from && scores[at - 1] >= score; at--) {
        if (scores[at - 1] === score && order.compare(keys[positions[at - 1]], keys[position]) <= 0) break;
        positions[at] = positions[at - 1];
        scores[at] = scores[at - 1];
      }
      positions[at] = position;
      scores[at] = score;
    }
  }

  private compare(from: number, to: number): void {
    const { keys, positions } = this;
    const { compare } = this.order;
    const sorted = positions.slice(from, to).sort((a, b) => compare(keys[a], keys[b]));
    for (let at = from; at < to; at++) positions[at] = sorted[at - from];
  }
}

function commonLength(a: string, b: string, most: number): number {
  let length = 0;
  while (length < most && a.charCodeAt(length) === b.charCodeAt(length)) length++;
  return length;
}

/** A character that does not fit in a byte ends the score, as does the end of the text. */
function scoreOf(text: string, from: number): number {
  let score = 0;
  let byte = 0;
  for (let at = from; at < from + SCORED_CHARACTERS; at++) {
    if (byte < 255) byte = at < text.length ? Math.min(text.charCodeAt(at), 255) : 0;
    score = score * 256 + byte;
  }
  return score;
}
