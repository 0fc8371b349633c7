import { ADAPTERS } from '../support/catalogue';
import { useFakeTime } from '../support/fakeTime';
import { DONE } from '../support/outcomes';
import { RETURN_VALUE } from '../support/probe';
import { law } from '../support/trial';

useFakeTime();

const talkers = ADAPTERS.filter(({ talks }) => talks);

law('next(value) reaches the source, at every read that it causes', talkers, async (trial) => {
  const run = trial();
  const chain = run.start();
  for (const message of ['first', 'second', 'third']) {
    await chain.next(message);
    expect(new Set(run.source.sent.splice(0))).toStrictEqual(new Set([message]));
  }
  await chain.return();
});

law("the source's return value comes back, once", talkers, async (trial) => {
  const chain = trial().start();
  let result = await chain.next();
  while (!result.done) result = await chain.next();
  expect([result, await chain.next()]).toStrictEqual([{ value: RETURN_VALUE, done: true }, DONE]);
});
