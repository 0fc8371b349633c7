import { ADAPTERS, CATALOGUE, ENDLESS } from '../support/catalogue';
import { useFakeTime } from '../support/fakeTime';
import { ASYNC, BOTH } from '../support/flavours';
import { DONE, errorOf, pullAll, raise } from '../support/outcomes';
import { CALLBACK_ERROR, SOURCE_ERROR } from '../support/probe';
import { callsBack, law, modelOf, takesSources } from '../support/trial';

useFakeTime();

const withCallback = CATALOGUE.filter((entry) => callsBack(entry) && entry.absorbs !== 'callback' && !entry.isLossy);
const reading = CATALOGUE.filter(({ absorbs, reads }) => absorbs !== 'source' && reads[0] !== 0);

function failAtCall(n: number, error: unknown = CALLBACK_ERROR) {
  let calls = 0;
  return () => void (calls++ === n && raise(error));
}

law("a callback's error comes out, at whichever call, and closes each source once", withCallback, async (trial) => {
  const healthy = trial();
  await healthy.run();
  expect(healthy.calls).not.toStrictEqual([]);
  for (const n of healthy.calls.keys()) {
    const run = trial({ onCallback: failAtCall(n) });
    expect(await errorOf(() => run.run())).toBe(CALLBACK_ERROR);
    run.expectReleased();
  }
});

law(
  "a callback's error wins over a failure to close, even if it is undefined",
  withCallback,
  async (trial) => {
    const failsToClose = { failsToClose: true };
    const run = trial({ onCallback: () => raise(undefined), source: failsToClose, others: failsToClose });
    expect(await errorOf(() => run.run())).toBeUndefined();
    run.expectReleased();
  },
  BOTH,
);

law(
  "a callback's error comes out only once the sources are closed",
  withCallback.filter(({ readsAhead }) => !readsAhead),
  async (trial) => {
    const run = trial({ onCallback: failAtCall(0), source: { closesSlowly: true }, others: { closesSlowly: true } });
    await errorOf(() => run.run());
    for (const probe of run.probes) expect(probe.hasFinishedClosing).toBe(!probe.isSpent);
  },
  [ASYNC],
);

law(
  "stays done after a callback's error, even over an array",
  withCallback.filter(({ isConsumer }) => !isConsumer),
  async (trial, entry, flavour) => {
    const run = trial({ onCallback: failAtCall(0) });
    run.input = flavour.from(entry.items);
    const chain = run.start();
    expect((await pullAll(chain)).error).toBe(CALLBACK_ERROR);
    expect([await chain.next(), await chain.toArray()]).toStrictEqual([DONE, []]);
  },
  BOTH,
);

law("the source's error comes out, at whichever read, and closes only the other sources", reading, async (trial) => {
  const healthy = trial();
  await healthy.run();
  for (let failsAt = 0; failsAt < healthy.source.reads; failsAt++) {
    const run = trial({ source: { failsAt }, others: { failsToClose: true } });
    expect(await errorOf(() => run.run())).toBe(SOURCE_ERROR);
    run.expectReleased();
  }
});

law("another source's error comes out and closes the rest", CATALOGUE.filter(takesSources), async (trial) => {
  const run = trial({ others: { failsAt: 1 }, source: { failsToClose: true } });
  expect(await errorOf(() => run.run())).toBe(SOURCE_ERROR);
  run.expectReleased();
});

law(
  'an error is not taken for the end: nothing is flushed before or after it',
  ADAPTERS.filter((entry) => reading.includes(entry) && !entry.keepsArrivals),
  async (trial, entry) => {
    const chain = trial({ source: { failsAt: entry.reads[0] === 1 ? 1 : 2 } }).start();
    const { items, error } = await pullAll(chain, ENDLESS);
    expect(error).toBe(SOURCE_ERROR);
    expect(items).toStrictEqual(modelOf(entry.items, entry).slice(0, items.length));
    expect([await chain.next(), await chain.toArray()]).toStrictEqual([DONE, []]);
  },
  BOTH,
);
