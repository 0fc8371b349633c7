/** Turns any value into a whole number, itself if it is one, so that test callbacks can take any item. */
export function weigh(value: unknown): number {
  if (Number.isInteger(value)) return Math.abs(value as number);
  if (typeof value !== 'object' || value === null) return String(value).length;
  return Object.values(value).reduce((total: number, part) => (total * 3 + weigh(part)) % 101, 1);
}
