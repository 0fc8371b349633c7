import { inspect } from 'node:util';
import { CATALOGUE, type Entry } from '../support/catalogue';
import { idle, useFakeTime } from '../support/fakeTime';
import { BOTH, SYNC } from '../support/flavours';
import { plain } from '../support/parameters';
import { expectReleased } from '../support/probe';
import { law, takes } from '../support/trial';

useFakeTime();

function isOptional({ method, args }: Entry, position: number): boolean {
  const leavesItOut = (other: Entry) => other.method === method && other.args.length <= position;
  return args[position].isOptional || CATALOGUE.some(leavesItOut);
}

/** The entry's call with one argument spoiled, in each way that must be refused. */
function* badCalls(entry: Entry) {
  for (const [position, { refusals }] of entry.args.entries()) {
    for (const [value, errorType] of refusals) {
      if (value === undefined && isOptional(entry, position)) continue;
      const args = entry.args.map((argument, at) => (at === position ? plain(value) : argument));
      yield { call: { ...entry, args }, errorType, label: `argument ${position} is ${inspect(value)}` };
    }
  }
}

/** An async consumer must reject, and all else must throw at once. */
async function refusalOf(call: () => any, mustReject: boolean): Promise<unknown> {
  if (mustReject) return call().then(() => 'accepted', String);
  try {
    call();
    return 'accepted';
  } catch (error) {
    return String(error);
  }
}

law(
  'a bad argument is refused at the call, by name, and closes every source unread',
  CATALOGUE.filter(({ args }) => args.some(({ refusals }) => refusals.length > 0)),
  async (trial, entry, flavour) => {
    for (const { call, errorType, label } of badCalls(entry)) {
      const run = trial({ source: { failsToClose: true } });
      const refusal = await refusalOf(() => run.apply(run.input, call), flavour.isAsync && entry.isConsumer);
      expect(`${label}: ${refusal}`).toMatch(new RegExp(`: ${errorType.name}: ${entry.method}: expected .+, got .+$`));
      await idle();
      expectReleased(...run.probes);
      expect(run.probes.filter(({ reads }) => reads > 0)).toStrictEqual([]);
    }
  },
  BOTH,
);

law(
  'an async source given to a sync chain points to aiter',
  CATALOGUE.filter(takes('source', 'sources')),
  async (trial, entry) => {
    const run = trial({ present: () => (async function* () {})() });
    expect(() => run.start()).toThrow(new RegExp(`^${entry.method}: .*aiter`));
  },
  [SYNC],
);
