// Detects the input's format from its first bytes, or from the NULs that UTF-16 and UTF-32 leave when read as UTF-8.
/* eslint-disable no-control-regex */

/** What the first bytes indicate. Plain text has neither field. */
interface Signature {
  /** The encoding whose byte-order mark they are. */
  marks?: string;
  problem?: string;
}

const UTF32 = 'looks like UTF-32: convert it to UTF-8 first';
const UTF16 = "looks like UTF-16: set the encoding option to 'utf-16le' or 'utf-16be'";

const compressed = (format: string): Signature => ({ problem: `is ${format} data: decompress it first` });

/** The first match wins, so a signature is listed before any that is a prefix of it. */
const SIGNATURES: [start: string, Signature][] = [
  ['\xff\xfe\0\0', { problem: UTF32 }],
  ['\0\0\xfe\xff', { problem: UTF32 }],
  ['\xef\xbb\xbf', { marks: 'utf-8' }],
  ['\xff\xfe', { marks: 'utf-16le' }],
  ['\xfe\xff', { marks: 'utf-16be' }],
  ['\x1f\x8b\b', compressed('gzip')],
  ['\x28\xb5\x2f\xfd', compressed('zstd')],
  ['\xfd7zXZ\0', compressed('xz')],
  ['PK\x03\x04', compressed('zip')],
  ['', {}],
];

/** Returns `undefined` if more bytes are needed to decide. */
export function findSignature(bytes: Uint8Array, isLast: boolean): Signature | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 6));
  const [start, signature] = SIGNATURES.find(
    ([start]) => head.startsWith(start) || (!isLast && start.startsWith(head)),
  )!;
  return head.length < start.length ? undefined : signature;
}

/**
 * What a line of UTF-16 looks like when read as UTF-8: letters that alternate with NULs, or in alphabets such as Greek
 * and Cyrillic with other bytes below 8; or a short line that is nothing else. A stray NUL does not match.
 */
const UTF16_LINE = /(?:[^\0-\x07][\0-\x07]){4}|^(?:\0[^\0]){2}|^\0?(?:[^\0]\0){1,3}$/;
const UTF16_FIRST_LINE = /^\0[^\0]?$/;
/** Two such letters of UTF-32, in either byte order, or one alone. */
const UTF32_LINE = /^(?:(?:[^\0][\0-\x07]\0\0){2}|(?:\0\0[\0-\x07][^\0]){2}|(?:\0\0\0)?[^\0]\0\0\0$)/;

/** Returns the problem to report if the line looks like UTF-16 or UTF-32. */
export function wideTextProblem(line: string, index: number): string | undefined {
  if (!line.includes('\0')) return undefined;
  // The first line may be empty. Further on, such NULs are more likely padding.
  if (index < 2 && UTF32_LINE.test(line)) return UTF32;
  return UTF16_LINE.test(line) || (index === 0 && UTF16_FIRST_LINE.test(line)) ? UTF16 : undefined;
}
