// What only a whole process shows: unhandled rejections, and timers that keep it alive.
import { CHILD_TIMEOUT, inChild } from './support/child';
import { operators } from './support/operators';

jest.setTimeout(CHILD_TIMEOUT);

test('no rejection in work started ahead goes unhandled', async () => {
  const { unhandled, scenarios } = await inChild(async ({ aiter, operators }) => {
    const { setTimeout: sleep } = require('node:timers/promises');
    const unhandled: string[] = [];
    process.on('unhandledRejection', (label) => unhandled.push(String(label)));

    const failing = {
      read(fail) {
        let reads = 0;
        return aiter({ next: () => (reads++ === 0 ? { done: false, value: 0 } : fail()), return: () => ({}) });
      },
      close(fail) {
        let reads = 0;
        return aiter({ next: () => (reads++ === 0 ? { done: false, value: 0 } : new Promise(() => {})), return: fail });
      },
      callback: (fail) => aiter([0, 1]).map((n) => n && fail()),
      'concurrent callback': (fail) => aiter([0, 1, 2]).map((n) => n && fail(), { concurrency: 3 }),
      'merged source': (fail) => aiter([0]).merge({ next: fail }, { next: fail }, fail()),
      successor: (fail) => aiter.successors(0, fail),
    };
    const consumers = {
      leaves: (chain) => chain.first(),
      'walks away': (chain) => chain.next(),
      'pauses, then leaves': (chain) =>
        chain
          .next()
          .then(() => sleep(60))
          .then(() => chain.return()),
      'gives up a read': (chain) => chain.next().then(() => Promise.all([chain.next(), chain.return()])),
      'times out': (chain) => chain.timeout(15).toArray(),
      'never reads': (chain) => chain.return(),
    };

    const runs: Promise<unknown>[] = [];
    for (const [operator, apply] of Object.entries<any>(operators))
      for (const [what, create] of Object.entries(failing))
        for (const [how, consume] of Object.entries(consumers))
          for (const ms of [0, 40]) {
            const label = `${operator}: a ${what} fails after ${ms} ms, and the consumer ${how}`;
            runs.push(consume(apply(create(() => sleep(ms).then(() => Promise.reject(label))))));
          }
    await Promise.allSettled(runs);
    Promise.reject('the control, which nothing handles');
    await new Promise((resolve) => process.once('beforeExit', resolve));
    return { unhandled, scenarios: runs.length };
  });
  expect(scenarios).toBe(Object.keys(operators).length * 72);
  expect(unhandled).toEqual(['the control, which nothing handles']);
});

test('no timer keeps the process alive after a chain has ended', async () => {
  const timersLeft = await inChild(async ({ aiter }) => {
    const HOUR = 3_600_000;
    const timers = () => process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length;
    const timed = {
      batch: (chain) => chain.batch(9, HOUR),
      debounce: (chain) => chain.debounce(HOUR),
      delay: (chain) => chain.delay(HOUR),
      rateLimit: (chain) => chain.rateLimit(1, HOUR),
      timeout: (chain) => chain.timeout(HOUR),
    };
    const endings = {
      return: ({ chain }) => chain.return(),
      abort: ({ controller }) => controller.abort(),
      'a failure beside it': ({ partner }) => partner.fail('boom'),
    };
    const counts = {};
    for (const [name, apply] of Object.entries(timed)) {
      for (const [how, end] of Object.entries(endings)) {
        const [[writer, items], [partner, others]] = [aiter.channel(), aiter.channel()];
        const controller = new AbortController();
        const chain = apply(items).merge(others).abortOn(controller.signal);
        const done = chain.toArray().catch(() => {});
        writer.push(1);
        writer.push(2);
        await new Promise(setImmediate);
        const before = timers();
        end({ chain, controller, partner });
        await done;
        counts[`${name}, ${how}`] = [before, timers()];
      }
    }
    return counts;
  });
  expect(Object.keys(timersLeft)).toHaveLength(15);
  for (const [label, counts] of Object.entries(timersLeft)) expect([label, counts]).toEqual([label, [1, 0]]);
});
