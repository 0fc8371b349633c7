import { iter, type LinesOptions } from '../../src';

type Content = string | Uint8Array;

export const MARK = '\uFEFF';

export const bytes = (...parts: (string | number[] | Uint8Array)[]) =>
  Buffer.concat(parts.map((part) => Buffer.from(part as any)));

export function cut(content: Content, places: number[]): Content[] {
  const sorted = [0, ...places].sort((a, b) => a - b);
  return sorted.map((start, n) => content.slice(start, sorted[n + 1]));
}

export function read(chunks: Content[], options?: LinesOptions): { lines: string[]; error?: string } {
  const lines: string[] = [];
  try {
    for (const line of iter(chunks).lines(options)) lines.push(line);
  } catch (error) {
    return { lines, error: String(error) };
  }
  return { lines };
}

/** Reads `content` whole, cut in two at every place and one unit at a time, all of which must agree. */
export function readEveryWay(content: Content, options?: LinesOptions) {
  const whole = read([content], options);
  const places = Array.from({ length: content.length + 1 }, (_, at) => at);
  const ways = [places, ...places.map((at) => [at])];
  expect(ways.map((way) => read(cut(content, way), options))).toEqual(ways.map(() => whole));
  return whole;
}
