import { aiter, type ProgressReport } from '../../src';
import { advance, settle, timeline, useFakeTime, watch } from '../support/fakeTime';
import { raise } from '../support/outcomes';
import { at, endless, failingAfter, idleAfter, sleep } from './support/sources';

useFakeTime();

const boom = new Error('boom');
let reports: ProgressReport[];
const note = (report: ProgressReport) => void reports.push(report);
const listOf = (name: keyof ProgressReport) => reports.map((report) => report[name]);

beforeEach(() => void (reports = []));

test('says how many items have passed, and where the time went', async () => {
  // Items are waited for until 30 and from 80 to 150. After each, the reader takes 50.
  const events = await timeline(aiter(at([30, 150])).progress(note, 60), () => sleep(50));
  expect(events.join(' ')).toBe('30,30 150,150');
  const report = (count, upstreamMs, downstreamMs, waitingFor, isFinal = false) => {
    const elapsedMs = upstreamMs + downstreamMs;
    return { count, elapsedMs, perSecond: (1000 * count) / elapsedMs, upstreamMs, downstreamMs, waitingFor, isFinal };
  };
  expect(reports).toStrictEqual([
    report(1, 30, 30, 'downstream'),
    report(1, 70, 50, 'upstream'),
    report(2, 100, 80, 'downstream'),
    report(2, 100, 100, 'upstream', true),
  ]);
});

test.each([
  ['upstream', idleAfter()],
  ['downstream', endless()],
])('reports every second from the first pull, while it is stuck %s', async (side, source) => {
  const chain = aiter(source).progress(note);
  await advance(5500);
  void chain.next();
  await advance(3000);
  expect(listOf('elapsedMs')).toStrictEqual([1000, 2000, 3000]);
  expect(listOf('waitingFor')).toStrictEqual([side, side, side]);
  expect(source.reads).toBe(1);
});

test.each<[string, any, (chain: any) => Promise<unknown>, number]>([
  ['ends', [1, 2], (chain) => chain.count(), 2],
  ['is empty', [], (chain) => chain.count(), 0],
  ['fails upstream', failingAfter([1], boom), (chain) => chain.count(), 1],
  ['fails downstream', endless(), (chain) => chain.forEach(() => raise(boom)), 1],
  ['is left early', endless(), (chain) => chain.take(3).count(), 3],
  ['times out', idleAfter(1), (chain) => chain.timeout(10).count(), 1],
  ['is closed during a pull', idleAfter(), (chain) => Promise.all([chain.next(), chain.return()]), 0],
  ['is closed unread', endless(), (chain) => chain.return(), 0],
])('reports once more when the chain %s', async (_, source, read, count) => {
  const chain = aiter(source).progress(note);
  await settle(read(chain));
  await chain.return();
  expect(reports).toMatchObject([{ count, isFinal: true }]);
  expect(Number.isFinite(reports[0].perSecond)).toBe(true);
  expect(jest.getTimerCount()).toBe(0);
});

test('its timer keeps no process alive', async () => {
  const setTimer = jest.spyOn(globalThis, 'setTimeout');
  await aiter(endless()).progress(note).next();
  await advance(1000);
  expect(setTimer.mock.results.map(({ value }) => value.hasRef())).toStrictEqual([false, false]);
  setTimer.mockRestore();
});

describe.each([
  ['throws', () => raise(boom)],
  ['rejects', () => Promise.reject(boom)],
])('a report that %s', (_, fail) => {
  test('fails a stuck chain at once, closes it, and is still told of the end', async () => {
    const source = idleAfter(1);
    const chain = aiter(source).progress((report) => (note(report), fail()), 10);
    expect(await settle(chain.count())).toStrictEqual({ status: 'rejected', reason: boom, time: 10 });
    expect([source.closes, listOf('isFinal')]).toStrictEqual([1, [false, true]]);
  });

  test('between pulls fails the next', async () => {
    const chain = aiter([1, 2]).progress(({ isFinal }) => isFinal || fail(), 10);
    expect(await timeline(chain, () => sleep(25))).toStrictEqual([
      [0, 1],
      [25, boom],
    ]);
  });

  test('at the end fails the chain, unless that has an error already', async () => {
    await expect(aiter([1]).progress(fail).count()).rejects.toBe(boom);
    await expect(aiter([1]).progress(fail).first()).rejects.toBe(boom);
    await expect(aiter(failingAfter([], 'first')).progress(fail).count()).rejects.toBe('first');
  });
});

describe('a report that takes time', () => {
  const slow = (ms: number) => (report: ProgressReport) => sleep(report.isFinal ? 1 : ms).then(() => note(report));

  test('holds up no item, and is overtaken by no later report', async () => {
    const chain = aiter(at([15, 45])).progress(slow(25), 10);
    expect((await timeline(chain)).join(' ')).toBe('15,15 45,45');
    expect(listOf('elapsedMs')).toStrictEqual([10, 40, 65]);
  });

  test('fails the chain even if the source has ended meanwhile', async () => {
    const chain = aiter(at([15])).progress(({ isFinal }) => isFinal || sleep(20).then(() => raise(boom)), 10);
    expect(await settle(chain.count())).toStrictEqual({ status: 'rejected', reason: boom, time: 30 });
  });

  test("does not cost the generator's return value", async () => {
    async function* answer() {
      yield* at([], 15);
      return 'answer';
    }
    const { value } = await settle(aiter(answer()).progress(slow(20), 10).next());
    expect(value).toStrictEqual({ done: true, value: 'answer' });
  });

  test('is awaited on an early exit only behind awaitClose, as any callback without options is', async () => {
    const open = () => aiter(at([15])).progress(slow(20), 10);
    const outcomes = [watch(open().first()), watch(open().awaitClose().first())];
    await advance(100);
    expect(outcomes.map(({ time }) => time)).toStrictEqual([16, 30]);
  });

  test('may wait for its own chain to close', async () => {
    const source = endless(() => sleep(5));
    const chain = aiter(source).progress(({ isFinal }) => isFinal || chain.return(), 10);
    expect(await timeline(chain, () => sleep(50))).toStrictEqual([[0, 0]]);
    expect(source.closes).toBe(1);
  });
});
