/**
 * What a line of UTF-16 looks like when read as UTF-8: letters that alternate with NULs, or in alphabets such as Greek
 * and Cyrillic with other bytes below 8; or a short line that is nothing else. A stray NUL does not match.
 */
// eslint-disable-next-line no-control-regex
const UTF16_LINE = /(?:[^\0-\x07][\0-\x07]){4}|^(?:\0[^\0]){2}|^\0?(?:[^\0]\0){1,3}$/;
const UTF16_FIRST_LINE = /^\0[^\0]?$/;

function looksLikeUtf16(line: string, isFirst: boolean): boolean {
  return line.includes('\0') && (UTF16_LINE.test(line) || (isFirst && UTF16_FIRST_LINE.test(line)));
}

/** Cuts text, given piece by piece, into lines. */
export class Splitter {
  /** Why the next line cannot be given. The lines before it have been. */
  error: Error | undefined;
  /** Whether to look out for UTF-16 that was decoded as UTF-8. */
  rejectsUtf16 = false;
  #linesGiven = 0;
  /** The line that has not ended yet. Engines join strings lazily, so growing it takes linear time. */
  #partial = '';
  #isAtStart = true;
  #endedWithCr = false;
  #hasNul = false;

  constructor(readonly maxLineLength: number) {}

  /** Gives the lines that `text` completes. */
  split(text: string, isLast: boolean): string[] {
    if (text !== '') {
      const isSkipped = this.#isAtStart ? text[0] === '\uFEFF' : this.#endedWithCr && text[0] === '\n';
      this.#isAtStart = false;
      this.#endedWithCr = text.endsWith('\r');
      if (isSkipped) text = text.slice(1);
    }
    this.#hasNul ||= this.rejectsUtf16 && text.includes('\0');
    const needsCheck = this.#hasNul || this.#partial.length + text.length > this.maxLineLength;

    const lines = text.includes('\r') ? text.split(/\r\n?|\n/) : text.split('\n');
    lines[0] = this.#partial + lines[0];
    this.#partial = lines.pop()!;
    if (isLast && this.#partial !== '') lines.push(this.#partial);

    if (needsCheck) return this.#checked(lines);
    this.#linesGiven += lines.length;
    return lines;
  }

  /** Fails the line that is being read, unless something has failed already. */
  fail(Type: ErrorConstructor, problem: string): void {
    this.error ??= new Type(`lines: line ${this.#linesGiven + 1} ${problem}`);
  }

  /** Gives the lines before the first bad one. */
  #checked(lines: string[]): string[] {
    const good: string[] = [];
    for (const line of lines) {
      this.#checkLength(line);
      if (this.#hasNul && looksLikeUtf16(line, this.#linesGiven === 0)) {
        this.fail(TypeError, "looks like UTF-16: set the encoding option to 'utf-16le' or 'utf-16be'");
      }
      if (this.error) return good;
      good.push(line);
      this.#linesGiven++;
    }
    this.#checkLength(this.#partial);
    return good;
  }

  #checkLength(line: string): void {
    if (line.length > this.maxLineLength) {
      this.fail(RangeError, `is longer than the maxLineLength option allows (${this.maxLineLength})`);
    }
  }
}
