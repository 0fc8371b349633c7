// The order of a join. Keys that only look alike, or that the two sides have sorted differently, would match wrongly.
import { refuse } from '../core/base/messages';
import { DECIMAL, isNumeral, kindOf, NULL, NUMBER, Order, TEXT, toNumber } from './order';

export const TEXT_WITH_NUMBERS = 'text was joined with numbers, so convert one side';

const NUMBERS = 1;
const NUMERALS = 2;

/** Records whether each side has had numbers and numerals, in its keys or in one part of them. */
class Column {
  private readonly sides = [0, 0];
  private readonly parts: Column[] = [];

  /** Returns whether one side has had only numbers, and the other only numerals. */
  note(key: unknown, side: number): boolean {
    const { sides, parts } = this;
    if (Array.isArray(key)) return key.filter((part, at) => (parts[at] ??= new Column()).note(part, side)).length > 0;
    if (kindOf(key) <= DECIMAL) sides[side] |= NUMBERS;
    else if (sides[side] < NUMERALS && isNumeral(key) && key.trim()) sides[side] |= NUMERALS;
    return sides[0] * sides[1] === NUMBERS * NUMERALS;
  }

  /** The key with its numerals as numbers, in the parts that have had both. */
  asNumbers(key: unknown): unknown {
    if (Array.isArray(key)) return key.map((part, at) => this.parts[at]?.asNumbers(part) ?? part);
    return (this.sides[0] | this.sides[1]) === NUMBERS + NUMERALS ? toNumber(key) : key;
  }
}

export class JoinOrder extends Order {
  hasNumeralMetNumber = false;
  private readonly column = new Column();

  protected onMixedPair(a: unknown, b: unknown, kindA: number, kindB: number): void {
    if (this.nulls || kindA > DECIMAL) return;
    const isNumeric = kindB === TEXT && isNumeral(b);
    this.hasNumeralMetNumber ||= isNumeric;
    const passesForZero = kindB === NULL ? kindA === NUMBER : isNumeric && !b.trim();
    if (passesForZero ? a == 0 : kindB === TEXT && !isNumeric) this.refuseKey('set nulls', b);
  }

  /** Checks each key as it is read. */
  note(key: unknown, side: number): void {
    const compared = this.prepare(key);
    // With `nulls`, all numbers go before all text, so no id would find its match.
    if (!this.custom && this.column.note(compared, side) && this.nulls) this.refuseKey(TEXT_WITH_NUMBERS, key);
  }

  /** Whether `key` follows `previous` as text, but not as the numbers that such text has been matched with. */
  goesBackAsNumber(previous: unknown, key: unknown): boolean {
    const { column } = this;
    if (!this.hasNumeralMetNumber || this.compare(previous, key) >= 0) return false;
    return this.compare(column.asNumbers(previous), column.asNumbers(key)) >= 0;
  }

  private refuseKey(remedy: string, key: unknown): never {
    refuse(TypeError, this.method, `keys that can be compared with each other (${remedy})`, key);
  }
}
