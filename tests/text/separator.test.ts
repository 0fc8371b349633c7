import fc from 'fast-check';
import { iter } from '../../src';
import { BOTH } from '../support/flavours';
import { forAll } from '../support/property';
import { bytes, cut, MARK, read, readEveryWay } from './support';

test.each([
  ['a\0b\nc\r\0', '\0', ['a', 'b\nc\r']],
  ['a\0b\0c\0d\0e\0', '\0', ['a', 'b', 'c', 'd', 'e']],
  ['a\0b\0c\0d\0\0e', '\0\0', ['a\0b\0c\0d', 'e']],
  ['a\nb\n\n\nc\n', '\n\n', ['a\nb', '\nc\n']],
  ['a\r\nb\n', '\n', ['a\r', 'b']],
  ['a.*b.c', '.*', ['a', 'b.c']],
  ['a😀😀b😁', '😀', ['a', '', 'b😁']],
  [`${MARK}a--${MARK}b${MARK}--${MARK}`, '--', ['a', `b${MARK}`]],
  ['', ',', []],
])('%j split at %j, as text and as bytes', (text, separator, lines) => {
  expect([readEveryWay(text, { separator }), readEveryWay(bytes(text), { separator })]).toEqual([{ lines }, { lines }]);
});

test('equals String.split without a last empty part, however the input is cut', () => {
  const text = (minLength: number, maxLength: number) =>
    fc.string({ unit: fc.constantFrom('a', 'é', '\n', '\r'), minLength, maxLength, size: 'max' });
  const cases = fc.tuple(text(0, 30), text(1, 3), fc.array(fc.nat(30)));
  return forAll(cases, 500, ([content, separator, places]) => {
    const lines = content.split(separator);
    if (lines.at(-1) === '') lines.pop();
    expect(read(cut(content, places), { separator })).toEqual({ lines });
    expect(read(cut(bytes(content), places), { separator })).toEqual({ lines });
  });
});

test('may straddle the pieces of a large chunk', () => {
  const long = 'x'.repeat(2 ** 16 - 1);
  expect(read([`${long}<>y`], { separator: '<>' })).toEqual({ lines: [long, 'y'] });
});

test('does not count towards maxLineLength', () => {
  expect(readEveryWay('abc<->def<->ghi<-', { separator: '<->', maxLineLength: 3 })).toEqual({
    lines: ['abc', 'def'],
    error: expect.stringMatching(/^RangeError: lines: line 3 /),
  });
});

test('is what an error counts lines by', () => {
  expect(readEveryWay(bytes('a\nb;;c', [0xff]), { separator: ';;' })).toEqual({
    lines: ['a\nb'],
    error: expect.stringContaining('line 2 is not valid utf-8'),
  });
});

test('without a NUL, leaves unmarked UTF-16 an error', () => {
  expect(readEveryWay(Buffer.from('name,age', 'utf16le'), { separator: ',' }).error).toMatch(/line 1 .*UTF-16/);
});

describe.each(BOTH)('$name', ({ from, probe }) => {
  test('a line is given as soon as its separator is whole', async () => {
    const source = probe(['a\n', '\n', 'b']);
    expect([await from(source.iterator).lines({ separator: '\n\n' }).first(), source.reads]).toEqual(['a', 2]);
  });
});

test.each([
  ['', RangeError],
  [/,/, TypeError],
  [0, TypeError],
  [null, TypeError],
])('%p is refused at the call', (separator: any, Type) => {
  const call = () => iter(['a']).lines({ separator });
  expect(call).toThrow(Type);
  expect(call).toThrow(/^lines: expected separator to be a non-empty string, got /);
});
