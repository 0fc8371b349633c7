import { expectTypeOf } from 'expect-type';
import { aiter, HAsyncIterator, HIterator, iter } from 'hiterator';

class Countdown extends HIterator<number, string> {
  #left = 3;
  private position = 0;
  protected source = 'clock';
  readonly step = 1;

  override next(): IteratorResult<number, string> {
    this.position++;
    return this.#left > 0 ? { value: this.#left--, done: false } : { value: this.source, done: true };
  }

  override return(): IteratorResult<number, string> {
    this.#left = 0;
    return this.next();
  }

  evens() {
    return this.filter((n) => n % 2 === 0);
  }
}

const countdown = new Countdown();
expectTypeOf(countdown.evens()).toEqualTypeOf<HIterator<number, string>>();
expectTypeOf(countdown.filter(Boolean)).toEqualTypeOf<HIterator<number, string>>();
expectTypeOf(countdown.sum()).toEqualTypeOf<number>();
expectTypeOf(countdown[Symbol.iterator]()).toEqualTypeOf<Countdown>();
expectTypeOf(iter(countdown)).toEqualTypeOf<HIterator<number, string>>();
expectTypeOf(aiter('ab').zip(countdown)).toEqualTypeOf<HAsyncIterator<[string, number]>>();
countdown satisfies HIterator<number | string>;
// @ts-expect-error: its items are no chunks
countdown.lines();

class Cursor<Row> extends HAsyncIterator<[string, Row]> {
  readonly #rows: [string, Row][];

  constructor(rows: [string, Row][]) {
    super();
    this.#rows = rows;
  }

  override async next(): Promise<IteratorResult<[string, Row]>> {
    const value = this.#rows.pop();
    return value ? { value, done: false } : { value, done: true };
  }

  byId() {
    return this.toMap();
  }
}

const cursor = new Cursor([['a', new Date()]]);
expectTypeOf(cursor.byId()).toEqualTypeOf<Promise<Map<string, Date>>>();
expectTypeOf(cursor.toObject()).toEqualTypeOf<Promise<Record<string, Date>>>();
cursor satisfies HAsyncIterator<[string, object]>;
// @ts-expect-error: its items are no numbers
cursor.sum();

class Words extends HIterator<string> {
  constructor(text: string) {
    super(text.split(' '));
  }
}
expectTypeOf(new Words('a b').lines()).toEqualTypeOf<HIterator<string>>();

export class Mistyped extends HIterator<number> {
  // @ts-expect-error: the class promises numbers
  override next(): IteratorResult<string> {
    return { value: 'a', done: false };
  }
}
