import { BOTH } from '../support/flavours';
import { DONE, errorOf, pull, raise } from '../support/outcomes';
import { CALLBACK_ERROR } from '../support/probe';
import { SOURCES } from '../support/sources';

for (const flavour of BOTH) {
  const { from } = flavour;
  const entries = SOURCES.filter(({ only }) => only !== (flavour.isAsync ? 'sync' : 'async'));

  describe.each(entries)(`$name, ${flavour.name}`, ({ method, make, gives, isEndless, staysOpen, calls, refusals }) => {
    const start = () => make(from, flavour.callback);

    test('gives the same to next() as to a consumer', async () => {
      expect(await pull(start(), gives.length)).toEqual(gives);
      expect(await start().toArray(gives.length)).toEqual(gives);
    });

    test('shares its position with the chains on it', async () => {
      const source = start();
      const branch = source.map((value) => value);
      expect([...(await pull(branch, 1)), ...(await pull(source, 1)), ...(await pull(branch, 1))]).toEqual(
        gives.slice(0, 3),
      );
    });

    test(staysOpen ? 'can be read on after an early exit' : 'stays done after an early exit', async () => {
      const source = start();
      await source.first();
      expect(await source.toArray()).toEqual(staysOpen ? gives.slice(1) : []);
    });

    test('refuses bad arguments at once, by name', () => {
      for (const [args, errorType] of refusals) {
        const call = () => from[method](...(args as unknown[]));
        expect(call).toThrow(errorType);
        expect(call).toThrow(new RegExp(`^${method}: expected .+, got .+`));
      }
    });

    if (!isEndless) {
      test('stays done after its last item', async () => {
        const source = start();
        await pull(source, gives.length);
        expect([await source.next(), await source.next(), await source.toArray()]).toEqual([DONE, DONE, []]);
      });
    }

    if (calls) {
      test('calls back only when an item needs it, with a running index', async () => {
        let spy!: jest.Mock;
        const source = make(from, (fn) => flavour.callback((spy = jest.fn(fn))));
        expect(spy).not.toHaveBeenCalled();
        for (const count of calls) {
          await source.next();
          expect(spy).toHaveBeenCalledTimes(count);
        }
        expect(spy.mock.calls.map((args) => args.slice(1))).toEqual(spy.mock.calls.map((_, index) => [index]));
      });

      test("gives its callback's error, and stays done", async () => {
        const source = make(from, () => flavour.callback(() => raise(CALLBACK_ERROR)));
        expect(await errorOf(() => source.toArray())).toBe(CALLBACK_ERROR);
        expect(await source.next()).toEqual(DONE);
      });
    }
  });
}
