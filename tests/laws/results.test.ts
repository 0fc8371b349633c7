import { ADAPTERS, CATALOGUE, ENDLESS } from '../support/catalogue';
import { useFakeTime } from '../support/fakeTime';
import { ASYNC, ASYNC_READY, BOTH } from '../support/flavours';
import { pull } from '../support/outcomes';
import { law } from '../support/trial';

useFakeTime();

// Every flavour is held to the one model, so sync equals async, and pulling equals draining.
law('gives what plain array code gives', CATALOGUE, async (trial) => {
  const run = trial();
  run.expectResult(await run.run());
});

law('gives the same to a consumer as to next()', ADAPTERS, async (trial) => {
  const run = trial();
  run.expectResult(await run.start().toArray(ENDLESS));
});

law(
  'gives the same to next() calls that overlap',
  ADAPTERS,
  async (trial) => {
    const run = trial();
    const chain = run.start();
    const results = await Promise.all(Array.from({ length: ENDLESS }, () => chain.next()));
    const items = results.filter(({ done }) => !done);
    expect(results.slice(0, items.length)).toStrictEqual(items);
    run.expectResult(items.map(({ value }) => value));
  },
  [ASYNC_READY, ASYNC],
);

law(
  'gives the same when a consumer takes over from next()',
  ADAPTERS,
  async (trial) => {
    const run = trial();
    const chain = run.start();
    run.expectResult([...(await pull(chain, 1)), ...(await chain.toArray(ENDLESS - 1))]);
  },
  BOTH,
);

law(
  'gives the same over an array as over an iterator',
  CATALOGUE,
  async (trial, entry, flavour) => {
    const run = trial({ present: (other) => other.items });
    run.input = flavour.from(entry.items);
    run.expectResult(await run.run());
  },
  BOTH,
);

law(
  'copes with no items and with one',
  CATALOGUE.filter(({ needsAnItem }) => !needsAnItem),
  async (trial, entry) => {
    for (const length of [0, 1]) {
      const run = trial({ items: entry.items.slice(0, length) });
      run.expectResult(await run.run());
    }
  },
  BOTH,
);

const FALSY = [0, -0, '', false, NaN, NaN, undefined, null, undefined];
const LOOKALIKES = [Symbol(), Symbol.iterator, '__proto__', 'constructor', { done: true }, new Error('an item'), 1n];

law(
  'takes any value for an item',
  CATALOGUE.filter(({ isPicky }) => !isPicky),
  async (trial) => {
    for (const items of [
      [...LOOKALIKES, ...FALSY],
      [undefined, ...LOOKALIKES, undefined],
    ]) {
      const run = trial({ items });
      run.expectResult(await run.run());
    }
  },
);
