test('a stray undefined at the end of an array fails a comparison', () => {
  expect(['a', undefined]).not.toEqual(['a']);
  expect({ items: [] }).not.toMatchObject({ items: [undefined] });
  expect(['a', undefined]).toEqual(['a', undefined]);
});
