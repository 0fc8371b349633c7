import { aiter, HAsyncIterator, HIterator, iter } from '../../src';
import { promiseJobs } from '../support/fakeTime';
import { ASYNC, BOTH, SYNC } from '../support/flavours';
import { DONE, errorOf, item, raise } from '../support/outcomes';
import { CALLBACK_ERROR, CLOSE_ERROR, SOURCE_ERROR } from '../support/probe';

function* patient() {
  try {
    yield 'working';
  } catch (error) {
    yield error;
  } finally {
    yield 'cleaning';
  }
}

async function* asyncPatient() {
  yield* patient();
}

test("both classes inherit from the engine's iterator prototypes", () => {
  const grandparent = (value: object) => Object.getPrototypeOf(Object.getPrototypeOf(value));
  expect(Object.getPrototypeOf(HIterator.prototype)).toBe(grandparent([].values()));
  expect(Object.getPrototypeOf(HAsyncIterator.prototype)).toBe(grandparent(asyncPatient.prototype));
});

test('destructuring closes a chain', () => {
  const source = SYNC.probe([1, 2, 3]);
  const [a, b] = iter(source.iterator).map(String);
  expect([a, b, source.reads, source.closes]).toEqual(['1', '2', 2, 1]);
});

describe.each(BOTH)('a bare wrapper, $name', ({ from, probe, isAsync }) => {
  const generator = isAsync ? asyncPatient : patient;

  test("forwards throw() to the source's", async () => {
    const chain = from(generator());
    await chain.next();
    expect(await chain.throw('oops')).toEqual(item('oops'));
  });

  test('closes and rethrows if the source has no throw()', async () => {
    const source = probe([1], { failsToClose: true });
    expect(await errorOf(() => from(source.iterator).throw('oops'))).toBe('oops');
    expect(source.closes).toBe(1);
  });

  test("forwards return() and the source's answer", async () => {
    const chain = from(generator());
    await chain.next();
    expect(await chain.return('bye')).toEqual(item('cleaning'));
  });

  test('keeps throw() from the source once it has a stage', async () => {
    const chain = from(generator()).map(String);
    await chain.next();
    expect(await errorOf(() => chain.throw('oops'))).toBe('oops');
  });

  test.each([
    ['an array', () => [0, 1, 2]],
    ['a range', () => iter.range(3)],
    ['an iterator without return()', () => probe([0, 1, 2], { cannotClose: true }).iterator],
  ])('reads batch after batch from %s', async (_, source) => {
    const chain = from(source());
    const batch = () => chain.take(2).toArray();
    expect([await batch(), await batch(), await batch()]).toEqual([[0, 1], [2], []]);
  });

  test('stays done after an error from a source without return()', async () => {
    const chain = from(probe([0, 1], { cannotClose: true, failsAt: 0 }).iterator);
    expect([await errorOf(() => chain.next()), await chain.next()]).toEqual([SOURCE_ERROR, DONE]);
  });

  test('does not close a source whose result throws when it is read', async () => {
    const close = jest.fn();
    const result = Object.defineProperty({}, 'value', { get: () => raise(SOURCE_ERROR) });
    expect(await errorOf(() => from({ next: () => result, return: close }).toArray())).toBe(SOURCE_ERROR);
    expect(close).not.toHaveBeenCalled();
  });
});

describe('using', () => {
  test('closes a chain at the end of the block, once', () => {
    const source = SYNC.probe([1, 2]);
    {
      using chain = iter(source.iterator).map(String);
      expect([chain.next(), source.closes]).toEqual([item('1'), 0]);
      chain.first();
    }
    expect(source.closes).toBe(1);
  });

  test('closes an unread chain when the block throws', () => {
    const source = SYNC.probe([1]);
    expect(() => {
      using chain = iter(source.iterator);
      raise(chain && CALLBACK_ERROR);
    }).toThrow(CALLBACK_ERROR);
    expect(source.closes).toBe(1);
  });

  test('await using waits for the source, and hears of its failure', async () => {
    const source = ASYNC.probe([1, 2], { failsToClose: true });
    const error = await errorOf(async () => {
      await using chain = aiter(source.iterator).map(String);
      await chain.next();
    });
    expect([error, source.closes]).toEqual([CLOSE_ERROR, 1]);
  });
});

describe('an async chain', () => {
  test('has one read in flight, however many next() calls overlap', async () => {
    const source = ASYNC.probe([1, 2], { stallsAt: 0 });
    const chain = aiter(source.iterator).map(String);
    void [chain.next(), chain.next(), chain.toArray()];
    await promiseJobs();
    expect(source.reads).toBe(1);
  });

  test('gives an error to the call that met it, and done to those after', async () => {
    const chain = aiter(ASYNC.probe([1, 2], { failsAt: 1 }).iterator).map(String);
    expect(await Promise.allSettled([chain.next(), chain.next(), chain.next()])).toEqual([
      { status: 'fulfilled', value: item('1') },
      { status: 'rejected', reason: SOURCE_ERROR },
      { status: 'fulfilled', value: DONE },
    ]);
  });

  test('gives each item to just one of two consumers that run at once', async () => {
    const chain = aiter(ASYNC.probe([1, 2, 3, 4, 5]).iterator).map(async (n) => n);
    const shares = await Promise.all([chain.toArray(), chain.filter(async () => true).toArray()]);
    expect(shares.flat().sort()).toEqual([1, 2, 3, 4, 5]);
  });

  test('ends a waiting consumer when it is closed', async () => {
    const chain = aiter(ASYNC.probe([1, 2], { stallsAt: 1 }).iterator).map(String);
    const items = chain.toArray();
    await promiseJobs();
    await chain.return();
    expect(await items).toEqual(['1']);
  });

  test('awaits a promise given to return(), as an async generator does', async () => {
    expect(await aiter([1]).map(String).return(Promise.resolve(5))).toEqual({ value: 5, done: true });
  });
});
