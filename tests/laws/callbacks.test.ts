import { CATALOGUE, ALL_SOURCES, TICK } from '../support/catalogue';
import { idle, useFakeTime } from '../support/fakeTime';
import { ASYNC, ASYNC_READY, SYNC } from '../support/flavours';
import { DONE, pull, pullAll } from '../support/outcomes';
import type { Argument } from '../support/parameters';
import { callbacksOf, callsBack, law, provoking, takes, takesCallback, type Trial } from '../support/trial';

useFakeTime();

/** The arguments of each call of the entry's callback of one of these kinds. */
async function callsOf(run: Trial, ...kinds: Argument['kind'][]): Promise<unknown[][]> {
  await run.run();
  const calls = run.calls.filter(({ of }) => kinds.includes(of.kind));
  expect(calls.length).toBeGreaterThan(1);
  return calls.map(({ args }) => args);
}

law(
  'a callback is called, and with no `this` unless it is a method of an argument',
  [...CATALOGUE, ...ALL_SOURCES].filter(takesCallback),
  async (trial, entry) => {
    const run = trial(provoking(entry));
    await run.run();
    for (const callback of callbacksOf(entry)) {
      const receivers = new Set(run.callsOf(callback).map(({ receiver }) => receiver));
      expect([...receivers]).toStrictEqual([callback.isMethod ? expect.any(Object) : undefined]);
    }
  },
);

law(
  'a callback gets each value and its index',
  CATALOGUE.filter(takes('indexed', 'expander')),
  async (trial, entry) => {
    const run = trial();
    if (entry.callsBackLate) run.input = run.input.delay(2 * TICK);
    const calls = await callsOf(run, 'indexed', 'expander');
    const signal = entry.readsAhead ? [expect.any(AbortSignal)] : [];
    expect(calls).toStrictEqual(calls.map((_, index) => [entry.items[index], index, ...signal]));
  },
);

law('a key function gets each value once, and nothing else', CATALOGUE.filter(takes('key')), async (trial, entry) => {
  expect(await callsOf(trial(), 'key')).toStrictEqual(entry.items.map((value) => [value]));
});

law(
  "a reducer gets what Array's would, but for the array",
  CATALOGUE.filter(takes('reducer')),
  async (trial, entry) => {
    const [reducer, ...initial] = entry.args.map(({ value }) => value);
    const spy = jest.fn(reducer);
    entry.items.reduce(spy, ...(initial as [unknown]));
    expect(await callsOf(trial(), 'reducer')).toStrictEqual(spy.mock.calls.map((args) => args.slice(0, 3)));
  },
);

law('a comparator gets two values', CATALOGUE.filter(takes('comparator')), async (trial) => {
  for (const args of await callsOf(trial(), 'comparator'))
    expect(args).toStrictEqual([expect.any(Number), expect.any(Number)]);
});

law("isSame gets this chain's item, then the other's", CATALOGUE.filter(takes('isSame')), async (trial, entry) => {
  for (const [ours, theirs, ...rest] of await callsOf(trial(), 'isSame')) {
    expect(entry.items).toContain(ours);
    expect(entry.args[0].value).toContain(theirs);
    expect(rest).toStrictEqual([]);
  }
});

const adapters = CATALOGUE.filter((entry) => callsBack(entry) && !entry.isConsumer);

for (const method of ['next', 'return']) {
  law(
    `a callback that calls ${method}() on its own chain gets a TypeError`,
    adapters.filter(({ absorbs }) => !absorbs),
    async (trial) => {
      const run = trial({ onCallback: () => chain[method]() });
      const chain = run.start();
      const { error } = await pullAll(chain);
      expect(String(error)).toMatch(/^TypeError: .*already running/);
      run.expectReleased();
    },
    [SYNC],
  );
}

law(
  'an async callback may close its own chain, and is the last to be called',
  adapters.filter((entry) => !takes('comparator')(entry)),
  async (trial) => {
    const run = trial({ onCallback: () => void chain.return() });
    const chain = run.start();
    await pull(chain);
    await idle();
    expect(await chain.next()).toStrictEqual(DONE);
    expect(run.workDone).toBe(1);
    run.expectReleased();
  },
  [ASYNC_READY, ASYNC],
);

law(
  "a consumer's callback may close the chain, and its item is the last",
  CATALOGUE.filter((entry) => callsBack(entry) && entry.isConsumer),
  async (trial, entry) => {
    const run = trial({ onCallback: () => void run.input.return() });
    run.input = run.input.map((value) => value);
    await run.run();
    expect(Math.max(...callbacksOf(entry).map((callback) => run.callsOf(callback).length))).toBe(1);
    run.expectReleased();
  },
);
