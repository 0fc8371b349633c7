import fc from 'fast-check';
import type { Fault, Scenario } from './trace';

export const ASYNC_METHODS = 'map filter take drop flatMap reduce toArray forEach some every find'.split(' ');
export const STATIC_METHODS = ['from', 'concat', 'zip', 'zipKeyed'];
export const PROTOTYPE_METHODS = [...ASYNC_METHODS, 'chunks', 'windows', 'includes', 'join'];
export const SYNC_METHODS = [...STATIC_METHODS, ...PROTOTYPE_METHODS];

const FAULTS: Fault[] = [
  'no return',
  'null return',
  'get next throws',
  'next is no function',
  'next throws',
  'next gives a primitive',
  'done throws',
  'value throws',
  'get return throws',
  'return throws',
  'return gives a primitive',
  'next re-enters',
  'return re-enters',
];

const mostly = <T>(usual: fc.Arbitrary<T>, rare: fc.Arbitrary<T>) => fc.oneof({ arbitrary: usual, weight: 3 }, rare);
const oneOf = <T>(...values: T[]) => fc.constantFrom(...values);

const source = fc.record({
  length: fc.nat(4),
  fault: fc.oneof(oneOf<Fault>('none'), oneOf(...FAULTS)),
  at: fc.nat(3),
  isIterable: mostly(oneOf(true), oneOf(false)),
});

const count = mostly(
  oneOf('0', '1', '2', '3'),
  oneOf('-1', '-0.5', '1.5', 'NaN', 'Infinity', 'undefined', 'null', 'text', 'coerced', 'uncoercible'),
);

const ARGUMENTS: Record<string, fc.Arbitrary<string[]>> = {
  take: fc.tuple(count),
  drop: fc.tuple(count),
  chunks: fc.tuple(count),
  windows: fc.tuple(count, oneOf('undefined', 'only-full', 'allow-partial', 'null')),
  includes: fc.tuple(oneOf('item', 'undefined'), count),
  join: fc.tuple(oneOf('undefined', 'null', 'text', 'coerced', 'uncoercible')),
};

const callback = fc.record({ throwsAt: fc.nat(8), truthyAt: fc.subarray([0, 1, 2, 3]) });

/** The same scenarios on every run. */
export function scenariosFor(method: string, numRuns = 400): Scenario[] {
  const scenario = fc.record({
    method: fc.constant(method),
    sources: fc.array(source, { minLength: 1, maxLength: 4 }),
    padding: source,
    callback: method in ARGUMENTS ? fc.constant(null) : mostly<Scenario['callback']>(callback, fc.constant(null)),
    args: ARGUMENTS[method] ?? fc.subarray(['undefined']),
    mode: mostly<string | null>(oneOf('shortest', 'longest', 'strict'), oneOf(null, 'other')),
    calls: fc.array(mostly(oneOf<'next' | 'return'>('next'), oneOf('return')), { minLength: 2, maxLength: 8 }),
  });
  return fc.sample(scenario, { seed: 262, numRuns });
}
