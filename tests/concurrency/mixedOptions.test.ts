// Every option at once, with failures, hangs and early exits, on a fake clock.
// To search further: SEED=7 RUNS_FACTOR=20 npx jest tests/concurrency/mixedOptions
import { getEventListeners } from 'node:events';
import fc from 'fast-check';
import { aiter } from '../../src';
import { idle, inFakeTime, useFakeTime } from '../support/fakeTime';
import { forAll } from '../support/property';
import { ADAPTERS, METHODS } from './support/calls';
import { counted, upTo } from './support/sources';

// Jest fails a test on an unhandled rejection. `inFakeTime` fails it on a hang, or on a timer that is left.
useFakeTime();
jest.setTimeout(60_000 * Number(process.env.RUNS_FACTOR ?? 1));

const TIMEOUT = 15;
const PER_MS = 20;
const ABORTED = 'aborted';

const maybe = <T>(arbitrary: fc.Arbitrary<T>) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const few = fc.integer({ min: 1, max: 4 });
const duration = fc.constantFrom(0, 0, 3, 10, 25);

/** One attempt at an item. `when` refuses to retry a fatal one. One that hangs ends only if it heeds its signal. */
const attemptPlan = fc.record({
  outcome: fc.constantFrom('ok', 'ok', 'ok', 'ok', 'ok', 'fails', 'fails', 'fatal', 'hangs'),
  ms: duration,
  heedsSignal: fc.boolean(),
});

const anyPlan = fc.record({
  /** Attempts beyond those listed succeed at once. */
  items: fc.array(
    fc.record({ key: fc.nat(2), matches: fc.boolean(), attempts: fc.array(attemptPlan, { maxLength: 3 }) }),
    {
      maxLength: 10,
      size: 'max',
    },
  ),
  readMs: fc.constantFrom(0, 0, 4),
  sourceFails: fc.constantFrom(false, false, true),
  concurrency: maybe(few),
  ordered: maybe(fc.boolean()),
  buffer: maybe(fc.nat(3)),
  timeout: maybe(fc.constant(TIMEOUT)),
  retry: maybe(fc.record({ times: fc.nat(3), delay: duration })),
  limit: maybe(few),
  isSerial: fc.boolean(),
  consumerMs: duration,
  exit: fc.oneof(
    fc.record({ how: fc.constant('none'), at: fc.constant(0) }),
    fc.record({ how: fc.constant('break'), at: few }),
    fc.record({ how: fc.constantFrom('signal', 'return'), at: fc.nat(60) }),
  ),
});

type Plan = typeof anyPlan extends fc.Arbitrary<infer T> ? T : never;

function attemptOf(plan: Plan, id: number, attempt: number) {
  const { outcome, ms, heedsSignal } = plan.items[id].attempts[attempt - 1] ?? {
    outcome: 'ok',
    ms: 0,
    heedsSignal: true,
  };
  // With no timeout, only the passing of time ends a hang.
  if (outcome === 'hangs') return { outcome: 'ok', ms: plan.timeout ? Infinity : 200, heedsSignal };
  return { outcome, ms, heedsSignal };
}

/** How an item ends if nothing stops it. */
function fateOf(plan: Plan, id: number): { attempts: number; error?: string } {
  for (let attempts = 1; ; attempts++) {
    const { outcome, ms } = attemptOf(plan, id, attempts);
    const isLate = ms > (plan.timeout ?? Infinity);
    if (outcome === 'ok' && !isLate) return { attempts };
    const error = isLate ? 'TimeoutError' : `${outcome} ${id}.${attempts}`;
    if (attempts > (plan.retry?.times ?? 0) || error.startsWith('fatal')) return { attempts, error };
  }
}

const nameOf = (error: any): string => error?.name ?? error;

function resultOf(method: string, plan: Plan, id: number): unknown {
  const { matches } = plan.items[id];
  if (method === 'flatMap') return aiter([id, id + 0.5]).tap(() => (matches ? idle(2) : undefined));
  if (method === 'filterMap') return matches ? id : undefined;
  return method.startsWith('map') ? id : method === 'every' ? !matches : matches;
}

function outputsOf(method: string, plan: Plan, id: number): unknown[] {
  const { error } = fateOf(plan, id);
  if (error) return method === 'mapSettled' ? [error] : [];
  if (method === 'flatMap') return [id, id + 0.5];
  if (['map', 'mapSettled', 'tap'].includes(method)) return [id];
  return method !== 'forEach' && plan.items[id].matches ? [id] : [];
}

/** Runs a plan. What must hold at every moment is checked on the way, and listed in `breaches` if it does not. */
async function run(method: string, plan: Plan) {
  const { items, concurrency = 1, buffer = concurrency, exit, limit } = plan;
  const breaches: string[] = [];
  const check = (holds: boolean, breach: string) => void (holds || breaches.push(breach));
  const calls: { id: number; start: number; signal: AbortSignal; isRunning: boolean }[] = [];
  const outputs: unknown[] = [];
  const controller = new AbortController();
  let isStopped = false;
  let isSpent = false;
  let cleanUps = 0;

  /** An attempt that has timed out has given up its place. */
  const holdingPlaces = () =>
    calls.filter(({ isRunning, start }) => isRunning && performance.now() - start < (plan.timeout ?? Infinity));
  const attemptsAt = (id: number) => calls.filter((call) => call.id === id).length;

  const source = counted(async (id) => {
    check(!isStopped && !isSpent, 'a read after the end');
    // The item that is on its way to the consumer is one more.
    const isOneToOne = ['map', 'mapSettled', 'tap'].includes(method);
    check(!isOneToOne || id - outputs.length <= concurrency + buffer, 'read too far ahead');
    if (plan.readMs > 0) await idle(plan.readMs);
    isSpent = id === items.length;
    if (isSpent && plan.sourceFails) throw 'source failed';
    return { done: isSpent, value: id };
  });

  function checkStart(id: number, signal: AbortSignal) {
    check(!isStopped && !signal.aborted, 'a call after the stop');
    check(holdingPlaces().length < concurrency, 'too many calls at once');
    check(attemptsAt(id) < fateOf(plan, id).attempts, 'an attempt too many');
    check(!limit || calls.filter(({ start }) => performance.now() - start < PER_MS).length < limit, 'over the limit');
    if (!plan.isSerial) return;
    const sameKey = (other: number) => items[other].key === items[id].key;
    check(!holdingPlaces().some((call) => sameKey(call.id)), 'two calls for one key');
    check(
      upTo(id)
        .filter(sameKey)
        .every((other) => attemptsAt(other) === fateOf(plan, other).attempts),
      'out of turn',
    );
  }

  function fn(id: number, index: number, signal: AbortSignal) {
    check(index === id, 'a wrong index');
    checkStart(id, signal);
    const attempt = attemptsAt(id) + 1;
    const { outcome, ms, heedsSignal } = attemptOf(plan, id, attempt);
    const call = { id, start: performance.now(), signal, isRunning: ms > 0 };
    calls.push(call);
    function answer() {
      if (outcome !== 'ok') throw `${outcome} ${id}.${attempt}`;
      return resultOf(method, plan, id);
    }
    if (ms === 0) return answer();
    return new Promise<void>((resolve, reject) => {
      const stop = () => (cancel?.(), reject(signal.reason));
      const finish = () => (signal.removeEventListener('abort', stop), resolve());
      const cancel = ms < Infinity ? ownTimer(ms, finish) : undefined;
      if (heedsSignal) signal.addEventListener('abort', stop, { once: true });
    })
      .finally(() => (call.isRunning = false))
      .then(answer);
  }

  const options = {
    concurrency: plan.concurrency,
    ordered: plan.ordered,
    buffer: plan.buffer,
    signal: controller.signal,
    timeout: plan.timeout,
    retry: plan.retry && { ...plan.retry, when: (error) => !nameOf(error).startsWith('fatal') },
    limiter: limit && aiter.limiter(limit, PER_MS),
    serialBy: plan.isSerial ? (id) => items[id].key : undefined,
  };
  const input = aiter(source).finally(() => cleanUps++);
  const result = input[method](fn, options);
  const isAdapter = ADAPTERS.includes(method);

  function interrupt() {
    isStopped = true;
    if (exit.how === 'return' && isAdapter) result.return();
    else controller.abort(ABORTED);
  }
  const cancelExit = ['signal', 'return'].includes(exit.how) ? ownTimer(exit.at, interrupt) : undefined;

  let error: string | undefined;
  let answer: unknown;
  try {
    if (!isAdapter) answer = await result;
    else {
      for await (const value of result) {
        check(!isStopped, 'an item after the stop');
        outputs.push(method !== 'mapSettled' ? value : (value.value ?? nameOf(value.reason)));
        if (exit.how === 'break' && outputs.length === exit.at && (isStopped = true)) break;
        if (plan.consumerMs > 0) await idle(plan.consumerMs);
      }
    }
  } catch (thrown) {
    error = nameOf(thrown);
  }
  cancelExit?.();
  const wasCutShort = isStopped;
  isStopped = true;

  check(
    calls.every(({ isRunning, signal }) => !isRunning || signal.aborted),
    'a running call was not aborted',
  );
  check((exit.how === 'return' && wasCutShort) || holdingPlaces().length === 0, 'a call outlived the chain');
  await idle(plan.readMs + 2);
  check(jest.getTimerCount() === ownTimers.size, 'a timer is left');
  check(
    [controller, ...calls].every(({ signal }) => getEventListeners(signal, 'abort').length === 0),
    'a listener is left',
  );
  // Whatever was abandoned gets the time to do harm.
  await idle(1000);
  check(source.closes === 1 || (source.closes === 0 && isSpent), `${source.closes} closes`);
  check(cleanUps === 1, `${cleanUps} clean-ups`);
  return { breaches, outputs, answer, error, wasCutShort, attempts: upTo(items.length).map(attemptsAt) };
}

const ownTimers = new Set<unknown>();

/** A timer that can be told from the library's. Gives a function that cancels it. */
function ownTimer(ms: number, fire: () => void): () => void {
  const cancel = () => (clearTimeout(timer), void ownTimers.delete(timer));
  const timer = setTimeout(() => (cancel(), fire()), ms);
  ownTimers.add(timer);
  return cancel;
}

async function checkPlan(method: string, plan: Plan) {
  const { breaches, outputs, answer, error, wasCutShort, attempts } = await run(method, plan);
  expect(breaches).toEqual([]);

  const ids = upTo(plan.items.length);
  const errorOf = (id: number) => (method === 'mapSettled' ? undefined : fateOf(plan, id).error);
  const errors = [...ids.map(errorOf), plan.sourceFails ? 'source failed' : undefined];
  const isOrdered = plan.ordered !== false && !['forEach', 'some', 'every'].includes(method);
  const firstError = errors.find(Boolean);
  const given = ids.slice(0, isOrdered && firstError ? errors.indexOf(firstError) : undefined);
  const expected = given.flatMap((id) => outputsOf(method, plan, id));
  const isSearch = ['find', 'some', 'every'].includes(method);
  const hasFound = isSearch && !error && answer !== { some: false, every: true }[method];

  if (isOrdered) expect(outputs).toEqual(expected.slice(0, outputs.length));
  else if (method === 'mapSettled' && plan.sourceFails) {
    // Out of order, an error of the source stops the running items, and each is reported as its attempt ended.
    expect(without(outputs.filter(Number.isInteger), expected)).toEqual([]);
    expect(outputs.length).toBeLessThanOrEqual(ids.length);
  } else expect(without(outputs, expected)).toEqual([]);

  if (error === ABORTED) expect(wasCutShort).toBe(true);
  else if (error) expect(isOrdered ? [firstError] : errors).toContain(error);
  if (wasCutShort) return;

  if (hasFound) {
    expect(expected).not.toEqual([]);
    if (method === 'find') expect(isOrdered ? [expected[0]] : expected).toContain(answer);
  } else if (error) {
    if (isOrdered) expect(outputs).toEqual(expected);
  } else {
    expect([firstError, without(expected, outputs)]).toEqual([undefined, []]);
    expect(attempts).toEqual(ids.map((id) => fateOf(plan, id).attempts));
  }
}

/** Each of `others` takes away one equal value. */
function without(values: unknown[], others: unknown[]): unknown[] {
  const rest = [...values];
  for (const other of others) if (rest.includes(other)) rest.splice(rest.indexOf(other), 1);
  return rest;
}

test.each(METHODS)(
  '%s keeps its order and its bounds, loses and doubles nothing, and leaves nothing behind',
  (method) =>
    forAll(anyPlan, 150, (plan) => {
      jest.clearAllTimers();
      ownTimers.clear();
      return inFakeTime(() => checkPlan(method, plan));
    }),
);
