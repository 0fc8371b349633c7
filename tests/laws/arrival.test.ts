// Several sources answer at random times. That decides a result only where the catalogue says how.
import fc from 'fast-check';
import { CATALOGUE, type Arrival } from '../support/catalogue';
import { idle, useFakeTime } from '../support/fakeTime';
import { SLOW } from '../support/flavours';
import type { ProbeOptions } from '../support/probe';
import { forAll } from '../support/property';
import { law, modelOf, takesSources } from '../support/trial';

useFakeTime();

const timings = fc.record({
  delays: fc.array(fc.integer({ min: 1, max: 30 }), { minLength: 7, maxLength: 11 }),
  // Behind a slow reader, several sources hold an item at once.
  pauseMs: fc.constantFrom(0, 7, 50),
});

/** Gives the delays in turn, each stretched so that no two reads are answered at the same time. */
function spreadOut(delays: number[]): () => number {
  const taken = new Set<number>();
  return () => {
    let ms = delays[taken.size % delays.length];
    while (taken.has(performance.now() + ms)) ms++;
    taken.add(performance.now() + ms);
    return ms;
  };
}

law(
  'items come out in the order in which they arrived, or else timing makes no difference',
  CATALOGUE.filter((entry) => takesSources(entry) || entry.byArrival),
  (trial, { byArrival }) =>
    forAll(timings, byArrival ? 40 : 5, async ({ delays, pauseMs }) => {
      const arrivals: Arrival[] = [];
      const timed: ProbeOptions = {
        readMs: spreadOut(delays),
        onItem: (value, probe) => arrivals.push({ from: run.probes.indexOf(probe), value }),
      };
      const run = trial({ source: timed, others: timed });
      const result = await run.run(pauseMs);
      if (byArrival) expect(result).toStrictEqual(byArrival(arrivals, run.probes.length));
      else expect(result).toStrictEqual(modelOf(run.entry.items, run.entry));
      await idle();
    }),
  [SLOW],
);
