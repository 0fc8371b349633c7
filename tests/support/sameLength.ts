// Jest's `toEqual` and `toMatchObject` take `['a', undefined]` for `['a']`, which would hide a stray item.
expect.addEqualityTesters([
  (a, b) => (Array.isArray(a) && Array.isArray(b) && a.length !== b.length ? false : undefined),
]);
