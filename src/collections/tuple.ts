/** A constructor that returns its argument makes a subclass put its private fields on that object. */
class Host {
  constructor(object: object) {
    return object;
  }
}

/** A private field leaves a tuple equal to a plain array, and is many times quicker to add than a hidden property. */
class TupleMark extends Host {
  readonly #isTuple = true;

  static isOn(object: object): boolean {
    return #isTuple in object && object.#isTuple;
  }
}

/**
 * Creates a key of several parts, for `unique`, `countBy`, `groupToMap`, `serialBy` and the like. Two tuples with the
 * same parts are the same key, whereas two plain arrays are different keys. A tuple sorts part by part, as any array
 * does.
 * @param parts Dates, `Temporal` values, bytes and other tuples are compared by content, and other parts as in a `Map`.
 * @returns A frozen array of the parts.
 * @example
 * const sales = [{ region: 'north', year: 2025 }, { region: 'north', year: 2025 }];
 * iter(sales).countBy((sale) => tuple(sale.region, sale.year)).get(tuple('north', 2025)); // => 2
 * @category Create
 */
export function tuple<Parts extends unknown[]>(...parts: Parts): Readonly<Parts> {
  // A bundler would drop the `new` if its result went unused.
  return Object.freeze(new TupleMark(parts) as unknown as Parts);
}

export function isTuple(value: object): value is readonly unknown[] {
  return TupleMark.isOn(value);
}
