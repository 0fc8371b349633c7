import fc from 'fast-check';
import { iter, type LinesOptions } from '../../src';
import { examples, fails } from '../support/examples';
import { BOTH } from '../support/flavours';
import { pullAll } from '../support/outcomes';
import { forAll } from '../support/property';

const bytes = (...parts: (string | number[] | Uint8Array)[]) =>
  Buffer.concat(parts.map((part) => Buffer.from(part as any)));
const utf16le = (text: string) => Buffer.from(text, 'utf16le');
const utf16be = (text: string) => utf16le(text).swap16();
const MARK = '\uFEFF';

type Content = string | Uint8Array;

function cut(content: Content, places: number[]): Content[] {
  const sorted = [0, ...places].sort((a, b) => a - b);
  return sorted.map((start, n) => content.slice(start, sorted[n + 1]));
}

function read(chunks: Content[], options?: LinesOptions): { lines: string[]; error?: string } {
  const lines: string[] = [];
  try {
    iter(chunks)
      .lines(options)
      .forEach((line) => lines.push(line));
  } catch (error) {
    return { lines, error: String(error) };
  }
  return { lines };
}

/** Reads `content` whole, cut in two at every place and one unit at a time, all of which must agree. */
function readEveryWay(content: Content, options?: LinesOptions) {
  const whole = read([content], options);
  const places = Array.from({ length: content.length + 1 }, (_, at) => at);
  const ways = [places, ...places.map((at) => [at])];
  expect(ways.map((way) => read(cut(content, way), options))).toEqual(ways.map(() => whole));
  return whole;
}

test.each([
  ['', []],
  ['\n', ['']],
  ['a', ['a']],
  ['a\n\n', ['a', '']],
  ['a\r', ['a']],
  ['a\r\r\nb\n\rc', ['a', '', 'b', '', 'c']],
  ['a\u2028b\u2029c\u0085\f\v', ['a\u2028b\u2029c\u0085\f\v']],
  [MARK, []],
  [`${MARK}${MARK}a\n${MARK}b`, [`${MARK}a`, 'b']],
  ['a stray \0 is text\n\uFFFD', ['a stray \0 is text', '\uFFFD']],
])('%j, as text and as bytes', (text, lines) => {
  expect([readEveryWay(text), readEveryWay(bytes(text))]).toEqual([{ lines }, { lines }]);
});

describe('however a file was saved', () => {
  // In UTF-16, the last two letters contain the bytes of LF and CR.
  const LINES = ['naïve €5', '', '日本語 😀', ' \u010A\u0D0A'];
  const SAVERS: [string, (text: string) => Uint8Array, LinesOptions?][] = [
    ['UTF-8', bytes],
    ['UTF-8 with a mark', (text) => bytes(MARK + text)],
    ['UTF-16LE with a mark', (text) => utf16le(MARK + text)],
    ['UTF-16BE with a mark', (text) => utf16be(MARK + text)],
    ['UTF-16LE by option', utf16le, { encoding: 'utf-16le' }],
    ['UTF-16BE by option', utf16be, { encoding: 'UTF-16BE' }],
    ['UTF-8 with a mark, against the option', (text) => bytes(MARK + text), { encoding: 'windows-1252' }],
    ['UTF-16BE with a mark, against the option', (text) => utf16be(MARK + text), { encoding: 'utf-16le' }],
  ];

  test.each(SAVERS.map(([name, save, options]) => ({ name, save, options })))(
    '$name, with any line ending',
    ({ save, options }) => {
      for (const ending of ['\n', '\r\n', '\r']) {
        for (const last of ['', ending])
          expect(readEveryWay(save(LINES.join(ending) + last), options)).toEqual({ lines: LINES });
      }
    },
  );

  test.each([
    ['windows-1252', [0x80, 0x93, 0xe9, 0x94], '€“é”'],
    ['latin1', [0xef, 0xbb, 0xff], 'ï»ÿ'],
    ['windows-1251', [0xff, 0xe4], 'яд'],
    ['macintosh', [0x8e], 'é'],
    ['shift_jis', [0x93, 0xfa, 0x96, 0x7b], '日本'],
    ['gb18030', [0xd6, 0xd0, 0x94, 0x39, 0xfc, 0x36], '中😀'],
  ])('in the code page %s', (encoding, word, text) => {
    expect(readEveryWay(bytes(word, '\r\n', word), { encoding })).toEqual({ lines: [text, text] });
  });
});

describe('invalid bytes', () => {
  const CASES: [string, Uint8Array, string, LinesOptions][] = [
    ['a code page read as UTF-8', bytes('ok\r\ncaf', [0xe9], '\nend'), 'caf\uFFFD', {}],
    ['a byte at the start of a line', bytes('ok\r', [0x80], '\nend'), '\uFFFD', {}],
    ['an encoded surrogate', bytes('ok\n', [0xed, 0xa0, 0x80], '\nend'), '\uFFFD\uFFFD\uFFFD', {}],
    ['a lone surrogate in UTF-16', utf16le(`${MARK}ok\na\uD800b\nend`), 'a\uFFFDb', {}],
    ['a broken pair in Shift JIS', bytes('ok\n', [0x93], '\nend'), '\uFFFD', { encoding: 'shift_jis' }],
  ];

  test.each(CASES)(
    '%s: the lines before, then an error that names the line and the option',
    (_, content, _line, options) => {
      expect(readEveryWay(content, options)).toEqual({
        lines: ['ok'],
        error: expect.stringMatching(/^TypeError: lines: line 2 .*encoding/),
      });
    },
  );

  test.each(CASES)('%s: replaced on request', (_, content, line, options) => {
    expect(readEveryWay(content, { ...options, invalid: 'replace' })).toEqual({ lines: ['ok', line, 'end'] });
  });

  test.each([
    ['UTF-8', bytes('ok\n', [0xe2, 0x82])],
    ['UTF-16', bytes(utf16le(`${MARK}ok\n`), [0x61])],
  ])('a %s file that ends inside a character', (_, content) => {
    expect(readEveryWay(content)).toEqual({ lines: ['ok'], error: expect.stringContaining('line 2 ') });
    expect(readEveryWay(content, { invalid: 'replace' })).toEqual({ lines: ['ok', '\uFFFD'] });
  });

  test('are found on the right line deep inside a large chunk', () => {
    const { lines, error } = read([bytes('é\r\n'.repeat(50_000), [0xff])]);
    expect([lines.length, new Set(lines), error]).toEqual([
      50_000,
      new Set('é'),
      expect.stringContaining('line 50001 '),
    ]);
  });
});

describe.each([
  ['LE', utf16le],
  ['BE', utf16be],
])('unmarked UTF-16%s', (_, save) => {
  test.each(['name,age\r\nAda,36\r\n', 'a\nb\n', 'a', 'hi', 'été\n', '1 €\n', 'id,名前\n', 'привет мир\nда\n'])(
    '%j is an error, and no garbled line comes first',
    (text) => {
      expect(readEveryWay(save(text))).toEqual({ lines: [], error: expect.stringMatching(/line 1 .*encoding/) });
    },
  );

  test('is an error after an empty first line too', () => {
    expect(readEveryWay(save('\nname\n')).error).toMatch(/line \d .*encoding/);
  });

  test("is read on with invalid: 'replace'", () => {
    expect(readEveryWay(save('ab'), { invalid: 'replace' })).toEqual({ lines: [save('ab').toString()] });
  });
});

describe('maxLineLength', () => {
  test('counts neither the ending nor a mark', () => {
    expect(readEveryWay(bytes(`${MARK}abc\r\néèê`), { maxLineLength: 3 })).toEqual({ lines: ['abc', 'éèê'] });
  });

  test.each(['abc\nabcd', 'abc\nabcd\nab'])('gives the lines before a longer one in %j, and then names it', (text) => {
    const error = expect.stringMatching(/^RangeError: lines: line 2 .*maxLineLength/);
    expect(readEveryWay(text, { maxLineLength: 3 })).toEqual({ lines: ['abc'], error });
  });

  test.each(BOTH)('stops reading a line that has no end, $name', async ({ from, probe }) => {
    const source = probe(Array(100).fill('ab'));
    const { error } = await pullAll(from(source.iterator).lines({ maxLineLength: 5 }));
    expect([error.name, source.reads, source.closes]).toEqual(['RangeError', 3, 1]);
  });

  test('below it, a long line may come in tiny chunks', () => {
    expect(
      iter
        .repeat('ab', 100_000)
        .lines()
        .map((line) => line.length)
        .toArray(),
    ).toEqual([200_000]);
  });
});

describe('any bytes give the same lines and the same error however they are cut', () => {
  const awkward = fc.constantFrom(
    ...[
      [0x0a],
      [0x0d],
      [0],
      [0x61],
      [0x61, 0],
      [0xef, 0xbb, 0xbf],
      [0xff, 0xfe],
      [0xfe, 0xff],
      [0xc3, 0xa9],
      [0xe2, 0x82],
      [0xf0, 0x9f, 0x98, 0x80],
      [0xd8],
      [0xdc],
      [0x93],
      [0xfa],
    ],
  );
  const content = fc.array(awkward, { maxLength: 12 }).map((parts) => bytes(...parts));
  const places = fc.array(fc.nat(24), { maxLength: 8 });

  test.each([undefined, 'utf-16le', 'windows-1252', 'shift_jis'])('with encoding %s', (encoding) => {
    const options = fc.record({ invalid: fc.constantFrom('error', 'replace'), maxLineLength: fc.constantFrom(4, 99) });
    return forAll(fc.tuple(content, places, options), 300, ([content, places, options]) => {
      expect(read(cut(content, places), { ...options, encoding })).toEqual(read([content], { ...options, encoding }));
    });
  });
});

test('a source may fill the same buffer again', () => {
  const buffer = new Uint8Array(1);
  expect(
    iter(bytes('é€\n😀'))
      .map((byte) => buffer.fill(byte))
      .lines()
      .toArray(),
  ).toEqual(['é€', '😀']);
});

examples(
  'lines',
  [
    'takes buffers and views of them',
    (from) => from([Uint8Array.of(97).buffer, new DataView(Uint8Array.of(0, 98, 0).buffer, 1, 1)]).lines(),
    ['ab'],
  ],
  ['takes text and bytes mixed', (from) => from(['a\r', bytes('\né'), 'b']).lines(), ['a', 'éb']],
  ['refuses other chunks', (from) => from(bytes('a')).lines(), fails(/^TypeError: lines: .*got 97/)],
);
