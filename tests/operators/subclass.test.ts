import { HAsyncIterator, HIterator } from '../../src';
import { CATALOGUE } from '../support/catalogue';
import { useFakeTime } from '../support/fakeTime';
import { BOTH } from '../support/flavours';
import { DONE, errorOf, item } from '../support/outcomes';
import { law } from '../support/trial';

useFakeTime();

const LIKELY_FIELDS = 'position stop step current end index source stage state iterator done status parent'.split(' ');

function readerClass(isAsync: boolean): any {
  return class Reader extends ((isAsync ? HAsyncIterator : HIterator) as any) {
    constructor(readonly resource: Iterator<unknown>) {
      super();
      for (const name of LIKELY_FIELDS) this[name] = "the subclass's own";
    }
    next(value) {
      return this.resource.next(value);
    }
    return(value) {
      return this.resource.return!(value);
    }
  };
}

law(
  'a subclass gets every method, whatever its fields are called, and is closed once',
  CATALOGUE,
  async (trial, _, { isAsync }) => {
    const run = trial();
    run.input = new (readerClass(isAsync))(run.source.iterator);
    run.expectResult(await run.run());
    run.expectReleased();
  },
  BOTH,
);

describe.each(BOTH)('a subclass, $name', ({ from, probe, callback, isAsync }) => {
  const Base: any = isAsync ? HAsyncIterator : HIterator;
  const Reader = readerClass(isAsync);
  const dispose = (chain: any) => chain[isAsync ? Symbol.asyncDispose : Symbol.dispose]();

  class Stack extends Base {
    // This hides the method of that name, which no other method may rely on.
    lines = [3, 2, 1];
    next() {
      return callback(() => (this.lines.length > 0 ? item(this.lines.pop()) : DONE))();
    }
  }

  test('needs no return() for a loop to be left, and can be read on', async () => {
    const stack = new Stack();
    for await (const value of stack as any) if (value) break;
    expect([await stack.first(), await stack.toArray()]).toEqual([2, [3]]);
  });

  test('can be refilled after it ran dry', async () => {
    const stack = new Stack();
    await stack.count();
    stack.lines.push(4);
    expect(await stack.toArray()).toEqual([4]);
  });

  test('is closed once by an early exit and disposal together', async () => {
    const source = probe([1, 2]);
    const reader = new Reader(source.iterator);
    await reader.first();
    await dispose(reader);
    expect([source.closes, await reader.toArray()]).toEqual([1, []]);
  });

  test('is not closed by disposal once it has finished', async () => {
    const source = probe([1]);
    const reader = new Reader(source.iterator);
    await reader.count();
    await dispose(reader);
    expect(source.closes).toBe(0);
  });

  test('is closed by the throw() that it inherits', async () => {
    const source = probe([1]);
    expect(await errorOf(() => new Reader(source.iterator).throw('oops'))).toBe('oops');
    expect(source.closes).toBe(1);
  });

  test('is closed as an argument that was never reached', async () => {
    const source = probe([1]);
    await from([0]).chain(new Reader(source.iterator)).first();
    expect(source).toMatchObject({ reads: 0, closes: 1 });
  });

  test('may wrap a source and add methods', async () => {
    class Numbers extends Base {
      doubled() {
        return this.map((n) => n * 2);
      }
    }
    expect(await new (Numbers as any)([1, 2]).doubled().toArray()).toEqual([2, 4]);
  });

  test('may wrap a source and watch it through super.next()', async () => {
    class Counted extends Base {
      pulls = 0;
      next() {
        this.pulls++;
        return super.next();
      }
    }
    const source = probe([1, 2, 3]);
    const counted = new (Counted as any)(source.iterator);
    expect([await counted.nth(1), counted.pulls, source.closes]).toEqual([2, 2, 1]);
  });

  test('may freeze itself', async () => {
    expect(await Object.freeze(new Stack()).sum()).toBe(6);
  });

  test.each(['next', 'toArray'])('that forgets next() is told so by %s()', async (method) => {
    class Forgetful extends Base {}
    expect(String(await errorOf(() => new Forgetful()[method]()))).toMatch(/^TypeError: Forgetful .*define next\(\)/);
  });
});
