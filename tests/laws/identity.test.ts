// Errors and reasons keep their identity.
import { aiter, iter } from '../../src';
import { ADAPTERS, CATALOGUE, ALL_SOURCES, type Entry } from '../support/catalogue';
import { idle, useFakeTime } from '../support/fakeTime';
import { ASYNC, ASYNC_READY, BOTH } from '../support/flavours';
import { errorOf, raise } from '../support/outcomes';
import { plain } from '../support/parameters';
import { GUARDS, law, takesCallback } from '../support/trial';

useFakeTime();

const reading = CATALOGUE.filter(({ reads }) => reads[0] !== 0);
const reason = new Error('the reason');

law(
  'the error is the object that was thrown, and its stack names the functions that awaited the chain',
  reading.filter(({ absorbs }) => absorbs !== 'source'),
  async (trial, entry) => {
    // Made out here, it has none of the frames that are sought.
    const error = new Error('failed');
    const run = trial();
    run.input = run.input.tap(() => raise(error));
    async function innerAwaiter() {
      if (entry.isConsumer) await run.start();
      else for await (const item of run.start()) void item;
    }
    async function outerAwaiter() {
      await innerAwaiter();
    }
    expect(await errorOf(outerAwaiter)).toBe(error);
    expect(error.stack).toMatch(/ innerAwaiter [^]* outerAwaiter /);
  },
  [ASYNC_READY, ASYNC],
);

/** Errors as engines make them: with a stack of their own, an inherited one as in Firefox, or none. */
const ERROR_KINDS: (() => object)[] = [
  () => new Error('failed'),
  () => Object.create(new Error('failed')),
  () =>
    Object.create({
      get stack() {
        return 'Error: failed';
      },
      set stack(value) {
        Object.defineProperty(this, 'stack', { value, configurable: true, writable: true });
      },
    }),
  () => ({ message: 'failed' }),
];

law(
  'an error gains no property, whether a source or a callback threw it',
  [...reading.filter(({ absorbs }) => absorbs !== 'source'), ...ALL_SOURCES.filter(takesCallback)],
  async (trial, entry) => {
    for (const create of ERROR_KINDS) {
      const error = create();
      const keys = () => [Reflect.ownKeys(error), Object.keys(error)];
      const before = keys();
      if (!entry.isSource) {
        const run = trial();
        run.input = run.input.tap(() => raise(error));
        expect(await errorOf(() => run.run())).toBe(error);
      }
      if (takesCallback(entry))
        await trial({ onCallback: () => raise(error) })
          .run()
          .catch((thrown) => expect(thrown).toBe(error));
      expect(keys()).toStrictEqual(before);
    }
  },
  [ASYNC],
);

test('an error that is thrown again does not grow, and other thrown values are left alone', async () => {
  const failWith = (thrown) => errorOf(() => aiter([1]).forEach(() => raise(thrown)));
  const [reused, frozen, bare] = [new Error('reused'), Object.freeze(new Error('frozen')), {}];
  await failWith(reused);
  const stacks = [reused.stack, frozen.stack];
  for (const thrown of [reused, frozen, bare, 'text', undefined]) expect(await failWith(thrown)).toBe(thrown);
  expect([reused.stack, frozen.stack, bare]).toStrictEqual([...stacks, {}]);
});

async function abortLater(read: (signal: AbortSignal) => Promise<unknown>): Promise<void> {
  const controller = new AbortController();
  const outcome = errorOf(() => read(controller.signal));
  await idle();
  controller.abort(reason);
  expect(await outcome).toBe(reason);
  await idle();
}

const untilAborted = (reasons: unknown[]) => (_item, _index, signal: AbortSignal) =>
  new Promise((resolve) => signal.addEventListener('abort', () => resolve(reasons.push(signal.reason))));

const closing = ADAPTERS.filter((entry) => reading.includes(entry) && !entry.leavesOpen);

for (const [way, guard] of Object.entries(GUARDS)) {
  law(
    `the reason of ${way} reaches a web stream's cancel and the callbacks upstream`,
    closing,
    async (trial) => {
      const reasons: unknown[] = [];
      const stream = new ReadableStream({ start: (it) => it.enqueue(1), cancel: (why) => void reasons.push(why) });
      const run = trial({ others: { stallsAt: 1 } });
      run.input = aiter(stream).tap(untilAborted(reasons), {});
      await abortLater((signal) => guard(run.start(), signal).count());
      expect(reasons.length).toBeGreaterThan(0);
      for (const each of reasons) expect(each).toBe(reason);
    },
    [ASYNC],
  );

  /** One that absorbs errors may recover, and a web stream hides what it reads. */
  const isTransparent = ({ absorbs, givesStream, hidesSource }: Entry) =>
    absorbs !== 'source' && !givesStream && !hidesSource;

  law(
    `the reason of ${way} reaches the callbacks of a busy forEach downstream`,
    ADAPTERS.filter(
      (entry) => isTransparent(entry) && entry.reads[0] <= entry.items.length && entry.reads[0] > 0,
    ).concat(ADAPTERS.filter(({ readsAhead }) => readsAhead)),
    async (trial, entry) => {
      const reasons: unknown[] = [];
      const run = trial({ source: { stallsAt: entry.items.length } });
      await abortLater((signal) => {
        run.input = guard(run.input, signal);
        return run.start().forEach(untilAborted(reasons), { concurrency: 1 });
      });
      expect(reasons).toHaveLength(1);
      expect(reasons[0]).toBe(reason);
    },
    [ASYNC],
  );
}

test.each([
  ['a bare wrapper', (stream) => aiter(stream)],
  ['a promised stream', (stream) => aiter(Promise.resolve(stream))],
  ['a deferred stream', (stream) => aiter.defer(() => stream)],
])("the value of return() on %s reaches a web stream's cancel", async (_, open) => {
  const cancel = jest.fn();
  const chain = open(new ReadableStream({ pull: (it) => it.enqueue(1), cancel }));
  await chain.next();
  await chain.return(reason);
  expect(cancel.mock.calls[0][0]).toBe(reason);
});

const converts = ({ args }: Entry) =>
  args.findIndex(({ refusals }) => refusals.some(([value]) => typeof value === 'symbol'));

law(
  'an error thrown while an argument is converted is the cause',
  CATALOGUE.filter((entry) => converts(entry) >= 0),
  async (trial, entry) => {
    const hostile = plain({ [Symbol.toPrimitive]: () => raise(reason) });
    const args = entry.args.map((argument, at) => (at === converts(entry) ? hostile : argument));
    const run = trial();
    const error: any = await errorOf(() => run.apply(run.input, { ...entry, args }));
    expect(error.message).toMatch(new RegExp(`^${entry.method}: expected`));
    expect(error.cause).toBe(reason);
  },
  BOTH,
);

test('the same holds for repeat', async () => {
  const times: any = { valueOf: () => raise(reason) };
  expect(await errorOf(() => iter.repeat(0, times))).toHaveProperty('cause', reason);
});
