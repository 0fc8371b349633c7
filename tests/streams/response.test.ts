import { aiter } from '../../src';
import { serve } from '../concurrency/support/server';

test('a Response is refused with the advice to pass its body, which can still be read', async () => {
  const { url } = await serve((response) => response.end('a\nb\n'));
  const response: any = await fetch(url);
  expect(() => aiter(response)).toThrow(TypeError);
  expect(() => aiter(response)).toThrow(/^aiter: .*pass its \.body/);
  expect(await aiter(response.body).lines().toArray()).toEqual(['a', 'b']);
});

test.each<[string, (url: string) => any]>([
  ['a promise', (url) => aiter(fetch(url) as any)],
  ['defer', (url) => aiter.defer((signal): any => fetch(url, { signal }))],
  ['an argument', (url) => aiter([]).chain(fetch(url) as any)],
])('so is one that comes from %s', async (_, open) => {
  const { url } = await serve((response) => response.end('a'));
  await expect((async () => open(url).toArray())()).rejects.toThrow(/pass its \.body/);
});
