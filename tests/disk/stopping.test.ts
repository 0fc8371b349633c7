// After each test, `useDisk` checks that no file and no descriptor is left.
import { AsyncLocalStorage } from 'node:async_hooks';
import fs from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { aiter, iter } from 'hiterator';
import { sortOnDisk } from '../../src/disk';
import { DONE, errorOf, pullAll, raise } from '../support/outcomes';
import { CALLBACK_ERROR, expectReleased, Probe, SOURCE_ERROR } from '../support/probe';
import { inOrder, intercept, shuffled, systemError, useDisk } from './support';

const disk = useDisk();
/** With a run for each item, these take a pass of merging before the last. */
const LENGTH = 120;
const input = (options?) => new Probe(shuffled(LENGTH), true, options);
const sorted = (source, options = {}) =>
  aiter(source).pipe(sortOnDisk({ memory: 1, directory: disk.directory, ...options }));
const REASON = new Error('enough');

test('it reads and opens nothing until it is pulled, and can be closed before that', async () => {
  const probe = input();
  const chain = sorted(probe.iterator);
  await nextTurn();
  await chain.return();
  expect([probe.reads, probe.closes, disk.opened]).toEqual([0, 1, []]);
});

test.each([
  ['first', (chain) => chain.first()],
  ['take', async (chain) => (await chain.take(1).toArray())[0]],
  [
    'a loop',
    async (chain) => {
      for await (const item of chain) return item;
    },
  ],
])('an early exit by %s has closed the files when it returns', async (_, first) => {
  expect(await first(sorted(shuffled(LENGTH)))).toBe(0);
  expect([disk.opened.length, disk.countOpen()]).toEqual([2, 0]);
});

test('an error upstream comes out as it is, and no item does', async () => {
  const probe = input({ failsAt: 50 });
  expect(await pullAll(sorted(probe.iterator))).toEqual({ items: [], error: SOURCE_ERROR });
  expect(disk.opened).toHaveLength(1);
  expectReleased(probe);
});

test('an error downstream closes the files', async () => {
  expect(await errorOf(() => sorted(shuffled(LENGTH)).forEach(() => raise(CALLBACK_ERROR)))).toBe(CALLBACK_ERROR);
  expect(disk.opened).toHaveLength(2);
});

/** Options whose callbacks all call `note` with their name. */
function noting(note: (name: string) => unknown, order: 'key' | 'compare') {
  const noted = (name, result) => (note(name), result);
  const codec = { encode: async (n) => noted('encode', n), decode: async (n) => noted('decode', n) };
  return order === 'key'
    ? { codec, key: async (n) => noted('key', n) }
    : { codec, compare: (a, b) => noted('compare', a - b) };
}

describe.each(['key', 'compare'] as const)('with a codec and a %s', (order) => {
  test.each([order, 'encode', 'decode'])('an error in %s fails the chain, early or late', async (failing) => {
    let total = 0;
    await sorted(
      shuffled(LENGTH),
      noting((name) => name === failing && total++, order),
    ).count();
    for (const failsAt of [1, total >> 1, total]) {
      let calls = 0;
      const probe = input();
      const options = noting((name) => name === failing && ++calls === failsAt && raise(CALLBACK_ERROR), order);
      expect(await errorOf(() => sorted(probe.iterator, options).count())).toBe(CALLBACK_ERROR);
      expectReleased(probe);
      disk.expectClean();
    }
  });

  test('each callback runs in the context of the pull that it serves', async () => {
    const storage = new AsyncLocalStorage();
    const [writer, items] = aiter.channel();
    const seen: [string, boolean][] = [];
    let pull = 0;
    const options = noting((name) => seen.push([name, storage.getStore() === pull]), order);
    const chain = storage.run('builder', () => sorted(items, options));
    storage.run('writer', async () => {
      for (const item of shuffled(LENGTH)) await nextTurn(writer.push(item));
      writer.close();
    });
    while (!(await storage.run(++pull, () => chain.next())).done);
    expect(new Set(seen.map(String))).toEqual(new Set([`${order},true`, 'encode,true', 'decode,true']));
  });
});

/** Each calls `stop` when a sort of the source that it gives has come to its phase. */
const PHASES: Record<string, (stop: () => void) => Probe> = {
  'waiting for an idle input'(stop) {
    const probe = input({ stallsAt: 5 });
    void (async () => {
      while (probe.reads <= 5) await nextTurn();
      stop();
    })();
    return probe;
  },
  'writing a run': (stop) => during('write', 1, stop),
  'reading runs to merge them': (stop) => during('read', 2, stop),
  'writing a merged run': (stop) => during('write', 2, stop),
  'reading for the last merge': (stop) => during('read', 2, stop, () => disk.countOpen() === 1),
};

/** Calls `stop` while a transfer is under way, and holds that up, to see that its descriptor stays open for it. */
function during(name: 'read' | 'write', filesOpened: number, stop: () => void, isDue = () => true): Probe {
  let hasStopped = false;
  intercept(name, async (proceed, [descriptor]) => {
    if (hasStopped) throw new Error(`A ${name} began after the stop`);
    if (disk.opened.length === filesOpened && isDue()) {
      hasStopped = true;
      await nextTurn();
      stop();
      await sleep(10);
      fs.fstatSync(descriptor);
    }
    proceed();
  });
  return input();
}

describe.each(Object.keys(PHASES))('while it is %s', (phase) => {
  function start(stop: () => void) {
    let callsAtStop;
    const note = jest.fn();
    const probe = PHASES[phase](() => (stop(), (callsAtStop = note.mock.calls.length)));
    async function expectStopped() {
      await disk.untilClosed();
      await sleep(20);
      expect([disk.opened.length > 0, note.mock.calls.length]).toEqual([true, callsAtStop]);
      expectReleased(probe);
    }
    return { chain: sorted(probe.iterator, noting(note, 'compare')), expectStopped };
  }

  test('abortOn stops it', async () => {
    const controller = new AbortController();
    const { chain, expectStopped } = start(() => controller.abort(REASON));
    expect(await errorOf(() => chain.abortOn(controller.signal).count())).toBe(REASON);
    await expectStopped();
  });

  test('a signal option stops it, and waits for the files to close', async () => {
    const controller = new AbortController();
    const { chain, expectStopped } = start(() => controller.abort(REASON));
    expect(await errorOf(() => chain.forEach(() => {}, { signal: controller.signal }))).toBe(REASON);
    disk.expectClean();
    await expectStopped();
  });

  test('return() stops it', async () => {
    const { chain, expectStopped } = start(() => void chain.return());
    expect(await chain.next()).toEqual(DONE);
    await expectStopped();
  });
});

test('an abort is heard beside an endless input that is always ready', async () => {
  const chain = sorted(iter.range(Infinity), { memory: Infinity }).abortOn(AbortSignal.timeout(20));
  expect(await errorOf(() => chain.count())).toMatchObject({ name: 'TimeoutError' });
});

test('an input that never finishes closing keeps no file open', async () => {
  const controller = new AbortController();
  const { iterator } = during('write', 1, () => controller.abort(REASON));
  iterator.return = () => new Promise(() => {});
  expect(await errorOf(() => sorted(iterator).abortOn(controller.signal).count())).toBe(REASON);
  await disk.untilClosed();
});

describe('the disk', () => {
  test.each([1, 2])('being full at file %d fails the chain with that error, and no item', async (filesOpened) => {
    const full = systemError('ENOSPC');
    intercept('write', (proceed, args) => (disk.opened.length === filesOpened ? args.at(-1)(full) : proceed()));
    const probe = input();
    expect(await pullAll(sorted(probe.iterator))).toEqual({ items: [], error: full });
    expectReleased(probe);
  });

  test('may do a part of each transfer', async () => {
    const LENGTH_ARGUMENT = 3;
    for (const name of ['read', 'write'] as const) {
      intercept(name, (proceed, args) => ((args[LENGTH_ARGUMENT] = Math.min(args[LENGTH_ARGUMENT], 5)), proceed()));
    }
    expect(await sorted(shuffled(LENGTH)).toArray()).toEqual(inOrder(LENGTH));
  });

  test.each([
    ['a read fails', () => intercept('read', (_, args) => args.at(-1)(systemError('EIO'))), 'EIO'],
    ['the file is cut short', () => fs.ftruncateSync(disk.opened[0].descriptor, 100), 'cut short'],
  ])('a part never passes for the whole when %s', async (_, spoil, message) => {
    const chain = sorted(shuffled(20_000), { memory: 50_000 });
    expect(await chain.next()).toEqual({ value: 0, done: false });
    spoil();
    await expect(chain.count()).rejects.toThrow(message);
  });

  test("a bad directory fails the chain with the system's error", async () => {
    const probe = input();
    const directory = join(disk.directory, 'absent');
    const error = await errorOf(() => sorted(probe.iterator, { directory }).count());
    expect(error).toMatchObject({ code: 'ENOENT', message: expect.stringContaining(directory) });
    expectReleased(probe);
  });

  test('shows no file while the sort runs, and only its user could open one', async () => {
    await sorted(shuffled(9)).forEach(() => expect(fs.readdirSync(disk.directory)).toEqual([]));
    // Windows has no such modes.
    if (process.platform !== 'win32') expect(disk.opened.map(({ stats }) => stats.mode & 0o777)).toEqual([0o600]);
  });

  test('where an open file cannot be unlinked, it is removed afterwards', async () => {
    jest.spyOn(fs, 'unlinkSync').mockImplementation(() => raise(systemError('EBUSY')));
    const chain = sorted(shuffled(9)).map(() => fs.readdirSync(disk.directory).length);
    expect(await chain.first()).toBe(1);
  });
});
