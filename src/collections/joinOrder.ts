// The order of a join, where keys that only look alike, or that the two sides have sorted differently, would match wrongly.
import { mismatch } from '../core/base/messages';
import { asNumbers } from './checkedOrder';
import { DECIMAL, isNumeral, NULL, NUMBER, Order, TEXT } from './order';

export const TEXT_WITH_NUMBERS = 'text was joined with numbers, so convert one side';

export class JoinOrder extends Order {
  hasNumeralMetNumber = false;

  protected onMixedPair(a: unknown, b: unknown, kindA: number, kindB: number): void {
    const isNumberAndText = kindA <= DECIMAL && kindB === TEXT;
    const isNumeric = isNumberAndText && isNumeral(b) && b.trim() !== '';
    this.hasNumeralMetNumber ||= isNumeric;
    // With `nulls` the kinds are kept apart, so equal ids would pass each other. Without, `null` would match 0.
    const isMismatch = this.nulls
      ? isNumeric && a == b
      : (isNumberAndText && !isNumeric) || (kindA === NUMBER && kindB === NULL && a == 0);
    if (!isMismatch) return;
    const remedy = this.nulls ? TEXT_WITH_NUMBERS : 'set nulls';
    throw mismatch(TypeError, this.method, `keys that can be compared with each other (${remedy})`, b);
  }

  /** Whether `key` follows `previous` as text, but not as the numbers that such text has been matched with. */
  goesBackAsNumber(previous: unknown, key: unknown): boolean {
    return (
      this.hasNumeralMetNumber &&
      this.compare(previous, key) < 0 &&
      this.compare(asNumbers(previous), asNumbers(key)) >= 0
    );
  }
}
