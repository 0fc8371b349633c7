// Every method, described once. An operator has one entry, in the file of its topic, and entry.ts says what goes in it.
// The tests in tests/laws run each law over all of them.
import { ARRANGING } from './arranging';
import { COLLECTING } from './collecting';
import { COMBINING } from './combining';
import { CONCURRENCY } from './concurrency';
import { CONTROL } from './control';
import { ITEMS, nameOf, type Entry, type Operator, type Operators } from './entry';
import { OUTSIDE, OUTSIDE_SOURCES } from './outside';
import { SEARCHING } from './searching';
import { SELECTING } from './selecting';
import { SOURCES } from './sources';
import { TRANSFORMING } from './transforming';

export { ENDLESS, TICK, type Arrival, type Call, type Entry, type Operator } from './entry';
export { SOURCES };

export const OPERATORS: Operators = {
  ...TRANSFORMING,
  ...SELECTING,
  ...ARRANGING,
  ...COMBINING,
  ...CONTROL,
  ...CONCURRENCY,
  ...COLLECTING,
  ...SEARCHING,
  ...OUTSIDE,
};

/** The functions on `iter` and `aiter`, and `share`. */
export const ALL_SOURCES = [...SOURCES, ...OUTSIDE_SOURCES];

export const MODELS = Object.fromEntries(Object.entries(OPERATORS).map(([method, { model }]) => [method, model]));

export const CATALOGUE: Entry[] = Object.entries(OPERATORS).flatMap(([method, operator]) =>
  operator.samples.map((sample) => ({
    items: ITEMS,
    ...operator,
    ...sample,
    method,
    name: nameOf(method, sample.variant),
  })),
);
export const ADAPTERS = CATALOGUE.filter(({ isConsumer }) => !isConsumer);
export const CONSUMERS = CATALOGUE.filter(({ isConsumer }) => isConsumer);

/** The names of the methods that have one of these entries, and whose operator passes `test`. */
export function methodsOf(entries: Entry[], test: (operator: Operator) => unknown = () => true): string[] {
  return [...new Set(entries.map(({ method }) => method))].filter((method) => test(OPERATORS[method]));
}
