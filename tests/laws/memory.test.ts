import { aiter, iter } from '../../src';
import { ADAPTERS, CONSUMERS, TICK, type Entry } from '../support/catalogue';
import { idle, inFakeTime, promiseJobs, useFakeTime } from '../support/fakeTime';
import { ASYNC, BOTH, type Flavour } from '../support/flavours';
import { afterCollecting, collectNow, Perishables } from '../support/garbage';
import { Spies } from '../support/trial';

useFakeTime();

const LENGTH = 60;
/** No streaming entry of the catalogue has a use for more items than this at once. */
const MOST_HELD = 9;

/** Spies keep the arguments that they see, so they are made to forget them. */
function start(entry: Entry, flavour: Flavour, items: Perishables) {
  const spies = new Spies(flavour, { onCallback: () => (spies.calls.length = spies.others.length = 0) });
  return spies.apply(flavour.from(items), entry);
}

async function skip(chain: any, count: number): Promise<void> {
  for (let n = 0; n < count; n++) await chain.next();
}

const takingObjects = (entries: Entry[], { isAsync }: Flavour) =>
  entries.filter(({ isPicky, only }) => !isPicky && only !== (isAsync ? 'sync' : 'async'));

/** Collecting is slow, so all the entries are brought to the point of interest first and checked together. */
async function expectAtMostHeld(
  most: number,
  entries: Entry[],
  drive: (entry: Entry, items: Perishables) => Promise<unknown>,
) {
  const runs: { name: string; items: Perishables; keptAlive: unknown }[] = [];
  for (const entry of entries) {
    const items = new Perishables(LENGTH);
    await inFakeTime(async () => runs.push({ name: entry.name, items, keptAlive: await drive(entry, items) }));
  }
  await afterCollecting(() => {
    const counts = runs.map(({ name, items }) => `${name} holds ${items.survivors.length}`);
    expect(counts.filter((_, n) => runs[n].items.survivors.length > most)).toStrictEqual([]);
  });
}

test('the check can see an item that is held', async () => {
  const check = expectAtMostHeld(19, [ADAPTERS[0]], async (_, items) => iter(items).toArray(20));
  await expect(check).rejects.toThrow('holds 20');
});

/** Reads until the source falls silent, and leaves the chain open. */
async function readAllThereIs(entry: Entry, items: Perishables) {
  const started = start(entry, ASYNC, items);
  const reading = entry.isConsumer ? started : skip(started, 3 * LENGTH);
  await idle(90.5 * TICK);
  // An open chain may be between two ticks of a timer, which would count as left behind.
  jest.clearAllTimers();
  return { started, reading };
}

const streaming = (entries: Entry[]) => takingObjects(entries, ASYNC).filter(({ remembers }) => !remembers);

test('a streaming adapter lets go of the items that it has passed', async () => {
  await expectAtMostHeld(MOST_HELD, streaming(ADAPTERS), readAllThereIs);
});

test('a streaming consumer lets go of the items that it has seen', async () => {
  await expectAtMostHeld(MOST_HELD, streaming(CONSUMERS), readAllThereIs);
});

test('a closed adapter holds no items, though it is itself still held', async () => {
  const entries = takingObjects(ADAPTERS, ASYNC).filter(({ remembers, leavesOpen }) => !(remembers && leavesOpen));
  await expectAtMostHeld(0, entries, async (entry, items) => {
    const { started, reading } = await readAllThereIs(entry, items);
    await Promise.all([started.return(), reading]);
    return started;
  });
});

test('a sync consumer lets go of items while it runs', async () => {
  const items = new Perishables(LENGTH);
  await promiseJobs();
  const survivors = iter(items)
    .filter(Boolean)
    .flatMap((value) => [value])
    .chunks(2)
    .drop(20)
    .map(() => (collectNow(), items.survivors))
    .first();
  expect(survivors).toContain(41);
  expect(survivors!.filter((n) => n < 38)).toStrictEqual([]);
});

describe.each(BOTH)('$name', ({ from }) => {
  test('tee holds just the gap between its open copies', async () => {
    const items = new Perishables(LENGTH);
    const [fast, slow, closed] = from(items).tee(3);
    await closed.return();
    await skip(fast, 30);
    await skip(slow, 27);
    await afterCollecting(() => expect(items.survivors).toStrictEqual([27, 28, 29]));
    expect([(await slow.next()).value, await closed.isEmpty()]).toStrictEqual([{ n: 27 }, true]);
  });

  test.each([
    ['reverse', (chain) => chain.reverse()],
    ['sort', (chain) => chain.sort((a, b) => b.n - a.n)],
    ['sortBy', (chain) => chain.sortBy((value) => -value.n)],
    ['takeLast', (chain) => chain.takeLast(20)],
  ])('%s lets go of each item as it gives it', async (_, hold) => {
    const items = new Perishables(20);
    const chain = hold(from(items).take(20));
    await skip(chain, 17);
    await afterCollecting(() => expect(items.survivors).toHaveLength(3));
    expect(await chain.count()).toBe(3);
  });

  test('a finished chain lets go of its source', async () => {
    const ref = new WeakRef([1, 2, 3]);
    const chain = from(ref.deref()).map(String);
    await chain.count();
    await afterCollecting(() => expect(ref.deref()).toBeUndefined());
    expect(await chain.count()).toBe(0);
  });
});

test('a channel lets go of the items that were read', async () => {
  const items = new Perishables(LENGTH);
  const [writer, channel] = aiter.channel();
  for (let n = 0; n < 10; n++) void writer.push(items.next().value);
  await skip(channel, 8);
  await afterCollecting(() => expect(items.survivors).toStrictEqual([8, 9]));
  expect(writer.isOpen).toBe(true);
});
