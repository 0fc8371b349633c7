// What an abort may bring about: its reason if it is the user's, and nothing at all if it is the chain's own.
import { getEventListeners, once } from 'node:events';
import { aiter } from '../../src';
import { ADAPTERS, CATALOGUE, OPERATORS, ALL_SOURCES, TICK, type Entry } from '../support/catalogue';
import { idle, useFakeTime } from '../support/fakeTime';
import { ASYNC, ASYNC_READY } from '../support/flavours';
import { errorOf, item, pullAll, raise } from '../support/outcomes';
import { fields, plain } from '../support/parameters';
import { CLOSE_ERROR, SOURCE_ERROR } from '../support/probe';
import { callbacksOf, givesSource, GUARDS, law, modelOf, takes, type Callback, type Trial } from '../support/trial';

useFakeTime();

const signalOf = (call?: Callback): AbortSignal | undefined => call?.args.find((arg) => arg instanceof AbortSignal);

describe("the user's signal", () => {
  const guarded = [...CATALOGUE, ...ALL_SOURCES].filter(takes('signal'));

  /** A controller whose signal has no `reason`, as on React Native. */
  function withoutReason(): AbortController {
    const controller = new AbortController();
    Object.defineProperty(controller.signal, 'reason', { value: undefined });
    return controller;
  }

  const CASES: [string, () => AbortController, (error: unknown) => void][] = [
    ['its reason', () => new AbortController(), (error) => expect(error).toBe(SOURCE_ERROR)],
    [
      'an AbortError if it has no reason',
      withoutReason,
      (error) => expect(error).toMatchObject({ name: 'AbortError' }),
    ],
  ];

  for (const [what, create, expectError] of CASES) {
    law(
      `gives ${what}, whether it aborts before the call or during a wait`,
      guarded,
      async (trial, entry) => {
        for (const isEarly of [true, false]) {
          const controller = create();
          const abort = () => controller.abort(SOURCE_ERROR);
          const run = trial({ signal: controller.signal, source: { stallsAt: 1 }, during: () => idle(TICK) });
          if (isEarly) abort();
          else void idle(TICK / 2).then(abort);
          if (entry.endsOnAbort) await run.run();
          else expectError(await errorOf(() => run.run()));
          await idle();
          run.expectReleased();
        }
      },
      [ASYNC],
    );
  }

  law(
    'keeps no listener once the chain has ended or was closed',
    guarded,
    async (trial, entry) => {
      const { signal } = new AbortController();
      if (!entry.isEndless) await trial({ signal }).run();
      if (!entry.isConsumer) await Promise.all([trial({ signal }).start().return(), trial({ signal }).start().first()]);
      expect(getEventListeners(signal, 'abort')).toStrictEqual([]);
    },
    [ASYNC],
  );
});

/** What code that was given a signal throws once that has aborted. */
const ECHOES: Record<string, (signal: AbortSignal) => unknown> = {
  'the reason': (signal) => signal.reason,
  'an AbortError': () => Object.assign(new Error('The operation was aborted'), { name: 'AbortError' }),
};

/** Gives `items` again and again. Like a response body, it fails to close once its signal has aborted. */
function body(
  items: readonly unknown[],
  signal: AbortSignal,
  thrown: (signal: AbortSignal) => unknown,
  onThrow: () => void,
) {
  let reads = 0;
  return {
    next: async () => item(items[reads++ % items.length]),
    return: async () => (signal.aborted ? (onThrow(), raise(thrown(signal))) : { done: true }),
  };
}

describe("the chain's own abort", () => {
  const openingWithSignal = [...ADAPTERS, ...ALL_SOURCES].filter(
    (entry) => (entry.readsAhead || entry.givesSignal) && callbacksOf(entry).some(givesSource),
  );

  /** Closes the entry's chain while the source that its callback gave is open and has no read in flight. */
  async function closeOverBody(trial, thrown: (signal: AbortSignal) => unknown, leave: (chain: any) => unknown) {
    const onThrow = jest.fn();
    const run: Trial = trial({ present: ({ items }, call) => body(items, signalOf(call)!, thrown, onThrow) });
    const chain = run.start();
    await chain.next();
    await idle();
    onThrow.mockClear();
    try {
      await leave(chain);
    } finally {
      expect(onThrow).toHaveBeenCalled();
    }
  }

  for (const [echo, thrown] of Object.entries(ECHOES)) {
    law(
      `comes out of no clean-up as ${echo}, from a source that a callback gave`,
      openingWithSignal,
      async (trial) => {
        await closeOverBody(trial, thrown, (chain) => chain.return());
        await closeOverBody(trial, thrown, (chain) => chain.take(1).toArray());
        await closeOverBody(trial, thrown, (chain) => chain.awaitClose().first());
      },
      [ASYNC_READY, ASYNC],
    );

    law(
      `does not come out as ${echo} from a read in flight that awaitClose waits for`,
      openingWithSignal,
      async (trial) => {
        const onThrow = jest.fn();
        async function* stalling(signal: AbortSignal) {
          yield 'first';
          if (!signal.aborted) await once(signal, 'abort');
          onThrow();
          throw thrown(signal);
        }
        const run = trial({ present: (_, call) => stalling(signalOf(call)!) });
        expect(await run.start().prefetch(1).awaitClose().delay(TICK).first()).toBe('first');
        expect(onThrow).toHaveBeenCalled();
      },
      [ASYNC_READY, ASYNC],
    );

    law(
      `comes out of no clean-up as ${echo}, from a source upstream`,
      CATALOGUE.filter(({ leavesOpen }) => !leavesOpen),
      async (trial, entry) => {
        const run = trial({ source: { stallsAt: entry.isConsumer ? Infinity : entry.items.length } });
        const { iterator } = run.source;
        run.input = aiter.defer((signal) => ({
          next: iterator.next,
          return: () => iterator.return().then(() => raise(thrown(signal))),
        }));
        // The first read opens it.
        await (run.input = run.input.peekable()).peek();
        if (entry.isConsumer) run.expectResult(await run.run());
        else await run.start().return();
        run.expectReleased();
      },
      [ASYNC],
    );
  }

  law(
    'hides no other error of a clean-up',
    openingWithSignal,
    async (trial) => {
      const closing = () =>
        closeOverBody(
          trial,
          () => CLOSE_ERROR,
          (chain) => chain.return(),
        );
      expect(await errorOf(closing)).toBe(CLOSE_ERROR);
    },
    [ASYNC],
  );

  const pooled = CATALOGUE.filter(({ method, readsAhead }) => OPERATORS[method].pooled && readsAhead);

  /** The entry's call, with room for all its items at once. It is out of order, so a failure upstream aborts them. */
  function allAtOnce({ args: [fn, options], ...entry }: Entry, replacement = fn): Entry {
    return { ...entry, args: [replacement, fields({ ...options.value, concurrency: 9, buffer: 9, ordered: false })] };
  }

  /** Each makes a chain fail with `SOURCE_ERROR` after its items, while the callbacks downstream are at work. */
  const FAILURES: Record<string, (chain: any) => any> = {
    'the source fails': (chain) =>
      chain.chain(
        aiter([0])
          .delay(1.5 * TICK)
          .tap(() => raise(SOURCE_ERROR)),
      ),
    ...Object.fromEntries(
      Object.entries(GUARDS).map(([way, guard]) => [
        `${way} aborts upstream`,
        (chain) => {
          const controller = new AbortController();
          void idle(1.5 * TICK).then(() => controller.abort(SOURCE_ERROR));
          return guard(chain.chain(new Promise(() => {})), controller.signal);
        },
      ]),
    ),
  };

  /** What comes out before the error, or a consumer's answer as the one item. */
  async function outcomeOf(run: Trial, call: Entry) {
    const started = run.apply(run.input, call);
    const outcome = await (call.isConsumer ? pullAll({ next: async () => item(await started) }, 1) : pullAll(started));
    await idle(500);
    return outcome;
  }

  for (const [failure, fail] of Object.entries(FAILURES)) {
    law(
      `is no outcome when ${failure}, and neither is what a callback gives after it`,
      pooled,
      async (trial, entry) => {
        for (const thrown of [undefined, ...Object.values(ECHOES)]) {
          let callsAtAbort: number | undefined;
          /** Works until its signal aborts, and then throws, or answers as if nothing had happened. */
          async function during(call: Callback) {
            const signal = signalOf(call);
            if (!signal) return;
            await Promise.race([idle(4 * TICK), once(signal, 'abort')]);
            if (!signal.aborted) return;
            callsAtAbort ??= run.calls.length;
            if (thrown) throw thrown(signal);
          }
          const run = trial({ during });
          run.input = fail(run.input);
          const { items, error } = await outcomeOf(run, allAtOnce(entry));
          // No other callback, such as `retry.when`, hears of it either.
          expect(run.calls.length).toBe(callsAtAbort);
          expect(items).toStrictEqual([]);
          expect(error).toBe(SOURCE_ERROR);
        }
      },
      [ASYNC_READY],
    );

    law(
      `does not cost the result of a callback that takes no signal, when ${failure}`,
      // A source that a callback gave is closed by the stop, and one that is retried or limited has not begun.
      pooled.filter(
        (entry) => !entry.isConsumer && callbacksOf(entry).length === 1 && !callbacksOf(entry).some(givesSource),
      ),
      async (trial, entry) => {
        const answer = entry.args[0].value;
        const slow = plain((value, index) => idle(4 * TICK).then(() => answer(value, index)));
        const run = trial();
        run.input = fail(run.input);
        const { items, error } = await outcomeOf(run, allAtOnce(entry, slow));
        expect(items).toStrictEqual(modelOf(entry.items, entry));
        expect(error).toBe(SOURCE_ERROR);
      },
      [ASYNC],
    );
  }
});
