import { ADAPTERS, CATALOGUE, CONSUMERS, ENDLESS } from '../support/catalogue';
import { idle, useFakeTime } from '../support/fakeTime';
import { BOTH } from '../support/flavours';
import { item, pull } from '../support/outcomes';
import type { Probe } from '../support/probe';
import { law, takesSources } from '../support/trial';

useFakeTime();

const totalReads = (probes: Probe[]) => probes.reduce((total, { reads }) => total + reads, 0);
const onDemand = ADAPTERS.filter(({ readsAhead }) => readsAhead === undefined);
const bounded = ADAPTERS.filter(({ readsAhead = Infinity }) => readsAhead < Infinity);

law('does nothing until it is pulled', ADAPTERS, async (trial) => {
  const run = trial();
  run.start();
  await idle();
  expect(run.calls).toStrictEqual([]);
  for (const probe of run.probes) expect(probe).toMatchObject({ reads: 0, closes: 0 });
});

law('an adapter reads no more than each item needs', onDemand, async (trial, entry) => {
  const run = trial();
  const chain = run.start();
  for (const [pulls, reads] of entry.reads.entries()) {
    await chain.next();
    await idle();
    expect({ pulls, reads: run.source.reads }).toStrictEqual({ pulls, reads });
    if (takesSources(entry)) expect(totalReads(run.others)).toBe(entry.otherReads![pulls]);
  }
  await chain.return();
});

law('a consumer reads no more than its answer needs', CONSUMERS, async (trial, entry) => {
  const run = trial();
  await run.run();
  await idle();
  expect([run.source.reads, totalReads(run.others)]).toStrictEqual([entry.reads[0], entry.otherReads?.[0] ?? 0]);
});

law('reads ahead, but only within its bound', bounded, async (trial, entry) => {
  const run = trial();
  const chain = run.start();
  for (const given of [1, 2]) {
    await chain.next();
    await idle();
    expect(totalReads(run.probes)).toBeGreaterThan(given);
    for (const probe of run.probes) expect(probe.reads).toBeLessThanOrEqual(given + entry.readsAhead!);
  }
  await chain.return();
});

law(
  'a concurrent consumer reads no further than its running callbacks',
  CONSUMERS.filter(({ readsAhead }) => readsAhead),
  async (trial, entry) => {
    const run = trial({ during: ({ of }) => (of.kind === 'indexed' ? idle(200) : undefined) });
    const answer = run.start();
    await idle();
    expect(run.source.reads).toBe(entry.readsAhead);
    await answer;
  },
);

law(
  'opens an iterable argument only to read it',
  CATALOGUE.filter(takesSources),
  async (trial, entry) => {
    const opened: Probe[] = [];
    const open = (other: Probe) => opened.push(other) && other.iterator;
    const run = trial({ present: (other) => ({ [Symbol.iterator]: () => open(other) }) });
    await (entry.isConsumer ? run.start() : run.start().first());
    expect(new Set(opened)).toStrictEqual(new Set(run.others.filter(({ reads }) => reads > 0)));
    expect(new Set(opened).size).toBe(opened.length);
    for (const other of run.others) if (!opened.includes(other)) expect(other.closes).toBe(0);
  },
  BOTH,
);

describe('position is shared', () => {
  law(
    'an item pulled from the input is not seen again',
    CATALOGUE,
    async (trial, entry) => {
      const run = trial();
      await run.input.next();
      run.expectResult(await run.run(), entry.items.slice(1));
    },
    BOTH,
  );

  law(
    'pulling the input after the adapter was made skips that item',
    ADAPTERS,
    async (trial, entry) => {
      const run = trial();
      run.input = run.input.map((value) => value);
      const chain = run.start();
      await run.input.next();
      run.expectResult(await pull(chain, ENDLESS), entry.items.slice(1));
    },
    BOTH,
  );

  law(
    'pulling the adapter advances the input',
    onDemand.filter(({ reads, items }) => reads[0] > 0 && reads[0] < items.length),
    async (trial, entry) => {
      const run = trial();
      const chain = run.start();
      await chain.next();
      expect(await run.input.next()).toStrictEqual(item(entry.items[entry.reads[0]]));
      await chain.return();
    },
    BOTH,
  );

  law(
    'two branches of the adapter share its items out',
    ADAPTERS,
    async (trial) => {
      const run = trial();
      const chain = run.start();
      const branches = [chain.filter(() => true), chain.drop(0)];
      const items: unknown[] = [];
      for (let turn = 0; turn < ENDLESS; turn++) items.push(...(await pull(branches[turn % 2], 1)));
      run.expectResult(items);
    },
    BOTH,
  );
});
