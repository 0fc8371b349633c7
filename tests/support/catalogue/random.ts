// Random arguments. Each works on any items, so that any call can follow any other.
import fc from 'fast-check';
import * as kinds from '../parameters';
import { plain, type Argument } from '../parameters';
import { weigh } from '../weigh';
import type { Call } from './entry';

/** Lets a counterexample show a value by a short name. */
export function named<F>(name: string, fn: F): F {
  return Object.assign(fn as object, { [fc.toStringMethod]: () => name }) as F;
}

export const small = fc.nat(4);
export const modulus = fc.integer({ min: 1, max: 4 });
export const fewItems = fc.array(fc.nat(6), { maxLength: 4 });

export const just = (argument: Argument) => fc.constant(argument);
export const constant = (value: unknown) => just(plain(value));
export const oneOf = (...values: unknown[]) => fc.constantFrom(...values).map((value) => plain(value));
export const optional = (argument: fc.Arbitrary<Argument>) => fc.oneof(constant(undefined), argument);

export const limit = oneOf(0, 1, 2, 3, 5, 8, Infinity);
export const size = modulus.map((n) => plain(n));
export const other = fewItems.map(kinds.source);
export const mapper = small.map((n) =>
  kinds.indexed(named(`mix ${n}`, (value, index) => (weigh(value) + n * index) % 7)),
);
export const predicate = fc
  .tuple(modulus, small)
  .map(([n, m]) => kinds.indexed(named(`test ${n} ${m}`, (value, index) => (weigh(value) + m * index) % (n + 1))));
export const key = modulus.map((n) => kinds.key(named(`modulo ${n}`, (value) => weigh(value) % n)));
export const isSame = optional(
  modulus.map((n) => kinds.isSame(named(`match ${n}`, (a, b) => weigh(a) % (n + 1) === weigh(b)))),
);
export const reducer = just(
  kinds.reducer(named('fold', (total, value, index) => (weigh(total) * 2 + weigh(value) + index) % 11)),
);

// Calls that go before or after a method that cannot take just any items.

export const mapTo = (name: string, fn: (value: unknown, index: number) => unknown): Call => ({
  method: 'map',
  args: [kinds.indexed(named(name, fn))],
});
export const TO_NUMBERS = mapTo('weigh', (value) => weigh(value));
export const take = (n: number): Call => ({ method: 'take', args: [plain(n)] });
