// Sorts positions by their keys. Numbers and strings are first dealt into buckets by a score that never contradicts their
// order, which leaves the comparator only the ties.
import type { CheckedOrder } from './checkedOrder';
import type { Order } from './order';

/** Up to this many positions are quicker to insert one by one than to deal. */
export const FEW = 24;
/** Scores that spread very unevenly are left to the comparator after this many deals. */
const MOST_DEALS = 12;
/** A score holds this many characters of one byte each. */
const SCORED_CHARACTERS = 6;

/** The positions of `keys`, in a stable order. It throws if the keys have no one order. */
export function sortedPositions(keys: unknown[], order: CheckedOrder): number[] {
  const positions = new Array<number>(keys.length);
  for (let at = 0; at < keys.length; at++) positions[at] = at;
  new Sorter(keys, order, positions).sort(0, keys.length);
  if (order.isMixed) order.check(pick(keys, positions));
  return positions;
}

export function pick<T>(values: T[], positions: number[]): T[] {
  const picked = new Array<T>(positions.length);
  for (let at = 0; at < positions.length; at++) picked[at] = values[positions[at]];
  return picked;
}

/** Each method works on the stretch of the positions that starts at `from` and ends before `to`. */
class Sorter {
  /** The score of the key at each place in `positions`. */
  private scores: number[] | undefined;

  constructor(
    private readonly keys: unknown[],
    private readonly order: Order,
    private readonly positions: number[],
  ) {}

  sort(from: number, to: number, deals = 0): void {
    const { keys, positions, order } = this;
    if (this.sortIfOneRun(from, to)) return;
    if (order.custom) return this.compare(from, to);
    let sample: unknown;
    let prefix = Infinity;
    for (let at = from; at < to; at++) {
      const key = keys[positions[at]];
      if (key === undefined || key === null || key !== key) continue;
      sample ??= key;
      if (typeof key === 'string' && typeof sample === 'string') prefix = commonLength(key, sample, prefix);
      else if (typeof key !== 'number' || typeof sample !== 'number') return this.compare(from, to);
    }

    const scores = (this.scores ??= new Array<number>(keys.length).fill(0.5));
    const gap = order.nulls === 'first' ? -Infinity : Infinity;
    const nullScore = !order.nulls && typeof sample === 'number' ? 0 : gap;
    for (let at = from; at < to; at++) {
      const key = keys[positions[at]];
      const score = typeof key === 'string' ? scoreOf(key, prefix) : (key as number);
      scores[at] = key === null ? nullScore : score * order.direction;
      if (scores[at] !== scores[at]) scores[at] = gap;
    }
    this.deal(from, to, deals, prefix === Infinity ? MOST_DEALS : deals + 4);
  }

  /** Handles keys that are in order already, or strictly in reverse. */
  private sortIfOneRun(from: number, to: number): boolean {
    const { keys, positions, order } = this;
    let falls = 0;
    for (let at = from + 1; at < to; at++) {
      if (order.compare(keys[positions[at]], keys[positions[at - 1]]) < 0) falls++;
      if (falls > 0 && falls < at - from) return false;
    }
    for (; falls > 0 && from < --to; from++) [positions[from], positions[to]] = [positions[to], positions[from]];
    return true;
  }

  /** `dealsAtTie` counts against a stretch whose scores tie. Strings may differ further on, and so get new scores. */
  private deal(from: number, to: number, deals: number, dealsAtTie: number): void {
    const { positions } = this;
    const scores = this.scores!;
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
    const { keys, positions, order } = this;
    const scores = this.scores!;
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
    const { keys, positions, order } = this;
    const sorted = positions.slice(from, to).sort((a, b) => order.compare(keys[a], keys[b]));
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
