import { useFakeTime } from '../support/fakeTime';
import { examples, fails } from '../support/examples';
import { BOTH } from '../support/flavours';
import { DONE, item } from '../support/outcomes';

useFakeTime();

examples('filter', ['goes by truthiness', (from) => from([0, 1, '', 'a']).filter((v) => v), [1, 'a']]);
examples('take', ['cuts off a fraction', (from) => from('abc').take(1.9), ['a']]);
examples('drop', ['takes Infinity', (from) => from('abc').drop(Infinity), []]);
examples('takeWhile', ['does not resume', (from) => from([1, 5, 1]).takeWhile((n) => n < 3), [1]]);
examples('dropWhile', [
  'does not ask again',
  (from) => from([1, 5, null]).dropWhile((n) => n.valueOf() < 3),
  [5, null],
]);
examples('takeLast', ['gives all of a shorter source', (from) => from('ab').takeLast(3), ['a', 'b']]);
examples('dropLast', ['gives none of a shorter source', (from) => from('ab').dropLast(3), []]);
examples('stepBy', ['starts with the first item', (from) => from('abcde').stepBy(2), ['a', 'c', 'e']]);
examples('fuse', ['passes other falsy items', (from) => from([0, '', undefined, 1]).fuse(), [0, '']]);
examples('unique', ['compares as a Set does', (from) => from([NaN, -0, NaN, 0, '0']).unique(), [NaN, -0, '0']]);
examples('dedup', [
  'compares as a Set does',
  (from) => from([undefined, NaN, NaN, -0, 0, NaN]).dedup(),
  [undefined, NaN, -0, NaN],
]);

examples(
  'throttle',
  ['measures from the last item passed', (from) => from([0, 60, 99, 100, 199]).throttle(100, (ms) => ms), [0, 100]],
  ['takes dates', (from) => from([0, 5, 10]).throttle(10, (ms) => new Date(ms)), [0, 10]],
  [
    'refuses a time that is no number',
    (from) => from(['noon']).throttle(10, (s) => s),
    fails(/^TypeError: throttle: .*"noon"/),
  ],
);

describe.each(BOTH)('$name', ({ from, probe }) => {
  test('throttle reads the clock by default', async () => {
    const passed = from([0, 60, 39, 1, 99])
      .tap((ms) => jest.advanceTimersByTime(ms))
      .throttle(100);
    expect(await passed.toArray()).toEqual([0, 1]);
  });

  test('take closes at the pull after its last item', async () => {
    const source = probe([1, 2]);
    const chain = from(source.iterator).take(1);
    expect([await chain.next(), source.closes]).toEqual([item(1), 0]);
    expect([await chain.next(), source.closes, source.reads]).toEqual([DONE, 1, 1]);
  });

  test("slice is Array's for every pair of bounds", async () => {
    const bounds = [undefined, -Infinity, -6, -5, -2, -1.5, -0.5, 0, 0.5, 1, 2, 5, 6, 2 ** 53, Infinity];
    const items = [...'abcde'];
    for (const start of bounds) {
      for (const end of bounds) {
        expect([start, end, await from(items).slice(start, end).toArray()]).toEqual([
          start,
          end,
          items.slice(start, end),
        ]);
      }
    }
  });

  test.each([
    [0, 0, 0],
    [3, 2, 0],
    [-1, -2, 0],
    [-2, 3, 5],
  ])('slice(%d, %d) stops after %d reads', async (start, end, reads) => {
    const source = probe([...'abcdefghij']);
    expect(await from(source.iterator).slice(start, end).toArray()).toEqual([]);
    expect(source).toMatchObject({ reads, closes: 1 });
  });
});
