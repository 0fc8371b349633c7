import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { iter } from '../../src';
import { AT_ONCE, generating } from './support';

/** A callback whose text differs with `n`. */
const distinct = (n) => (0, eval)(`(item) => item + ${n}`);
const loopsMade = (job, thresholds?) => generating(job, thresholds).texts.length;
const sumOfRange = (length, callback) => iter.range(length).map(callback).sum();

describe('a loop is generated', () => {
  test('not for short runs, however many', () => {
    const double = (n) => n * 2;
    expect(loopsMade(() => iter.range(500).forEach(() => sumOfRange(500, double)))).toBe(0);
  });

  test('not for a long source that is left early', () => {
    expect(loopsMade(() => iter(new Array(1e6).fill(1)).find((n) => n === 1))).toBe(0);
  });

  test('in the middle of a long run of unknown length', () => {
    function* numbers() {
      for (let n = 0; n < 200_000; n++) yield n;
    }
    const { result, texts } = generating(() =>
      iter(numbers())
        .map((n, index) => n - index + 1)
        .sum(),
    );
    expect([result, texts.length]).toEqual([200_000, 1]);
  });

  test('once for closures of one function, when medium runs add up', () => {
    expect(loopsMade(() => iter.range(100).forEach((offset) => sumOfRange(5000, (n) => n + offset)))).toBe(1);
  });

  test.each([
    ['read by for…of', (items) => [...items.map((n) => n + 1)].length],
    ['that flattens short arrays', (items) => items.flatMap((n) => (n % 2 ? [] : [n, n])).count()],
  ])('for a long chain %s', (_, count) => {
    const { result, texts } = generating(() => count(iter.range(100_000)));
    expect([result, texts.length]).toEqual([100_000, 1]);
  });

  test('not for a consumer whose every run is cut short by a stage', () => {
    expect(loopsMade(() => iter.range(200_000).intersperse(0).count())).toBe(0);
  });

  test('not for a very long list of stages', () => {
    const long = iter.range(50).reduce((chain) => chain.map((n) => n + 1), iter.range(10));
    expect(generating(() => long.sum(), AT_ONCE)).toEqual({ result: 545, texts: [] });
  });

  test('seldom for endless different pipelines that never repay it', () => {
    expect(loopsMade(() => iter.range(100).forEach((n) => sumOfRange(60_000, distinct(n))))).toBe(1);
  });

  test('for each of many pipelines that do repay it', () => {
    expect(loopsMade(() => iter.range(5).forEach((n) => sumOfRange(600_000, distinct(n))))).toBe(5);
  });

  test('again for a pipeline that hundreds of others have pushed out of the cache', () => {
    const run = (...numbers) => loopsMade(() => numbers.forEach((n) => sumOfRange(2, distinct(n))), AT_ONCE);
    expect(run(0, 1, 0)).toBe(2);
    expect(run(...iter.range(300), 0)).toBe(301);
  });
});

test('generated text holds no callback text and no value', () => {
  const { result, texts } = generating(
    () =>
      iter(['secretItem'])
        .map((secretName) => `${secretName}*/`)
        .drop(0)
        .take(987654)
        .join('secretGlue'),
    AT_ONCE,
  );
  expect([result, texts.length]).toEqual(['secretItem*/', 1]);
  expect(texts[0]).not.toMatch(/secret|987654/);
});

describe('the built package', () => {
  const run = (flag, code) =>
    execFileSync(process.execPath, [flag, '-e', code], { cwd: join(__dirname, '../..'), encoding: 'utf8' }).trim();

  const COUNT_ATTEMPTS = `
    let attempts = 0;
    globalThis.Function = new Proxy(Function, { construct: (target, args) => (attempts++, new target(...args)) });
    const { iter } = require('hiterator');
  `;

  test('tries once, and says nothing, where generation is refused', () => {
    const code = `${COUNT_ATTEMPTS}
      console.error = console.warn = process.emitWarning = console.log;
      console.log(iter.range(1e6).map((n) => n % 2).sum(), iter.range(1e6).filter((n) => n < 7).count(), attempts);`;
    expect(run('--disallow-code-generation-from-strings', code)).toBe('500000 7 1');
  });

  test('keeps no callback and no data alive in its cache', () => {
    const code = `${COUNT_ATTEMPTS}
      function runOnce() {
        const items = Array.from({ length: 3e5 }, (_, id) => ({ id }));
        const callback = (item) => item.id + items.length;
        iter(items).map(callback).sum();
        return [items, items.at(-1), callback].map((value) => new WeakRef(value));
      }
      const references = runOnce();
      const alive = () => references.filter((reference) => reference.deref()).length;
      // A background compilation holds its function until it is done, so look several times.
      (function look(triesLeft) {
        setTimeout(() => {
          gc();
          if (alive() > 0 && triesLeft > 0) look(triesLeft - 1);
          else console.log(attempts, alive());
        }, 20);
      })(50);`;
    expect(run('--expose-gc', code)).toBe('1 0');
  });
});
