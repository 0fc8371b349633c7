import fc from 'fast-check';

/** The seed is fixed, so a failure repeats. Set SEED and RUNS_FACTOR to search further. */
export function forAll<T>(arbitrary: fc.Arbitrary<T>, runs: number, check: (value: T) => unknown): Promise<void> {
  const { SEED = 1, RUNS_FACTOR = 1 } = process.env;
  const property = fc.asyncProperty(arbitrary, async (value) => void (await check(value)));
  return fc.assert(property, { seed: Number(SEED), numRuns: runs * Number(RUNS_FACTOR), includeErrorInReport: true });
}
