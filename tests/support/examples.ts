import { BOTH, type Flavour } from './flavours';
import { errorOf } from './outcomes';

/** `run` is given `iter` and then `aiter`. If it gives a chain, `expected` is that chain's items. */
export type Example = [title: string, run: (from: Flavour['from']) => any, expected: unknown];

class Failure {
  constructor(readonly pattern: RegExp) {}
}

/** For an example that must fail with an error whose name and message match. */
export const fails = (pattern: RegExp) => new Failure(pattern);

export function examples(method: string, ...list: Example[]): void {
  describe.each(BOTH)(`${method}, $name`, ({ from }) => {
    test.each(list)('%s', async (_title, run, expected) => {
      async function outcome() {
        const result = await run(from);
        return typeof result?.toArray === 'function' ? result.toArray() : result;
      }
      if (expected instanceof Failure) expect(String(await errorOf(outcome))).toMatch(expected.pattern);
      else expect(await outcome()).toStrictEqual(expected);
    });
  });
}
