import { execFileSync } from 'node:child_process';
import { ROOT } from './support/realm';

const POLYFILL = `require('hiterator/polyfill');`;
const CLASSES = `const library = require('hiterator');`;

/** Chains whose lenient steps would throw or differ if a polyfilled method took the place of the class's own. */
async function useClasses({ iter, aiter }: any) {
  const chain = (source: any) =>
    source
      .flatMap((n: number) => (n > 1 ? [n, n] : 'one'))
      .drop(0)
      .chunks(2);
  return [chain(iter([1, 2, 3])).toArray(2), await chain(aiter([1, 2, 3])).toArray(2), iter('abc').join('-')];
}

async function usePolyfill() {
  const { Iterator, AsyncIterator } = globalThis as any;
  return [Iterator.from('abc').windows(2).toArray(), await AsyncIterator.from([1, 2]).map(String).toArray()];
}

async function useBoth({ iter, aiter }: any) {
  const { Iterator, AsyncIterator } = globalThis as any;
  return [
    iter([]) instanceof Iterator,
    aiter([]) instanceof AsyncIterator,
    Iterator.zip([iter([1, 2]), iter('ab')]).toArray(),
    await aiter(iter([1, 2]).toAsync().map(String)).toArray(),
  ];
}

function resultOf(prelude: string, use: (library: unknown) => Promise<unknown>): unknown {
  const script = `${prelude} (${use})(typeof library === 'object' && library).then(JSON.stringify).then(console.log)`;
  return JSON.parse(execFileSync(process.execPath, ['--eval', script], { cwd: ROOT, encoding: 'utf8' }));
}

describe.each([
  ['before', POLYFILL + CLASSES],
  ['after', CLASSES + POLYFILL],
])('the polyfill, loaded %s the classes', (_, both) => {
  test('changes none of their results', () => {
    expect(resultOf(both, useClasses)).toEqual(resultOf(CLASSES, useClasses));
  });

  test('gives the results that it gives alone', () => {
    expect(resultOf(both, usePolyfill)).toEqual(resultOf(POLYFILL, usePolyfill));
  });

  test('takes their chains as real iterators', () => {
    expect(resultOf(both, useBoth)).toEqual([
      true,
      true,
      [
        [1, 'a'],
        [2, 'b'],
      ],
      ['1', '2'],
    ]);
  });
});
