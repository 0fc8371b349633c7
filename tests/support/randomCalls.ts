// Random calls and chains, made from the catalogue.
import fc from 'fast-check';
import { OPERATORS, type Call } from './catalogue';
import { named } from './catalogue/random';
import { valueOf } from './parameters';

export const randomItems = fc.array(fc.nat(6), { maxLength: 12 });

function asCode(call: Call): Call {
  return named(`${call.method}(${call.args.map((argument) => fc.stringify(valueOf(argument)))})`, { ...call });
}

/** A random call of one of the methods, with the calls that it needs around it. */
export function randomCall(methods: string[]): fc.Arbitrary<Call[]> {
  return fc.oneof(
    ...methods.map((method) => {
      const { random, before = [], after = [] } = OPERATORS[method];
      return fc.tuple(...random).map((args) => [...before, { method, args }, ...after].map(asCode));
    }),
  );
}

export function randomChain(methods: string[], maxLength = 6): fc.Arbitrary<Call[]> {
  return fc.array(randomCall(methods), { minLength: 1, maxLength }).map((calls) => calls.flat());
}
