import { join } from 'node:path';
import { createContext, runInContext } from 'node:vm';
import { buildSync } from 'esbuild';
import fc from 'fast-check';
import { ADAPTERS, CATALOGUE, CONSUMERS, methodsOf, type Call, type Operator } from '../support/catalogue';
import { ASYNC, SYNC, type Flavour } from '../support/flavours';
import { pullAll, raise } from '../support/outcomes';
import { CALLBACK_ERROR } from '../support/probe';
import { forAll } from '../support/property';
import { randomCall, randomChain, randomItems } from '../support/randomCalls';
import { Spies, takesCallback } from '../support/trial';

/** core-js patches globals, so it gets a realm of its own. */
function loadCoreJs(): any {
  const contents = `require('core-js/actual/iterator'); require('core-js/actual/async-iterator');`;
  const bundle = buildSync({ stdin: { contents, resolveDir: join(__dirname, '../..') }, bundle: true, write: false });
  return runInContext(`${bundle.outputFiles[0].text}; ({ Iterator, AsyncIterator })`, createContext());
}

const coreJs = loadCoreJs();

const SIDES = [
  { flavour: SYNC, theirs: coreJs.Iterator, isStandard: ({ tc39 }: Operator) => tc39 },
  { flavour: ASYNC, theirs: coreJs.AsyncIterator, isStandard: ({ tc39 }: Operator) => tc39 === 'both' },
];

interface Scenario {
  items: number[];
  calls: Call[];
  /** A consumer to end with, or how many items to pull before `return()`. */
  ending: Call[] | number;
  failsAt: number;
  callbackFailsAt: number;
  failsToClose: boolean;
}

async function trace(from: (source: unknown) => any, flavour: Flavour, scenario: Scenario) {
  const { items, calls, ending, failsAt, callbackFailsAt, failsToClose } = scenario;
  const source = flavour.probe(items, { failsAt, failsToClose });
  const spies = new Spies(flavour, {
    onCallback: () => spies.calls.length === callbackFailsAt && raise(CALLBACK_ERROR),
  });
  const chain = calls.reduce((input, call) => spies.apply(input, call), from(source.iterator));
  const answers = () => ({ next: async () => ({ value: await spies.apply(chain, ending[0]) }) });
  const outcomes =
    typeof ending === 'number'
      ? [await pullAll(chain, ending), await pullAll({ next: () => chain.return() })]
      : [await pullAll(answers(), 1)];
  const uses = [source, ...spies.others].map(({ reads, closes }) => ({ reads, closes }));
  return { outcomes, calls: spies.calls, uses };
}

describe.each(SIDES)('the TC39 methods, $flavour.name', ({ flavour, theirs, isStandard }) => {
  test('give the values, callback arguments, reads and closes that core-js gives', () => {
    const scenarios = fc.record({
      items: randomItems,
      calls: randomChain(methodsOf(ADAPTERS, isStandard), 4),
      ending: fc.oneof(randomCall(methodsOf(CONSUMERS, isStandard)), fc.nat(14)),
      failsAt: fc.nat(25),
      callbackFailsAt: fc.nat(40),
      failsToClose: fc.boolean(),
    });
    return forAll(scenarios, 800, async (scenario) => {
      const expected = await trace((source) => theirs.from(source), flavour, scenario);
      expect(await trace(flavour.from, flavour, scenario)).toStrictEqual(expected);
    });
  });
});

const ODD_NUMBERS = [
  undefined,
  null,
  NaN,
  -1,
  -0.5,
  -0,
  0,
  1.5,
  '2',
  '',
  'x',
  true,
  [1],
  {},
  1n,
  Symbol(),
  2 ** 32,
  2 ** 53,
  Infinity,
  -Infinity,
];

test.each(
  methodsOf(
    CATALOGUE.filter((entry) => !takesCallback(entry)),
    ({ tc39 }) => tc39,
  ),
)('%s takes and refuses the arguments that core-js does', (method) => {
  function outcome(from: (source: unknown) => any, argument: unknown) {
    const source = SYNC.probe([1, 2, 3]);
    try {
      const result = from(source.iterator)[method](...(method === 'includes' ? [2, argument] : [argument]));
      return { argument, result: result.toArray?.() ?? result, closes: source.closes };
    } catch (error: any) {
      return { argument, error: error.name, closes: source.closes };
    }
  }
  expect(ODD_NUMBERS.map((argument) => outcome(SYNC.from, argument))).toStrictEqual(
    ODD_NUMBERS.map((argument) => outcome((source) => coreJs.Iterator.from(source), argument)),
  );
});
