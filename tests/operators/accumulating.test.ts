import fc from 'fast-check';
import { MODELS } from '../support/catalogue';
import { examples } from '../support/examples';
import { BOTH } from '../support/flavours';
import { errorOf, raise } from '../support/outcomes';
import { forAll } from '../support/property';

const pair = (total: unknown, value: unknown, index: number) => `(${total} ${value}@${index})`;

examples(
  'scan with no initial value',
  ['starts from the first item', (from) => from([1, 2]).scan((a, b) => a + b), [1, 3]],
  ['gives nothing for nothing', (from) => from([]).scan(pair), []],
  ['differs from one with undefined', (from) => from('a').scan(pair, undefined), ['(undefined a@0)']],
);

describe.each(BOTH)('$name', ({ from, probe, callback }) => {
  test('scan with no initial value equals reducing each prefix', () =>
    forAll(fc.array(fc.constantFrom('a', 'b', undefined)), 50, async (items) => {
      expect(await from(items).scan(callback(pair)).toArray()).toStrictEqual(MODELS.scan(items, pair));
    }));

  test.each([1022, 1023, 1024, 1025, 2046, 2047, 2048, 5000])(
    "join equals Array's across its batches: %i items",
    async (length) => {
      const items = Array.from({ length }, (_, n) => [null, n, '', undefined, [n, n]][n % 5]);
      expect(await from(items).join('--')).toBe(items.join('--'));
    },
  );

  test("join keeps the error of its separator's conversion as the cause", async () => {
    const cause = new Error('no text');
    const source = probe([1]);
    const error = await errorOf(() => from(source.iterator).join({ toString: () => raise(cause) }));
    expect(String(error)).toMatch(/^TypeError: join: expected a separator/);
    expect(error.cause).toBe(cause);
    expect(source.closes).toBe(1);
  });
});
