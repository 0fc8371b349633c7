// Time is heard. Each read costs one millisecond on a fake clock, and the real event loop counts its own turns.
import { CATALOGUE, type Entry } from '../support/catalogue';
import { promiseJobs, useFakeTime } from '../support/fakeTime';
import { ASYNC, ASYNC_READY, type Flavour } from '../support/flavours';
import { Spies } from '../support/trial';

useFakeTime();

const READS = 80;
/** The promise is about 10 ms. After a run of quick reads, a chain may make 16 more before it looks at the clock. */
const LONGEST_STRETCH = 26;

const withTimeout = (chain: any) => chain.timeout(Infinity);
const withSignal = (chain: any) => chain.abortOn(new AbortController().signal);

/**
 * Gives the most reads that `consume` makes without a turn of the event loop, from a source that is always ready.
 * Only those count for which `counts` holds.
 */
async function longestStretch(
  flavour: Flavour,
  consume: (chain: any) => Promise<unknown>,
  counts = () => true,
): Promise<number> {
  let [reads, stretch, longest, isSettled] = [0, 0, 0, false];
  const clock = performance.now.bind(performance);
  const spy = jest.spyOn(performance, 'now').mockImplementation(() => clock() + reads);
  const next = flavour.callback(() => {
    if (counts()) stretch++;
    return { done: ++reads > READS, value: reads };
  });
  const outcome = consume(flavour.from({ next })).finally(() => (isSettled = true));
  do {
    const readsAtTurn = reads;
    await promiseJobs();
    if (reads === readsAtTurn) jest.advanceTimersToNextTimer();
    longest = Math.max(longest, stretch);
    stretch = 0;
  } while (!isSettled);
  spy.mockRestore();
  jest.advanceTimersByTime(reads);
  await outcome;
  expect(reads).toBeGreaterThan(READS);
  return longest;
}

const dropAll = (chain: any) => chain.filter(() => false);
/** Reads past the items that the entry drops, and then gives it the ones that it expects. */
const thenItems = (chain: any, entry: Entry) => dropAll(chain).chain(entry.items);
const drain = (result: any, entry: Entry) => (entry.isConsumer ? result : result.take(99).count());
const reading = CATALOGUE.filter(({ only, reads }) => only !== 'sync' && reads[0] !== 0);
const timed = reading.filter(({ isTimed }) => isTimed);

describe.each([ASYNC_READY, ASYNC])('$name', (flavour) => {
  const apply = (chain: any, entry: Entry) => new Spies(flavour).apply(chain, entry);

  test.each(timed)('$name lets the event loop run, wherever a filter drops everything', async (entry) => {
    const before = (chain) => drain(apply(thenItems(chain, entry), entry), entry);
    const after = (chain) => dropAll(apply(chain, entry)).count();
    for (const consume of entry.isConsumer ? [before] : [before, after]) {
      expect(await longestStretch(flavour, consume)).toBeLessThanOrEqual(LONGEST_STRETCH);
    }
  });

  test.each(reading)('$name after a timed operator lets it run', async (entry) => {
    const consume = (chain) => drain(apply(thenItems(withSignal(chain), entry), entry), entry);
    expect(await longestStretch(flavour, consume)).toBeLessThanOrEqual(LONGEST_STRETCH);
  });

  const adapters = reading.filter(({ isConsumer, givesStream }) => !isConsumer && !givesStream);
  test.each(adapters)('$name before a timed operator lets it run', async (entry) => {
    const consume = (chain) => drain(withTimeout(apply(thenItems(chain, entry), entry)), entry);
    expect(await longestStretch(flavour, consume)).toBeLessThanOrEqual(LONGEST_STRETCH);
  });

  test.each(reading.filter(({ isTimed }) => !isTimed))('$name alone never pauses', async (entry) => {
    const consume = (chain) => drain(apply(thenItems(chain, entry), entry), entry);
    expect(await longestStretch(flavour, consume)).toBeGreaterThan(READS);
  });

  // This one trusts no trait: an operator that sets a timer shows by that that it depends on the event loop.
  test.each(reading.filter(({ only }) => only === 'async'))('$name starves no timer of its own', async (entry) => {
    const afterOneItem = (chain) => flavour.from(entry.items.slice(0, 1)).chain(thenItems(chain, entry));
    const consume = (chain) => drain(apply(afterOneItem(chain), entry), entry);
    expect(await longestStretch(flavour, consume, () => jest.getTimerCount() > 0)).toBeLessThanOrEqual(LONGEST_STRETCH);
  });

  test('a custom operator before a timed one lets it run', async () => {
    async function* dropInALoop(items) {
      for await (const item of items) if (item < 0) yield item;
    }
    const consume = (chain) => withTimeout(chain.pipe(dropInALoop)).count();
    expect(await longestStretch(flavour, consume)).toBeLessThanOrEqual(LONGEST_STRETCH);
  });

  test('a loop over a timed chain lets it run', async () => {
    const consume = async (chain) => {
      for await (const item of withSignal(chain)) expect(item).toBeGreaterThan(0);
    };
    expect(await longestStretch(flavour, consume)).toBeLessThanOrEqual(LONGEST_STRETCH);
  });
});
