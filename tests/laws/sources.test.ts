import { ALL_SOURCES } from '../support/catalogue';
import { useFakeTime } from '../support/fakeTime';
import { BOTH } from '../support/flavours';
import { DONE, errorOf, pull, raise } from '../support/outcomes';
import { CALLBACK_ERROR } from '../support/probe';
import { law, takesCallback } from '../support/trial';

useFakeTime();

const chains = ALL_SOURCES.filter(({ isConsumer }) => !isConsumer);

law(
  'gives what it says',
  ALL_SOURCES.filter(({ isEndless }) => !isEndless),
  async (trial, { gives }) => {
    const run = trial();
    expect(await run.run()).toStrictEqual(gives);
    run.expectReleased();
  },
);

law('gives the same to next() as to a consumer', chains, async (trial, { gives }) => {
  expect(await pull(trial().start(), gives.length)).toStrictEqual(gives);
  expect(await trial().start().toArray(gives.length)).toStrictEqual(gives);
});

law('shares its position with the chains on it', chains, async (trial, { gives }) => {
  const source = trial().start();
  const branch = source.map((value) => value);
  expect([...(await pull(branch, 1)), ...(await pull(source, 1)), ...(await pull(branch, 1))]).toStrictEqual(
    gives.slice(0, 3),
  );
});

law('stays done after an early exit, unless it has nothing to close', chains, async (trial, { gives, staysOpen }) => {
  const run = trial();
  const source = run.start();
  await source.first();
  expect(await source.toArray()).toStrictEqual(staysOpen ? gives.slice(1) : []);
  run.expectReleased();
});

law(
  'refuses bad arguments at once, by name',
  ALL_SOURCES,
  async (_, { method, refusals, isConsumer, call: callOutside }, { from }) => {
    for (const [args, errorType] of refusals) {
      const call = () =>
        callOutside ? callOutside(from, ...(args as unknown[])) : from[method](...(args as unknown[]));
      const expectRefusal = (what) => (isConsumer ? expect(call()).rejects : expect(call)).toThrow(what);
      await expectRefusal(errorType);
      await expectRefusal(new RegExp(`^${method}: expected .+, got .+`));
    }
  },
  BOTH,
);

law(
  'stays done after its last item',
  chains.filter(({ isEndless }) => !isEndless),
  async (trial, { gives }) => {
    const source = trial().start();
    await pull(source, gives.length);
    expect([(await source.next()).done, await source.next(), await source.toArray()]).toStrictEqual([true, DONE, []]);
  },
);

law(
  'calls back only when an item needs it, with a running index',
  chains.filter(({ calls }) => calls),
  async (trial, entry) => {
    const run = trial();
    const source = run.start();
    const calls = () => run.callsOf(entry.args.find(({ isCallback }) => isCallback)!);
    expect(run.calls).toStrictEqual([]);
    for (const count of entry.calls!) {
      await source.next();
      expect(calls()).toHaveLength(count);
    }
    const signal = entry.givesSignal ? [expect.any(AbortSignal)] : [];
    expect(calls().map(({ args }) => args.slice(1))).toStrictEqual(calls().map((_, index) => [index, ...signal]));
  },
);

law("gives its callback's error, and stays done", chains.filter(takesCallback), async (trial) => {
  const source = trial({ onCallback: () => raise(CALLBACK_ERROR) }).start();
  expect(await errorOf(() => source.toArray())).toBe(CALLBACK_ERROR);
  expect(await source.next()).toStrictEqual(DONE);
});
