import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import fc from 'fast-check';
import { iter } from '../../src';
import { forAll } from '../support/property';
import { bytes, cut, MARK, read, readEveryWay } from './support';

describe('with no TextDecoder', () => {
  const entryPoints = [require.resolve('../../src')];
  const { outputFiles } = buildSync({ entryPoints, bundle: true, globalName: 'library', write: false });
  const { iter } = runInNewContext(`${outputFiles[0].text}; library`);

  test.each([undefined, { encoding: 'utf8' }])('strings are split, with the options %j', (options) => {
    expect(iter(['a\nb']).lines(options).toArray()).toEqual(['a', 'b']);
  });

  test('bytes get an error that names it', () => {
    expect(() =>
      iter([bytes('a')])
        .lines()
        .toArray(),
    ).toThrow('lines: needs TextDecoder');
  });
});

describe('files with marks, joined', () => {
  test.each(['\n', '\r\n', '\r'])('lose every mark after %j, and keep one inside a line', (ending) => {
    const text = `${MARK}1${ending}${MARK}${ending}${MARK}"${MARK}"${ending}${MARK}`;
    for (const content of [text, bytes(text), Buffer.from(text, 'utf16le')]) {
      expect(readEveryWay(content, { maxLineLength: 3 })).toEqual({ lines: ['1', '', `"${MARK}"`] });
    }
  });
});

const utf32le = (text: string) => Buffer.from(Uint32Array.from([...text], (letter) => letter.codePointAt(0)!).buffer);

describe.each([
  ['LE', utf32le],
  ['BE', (text: string) => utf32le(text).swap32()],
])('UTF-32%s', (_, save) => {
  const error = expect.stringMatching(/^TypeError: lines: line 1 .*UTF-32/);

  test.each([{}, { invalid: 'replace' }, { encoding: 'utf-16le' }] as const)(
    'with a mark is named, given %j',
    (options) => {
      expect(readEveryWay(save(`${MARK}ab\ncd`), options)).toEqual({ lines: [], error });
    },
  );

  test.each(['name,age\r\nAda,36\r\n', 'a\nb\n', 'привет\n'])('without a mark is named in %j', (text) => {
    expect(readEveryWay(save(text))).toEqual({ lines: [], error });
  });

  test('without a mark is named after an empty first line', () => {
    expect(readEveryWay(save('\nname\n')).error).toMatch(/line \d .*UTF-32/);
  });
});

test.each([
  ['gzip', gzipSync('a\nb\n')],
  ['zstd', Buffer.from('28b52ffd0458110000610a', 'hex')],
  ['xz', Buffer.from('fd377a585a000004e6d6b446', 'hex')],
  ['zip', Buffer.from('504b03040a0000000000', 'hex')],
])('%s data is named, whatever the options', (format, content) => {
  for (const options of [{}, { invalid: 'replace' }, { encoding: 'latin1' }] as const) {
    expect(readEveryWay(content, options)).toEqual({
      lines: [],
      error: `TypeError: lines: line 1 is ${format} data: decompress it first`,
    });
  }
});

test.each(['P', 'PK\x03', '(', '\x1f', '\0\0'])('%j only begins like a signature, and is text', (text) => {
  expect(readEveryWay(bytes(text))).toEqual({ lines: [text] });
});

describe("with invalid: 'replace', short chunks", () => {
  test('may break a sequence of gb18030', () => {
    const chunks = [bytes([0x81, 0x30, 0x81]), bytes([0x41])];
    expect(read(chunks, { encoding: 'gb18030', invalid: 'replace' })).toEqual({ lines: ['\uFFFD0丄'] });
  });

  test.each([
    ['gb18030', '81 8130 813081 30 41 ff 20 9439fc36'],
    ['gbk', '81 8130 813081 30 41 ff 20'],
    ['euc-jp', '8f 8fa1 8fb0 8e a1 b0a1 41 ff 80 20'],
    ['iso-2022-jp', '1b 1b24 1b28 1b2428 1b26 1b2e 1b2442 1b2842 24 41 80 20'],
    ['big5', '88 8862 a4 40 ff 20'],
    ['euc-kr', 'b0 a1 41 ff 20'],
    ['shift_jis', '93 fa 41 ff 20'],
  ])('of %s give what the whole gives', (encoding, sequences) => {
    const content = fc.array(fc.constantFrom(...sequences.split(' ')), { maxLength: 8 });
    return forAll(fc.tuple(content, fc.array(fc.nat(16))), 400, ([parts, places]) => {
      const whole = bytes('a', Buffer.from(parts.join(''), 'hex'));
      const lines = [new TextDecoder(encoding).decode(whole)];
      for (const way of [places, [...whole.keys()]]) {
        expect(read(cut(whole, way), { encoding, invalid: 'replace' })).toEqual({ lines });
      }
    });
  });
});

test.each([
  ['utf-8', [0x0a], ''],
  ['utf-8', [0xff, 0xfe, 0x0a, 0], ''],
  ['gb18030', [0xd6, 0xd0, 0x31, 0x0a], '中1'],
  ['iso-2022-jp', [0x1b, 0x24, 0x42, 0x46, 0x7c, 0x1b, 0x28, 0x42, 0x0a], '日'],
])('a line of %s is given without waiting for more bytes: %j', (encoding, content, line) => {
  const source = iter([...content, 0x61]);
  const first = source
    .map((byte) => Uint8Array.of(byte))
    .lines({ encoding })
    .next();
  expect([first.value, source.toArray()]).toEqual([line, [0x61]]);
});
