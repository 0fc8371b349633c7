import { wideTextProblem } from './signatures';

const MARK = '\uFEFF';

/** Cuts text, given piece by piece, into lines. */
export class Splitter {
  /** The error to throw in place of the next line. The lines before it have been returned. */
  error: Error | undefined;
  #linesGiven = 0;
  /** The line that has not ended yet. Engines join strings lazily, so growing it takes linear time. */
  #partial = '';
  /** The text after that, which could be the start of the separator. */
  #undecided = '';
  #isAtLineStart = true;
  #endedWithCr = false;
  #hasNul = false;

  constructor(
    readonly maxLineLength: number,
    readonly separator: string | undefined,
  ) {}

  /** Returns the lines that `text` completes. `rejectsWideText` checks for UTF-16 and UTF-32 decoded as UTF-8. */
  split(text: string, isLast: boolean, rejectsWideText: boolean): string[] {
    text = this.#undecided + text;
    this.#hasNul ||= rejectsWideText && !this.separator?.includes('\0') && text.includes('\0');
    const needsCheck = this.#hasNul || this.#partial.length + text.length > this.maxLineLength;

    const parts = this.separator ? this.#cutAtSeparator(text, this.separator, isLast) : this.#cutAtEndings(text);
    const lines = text.includes(MARK) ? this.#withoutMarks(parts) : parts;
    this.#isAtLineStart = parts[parts.length - 1] === '' && (parts.length > 1 || this.#isAtLineStart);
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

  #cutAtEndings(text: string): string[] {
    const isRestOfCrLf = this.#endedWithCr && text[0] === '\n';
    if (text !== '') this.#endedWithCr = text.endsWith('\r');
    if (isRestOfCrLf) text = text.slice(1);
    return text.includes('\r') ? text.split(/\r\n?|\n/) : text.split('\n');
  }

  #cutAtSeparator(text: string, separator: string, isLast: boolean): string[] {
    const parts = text.split(separator);
    const rest = parts.pop()!;
    const decided = isLast ? rest.length : Math.max(0, rest.length - separator.length + 1);
    parts.push(rest.slice(0, decided));
    this.#undecided = rest.slice(decided);
    return parts;
  }

  /** Any line may begin with a byte-order mark, since files may have been concatenated. */
  #withoutMarks(parts: string[]): string[] {
    return parts.map((part, n) => (part[0] === MARK && (n > 0 || this.#isAtLineStart) ? part.slice(1) : part));
  }

  /** Returns the lines before the first bad one. */
  #checked(lines: string[]): string[] {
    const good: string[] = [];
    for (const line of lines) {
      this.#checkLength(line);
      const problem = this.#hasNul && wideTextProblem(line, this.#linesGiven);
      if (problem) this.fail(TypeError, problem);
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
