import { HAsyncIterator } from '../../src';
import { CATALOGUE, CONSUMERS } from '../support/catalogue';
import { useFakeTime } from '../support/fakeTime';
import { BOTH } from '../support/flavours';
import { errorOf } from '../support/outcomes';
import { law } from '../support/trial';
import './support';

useFakeTime();

law(
  'a right program has the same result, and closes its sources',
  CATALOGUE,
  async (trial) => {
    const run = trial();
    run.expectResult(await run.run());
    run.expectReleased();
  },
  BOTH,
);

law(
  'each consumer is known as one',
  CONSUMERS.filter(({ leavesOpen, method }) => !leavesOpen && method in HAsyncIterator.prototype),
  async (trial) => {
    const run = trial();
    await run.start();
    expect((await errorOf(() => run.input.count())).message).toContain('has had a consumer');
  },
  BOTH,
);
