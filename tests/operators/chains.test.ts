import { readFileSync } from 'node:fs';
import { HAsyncChain, HAsyncIterator, HChain, HIterator } from '../../src';
import { ADAPTERS, CATALOGUE } from '../support/catalogue';
import { idle, inFakeTime, useFakeTime } from '../support/fakeTime';
import { BOTH } from '../support/flavours';
import { DONE, item, pull } from '../support/outcomes';
import { law } from '../support/trial';

useFakeTime();

/** The adapters that return a plain chain. Any other must keep the class, so a new one fails until it is decided. */
const PLAIN = `map filterMap mapSettled flatMap flat scan asIndexedPairs withPosition intersperse lines chunks windows
chunkBy combinations permutations chain interleave zip zipLongest product mergeSorted joinSorted symmetricDifference union
catch pipe cache toAsyncIterator merge combineLatest batch switchMap through toReadableStream`.split(/\s/);

const CLASSES = [false, true].map((isAsync) => class Own extends ((isAsync ? HAsyncChain : HChain) as any) {}) as any[];
const ownClass = ({ isAsync }) => CLASSES[+isAsync];
const isMethod = ({ method }) => method in HIterator.prototype || method in HAsyncIterator.prototype;

law(
  'an adapter keeps the class, unless it is listed as plain',
  ADAPTERS.filter(isMethod),
  async (trial, { method }, flavour) => {
    const run = trial();
    run.input = ownClass(flavour).from(run.source.iterator);
    const chain = run.start();
    expect(chain instanceof ownClass(flavour)).toBe(!PLAIN.includes(method));
    await chain.return();
  },
  BOTH,
);

law(
  'through a subclass, a method has the same result and closes its sources',
  CATALOGUE,
  async (trial, _, flavour) => {
    const run = trial();
    run.input = ownClass(flavour).from(run.source.iterator).drop(0);
    run.expectResult(await run.run());
    run.expectReleased();
  },
  BOTH,
);

law(
  'through a subclass, an adapter reads what it would anyway, and an early exit closes each source once',
  ADAPTERS.filter(({ staysOpen }) => !staysOpen),
  async (trial, _, flavour) => {
    for (const pulls of [0, 1, 3]) {
      const [plain, own] = [trial(), trial()];
      own.input = ownClass(flavour).from(own.source.iterator);
      for (const run of [plain, own]) {
        const chain = run.start();
        await pull(chain, pulls);
        await idle();
        await chain.return();
        expect(await chain.next()).toStrictEqual(DONE);
        await idle();
      }
      expect(own.probes.map(({ reads }) => reads)).toEqual(plain.probes.map(({ reads }) => reads));
      own.expectReleased();
    }
  },
  BOTH,
);

test.each([HChain, HAsyncChain])(
  'the types of %p redeclare the adapters that keep the class',
  ({ name, prototype }) => {
    const [, declarations] = readFileSync(require.resolve(`../../src/chains/${name}`), 'utf8').split(
      'export interface',
    );
    const declared = new Set(declarations.match(/(?<=^ {2})\w+(?=[<(])/gm));
    expect(new Set([...declared, 'constructor', 'rewrap'])).toEqual(new Set(Object.getOwnPropertyNames(prototype)));
  },
);

describe.each(BOTH)('a subclass, $name', (flavour) => {
  const Base = ownClass(flavour);

  test('chains its own methods, and has its private fields', async () => {
    class Numbers extends Base {
      #factor = 2;
      multiples() {
        return this.filter((n) => n % this.#factor === 0);
      }
    }
    expect(await Numbers.from([1, 2, 3, 4, 6]).multiples().take(2).multiples().toArray()).toEqual([2, 4]);
  });

  test('keeps further arguments by its own rewrap', async () => {
    class Readings extends Base {
      constructor(
        source,
        readonly unit,
      ) {
        super(source);
      }
      rewrap(source) {
        return new Readings(source, this.unit);
      }
    }
    const rest = Readings.from([1, 2], 'kg').drop(1);
    expect([rest.unit, await rest.toArray()]).toEqual(['kg', [2]]);
  });

  test.each([
    [
      'takes more',
      class Readings extends Base {
        constructor(
          source,
          readonly unit,
        ) {
          super(source);
        }
      },
    ],
    [
      'takes more, with a default',
      class Readings extends Base {
        constructor(
          source,
          readonly unit = 'lb',
        ) {
          super(source);
        }
      },
    ],
    [
      'is inherited, and takes more',
      class Readings extends class extends Base {
        constructor(
          source,
          readonly unit,
        ) {
          super(source);
        }
      } {},
    ],
    [
      'ignores the source',
      class Readings extends Base {
        constructor() {
          super([1, 2]);
        }
      },
    ],
  ])('is told to override rewrap if its constructor %s', (_, Class: any) => {
    expect(() => new Class([1, 2], 'kg').drop(1)).toThrow(/^Readings: override rewrap/);
  });

  test('is closed if it cannot be rewrapped', async () => {
    class Readings extends Base {
      constructor(
        source,
        readonly unit,
      ) {
        super(source);
      }
    }
    const source = flavour.probe([1]);
    expect(() => new Readings(source.iterator, 'kg').drop(1)).toThrow('rewrap');
    await inFakeTime(idle);
    expect(source.closes).toBe(1);
  });

  test('needs no rewrap to have fields, or to wrap its source', async () => {
    class Fielded extends Base {
      inner = Base.from([1]).take(1);
    }
    class Present extends Base {
      constructor(source) {
        super(flavour.from(source).filter(Boolean));
      }
    }
    expect(await Fielded.from([1, 2]).drop(1).toArray()).toEqual([2]);
    expect(await Present.from([0, 1, 2]).drop(1).toArray()).toEqual([2]);
  });

  test('can peek, and be read by reference', async () => {
    const source = flavour.probe([1, 2, 3]);
    const items = Base.from(source.iterator).peekable();
    expect(await Promise.all([items.peek(), items.next()])).toEqual([item(1), item(1)]);
    expect([await items.byRef().first(), source.closes, await items.toArray()]).toEqual([2, 0, [3]]);
  });

  test('of the iterator classes still gets plain chains', () => {
    const Parent: any = flavour.isAsync ? HAsyncIterator : HIterator;
    expect(new (class extends Parent {} as any)([1]).take(1).constructor).toBe(Parent);
  });
});
