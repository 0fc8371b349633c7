// `takeWhile` with `inclusive`.
import { aiter, iter } from '../../src';
import { idleAfter } from '../concurrency/support/sources';

describe.each<[string, any]>([
  ['sync', iter],
  ['async', aiter],
])('%s', (_, from) => {
  test.each([
    [true, [1, 0, 2], [1, 0]],
    [true, [undefined, 1], [undefined]],
    [true, [1, 2], [1, 2]],
    [false, [1, 0, 2], [1]],
    [undefined, [1, 0, 2], [1]],
  ])('with inclusive %p, %p gives %p', async (inclusive, items, expected) => {
    expect(await from(items).takeWhile(Boolean, { inclusive }).toArray()).toStrictEqual(expected);
  });

  test('leaves the item after the one that failed to the next reader', async () => {
    const items = from([1, 0, 2, 0, 3]);
    await items.takeWhile(Boolean, { inclusive: true }).count();
    expect(await items.toArray()).toStrictEqual([2, 0, 3]);
  });
});

test('ends at a final status, though the source then stays silent', async () => {
  const source = idleAfter('running', 'done');
  const statuses = aiter(source).takeWhile(async (status) => status !== 'done', { inclusive: true });
  expect(await statuses.toArray()).toStrictEqual(['running', 'done']);
  expect(source).toMatchObject({ reads: 2, closes: 1 });
});
