import { aiter } from '../../src';
import { examples, fails } from '../support/examples';
import { promiseJobs } from '../support/fakeTime';
import { ASYNC, BOTH } from '../support/flavours';
import { errorOf, pullAll, raise } from '../support/outcomes';
import { CALLBACK_ERROR, expectReleased, RETURN_VALUE, SOURCE_ERROR } from '../support/probe';

const parse = (text: string) => JSON.parse(text);

examples(
  'pipe',
  ['of no functions changes nothing', (from) => from([1]).pipe(), [1]],
  [
    'gives each function a chain, whatever the one before returned',
    (from) =>
      from([]).pipe(
        () => 'ab',
        (items) => items.drop(1),
      ),
    ['b'],
  ],
);

examples(
  'catch',
  [
    'goes on with what the handler returns',
    (from) =>
      from(['1', '{', '2'])
        .map(parse)
        .catch((error) => [error.name]),
    [1, 'SyntaxError'],
  ],
  [
    'ends if it returns nothing',
    (from) =>
      from(['1', '{', '2'])
        .map(parse)
        .catch(() => {}),
    [1],
  ],
  [
    'lets a later stage flush',
    (from) =>
      from(['1', '{'])
        .map(parse)
        .catch(() => null)
        .chunks(2),
    [[1]],
  ],
  [
    'catches undefined',
    (from) =>
      from([undefined])
        .map(raise)
        .catch((...args) => [args]),
    [[undefined]],
  ],
  [
    'leaves later errors alone',
    (from) =>
      from(['{'])
        .catch(() => [])
        .map(parse),
    fails(/^SyntaxError/),
  ],
  [
    'passes what its handler throws to the next',
    (from) =>
      from([1])
        .map(raise)
        .catch((n) => raise(n + 1))
        .catch((n) => [n]),
    [2],
  ],
  [
    'refuses a result that is no source',
    (from) =>
      from([1])
        .map(raise)
        .catch(() => 42),
    fails(/^TypeError: catch: .*got 42/),
  ],
);

describe.each(BOTH)('$name', ({ from, probe, callback, isAsync }) => {
  function* syncTwice(items) {
    for (const value of items) yield* [value, value];
  }
  async function* asyncTwice(items) {
    for await (const value of items) yield* [value, value];
  }
  const twice = isAsync ? asyncTwice : syncTwice;

  test.each([0, 1, 3])('pipe closes the source through generators, after %d items', async (count) => {
    const source = probe([1, 2]);
    expect(await from(source.iterator).pipe(twice, twice).take(count).count()).toBe(count);
    expect(source.closes).toBe(1);
  });

  test('pipe leaves a view open, though its generator leaves a loop over it', async () => {
    const view = from([1, 2]).byRef();
    expect([await view.pipe(twice).first(), await view.toArray()]).toEqual([1, [2]]);
  });

  test("pipe gives its last function's return value, though it has an input to close", async () => {
    const chain = from(probe([1]).iterator).pipe(() => probe([]).iterator);
    expect(await chain.next()).toEqual({ value: RETURN_VALUE, done: true });
  });

  test('pipe closes an input that its function left unfinished', async () => {
    const source = probe([1, 2]);
    expect(
      await from(source.iterator)
        .pipe(() => ['other'])
        .toArray(),
    ).toEqual(['other']);
    expect(source.closes).toBe(1);
  });

  test.each([
    ['throws', () => raise(CALLBACK_ERROR), CALLBACK_ERROR.message],
    ['returns no source', () => 42, /^pipe: .*got 42/],
  ])('pipe closes the source when a function %s', (_, fn, message) => {
    const source = probe([1]);
    expect(() => from(source.iterator).pipe(twice, fn)).toThrow(message);
    expect(source.closes).toBe(1);
  });

  test('catch calls its handler once the failed chain is closed', async () => {
    const source = probe([1, 2]);
    const chain = from(source.iterator)
      .map(raise)
      .catch(callback(() => [source.hasFinishedClosing]));
    expect(await chain.toArray()).toEqual([true]);
  });

  test('catch closes the fallback at an early exit', async () => {
    const fallback = probe([1, 2]);
    expect(
      await from([0])
        .map(raise)
        .catch(callback(() => fallback.iterator))
        .first(),
    ).toBe(1);
    expect(fallback.closes).toBe(1);
  });

  test("catch does not catch the fallback's error", async () => {
    const handler = jest.fn(() => probe([1], { failsAt: 1 }).iterator);
    expect(await pullAll(from([0]).map(raise).catch(handler))).toEqual({ items: [1], error: SOURCE_ERROR });
    expect(handler).toHaveBeenCalledTimes(1);
  });

  test('catch is not called for a failure to close on the way out', async () => {
    const handler = jest.fn();
    await errorOf(() =>
      from(probe([1, 2], { failsToClose: true }).iterator)
        .catch(handler)
        .first(),
    );
    expect(handler).not.toHaveBeenCalled();
  });
});

test('catch closes the fallback of a handler that closed the chain', async () => {
  const fallback = ASYNC.probe([1]);
  const chain: any = aiter([0])
    .map(raise)
    .catch(() => (void chain.return(), fallback.iterator));
  await chain.next();
  await promiseJobs();
  expectReleased(fallback);
});
