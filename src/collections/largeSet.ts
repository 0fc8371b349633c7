/** A `Set` that only memory limits. V8's own refuses to grow past 2 ** 24 entries, so a full one overflows into the next. */
export class LargeSet {
  readonly #keys = new Set();
  #overflow: LargeSet | undefined;

  has(key: unknown): boolean {
    return (this.#overflow !== undefined && this.#overflow.has(key)) || this.#keys.has(key);
  }

  /** Tells whether the key is new. */
  add(key: unknown): boolean {
    const keys = this.#keys;
    if (this.#overflow !== undefined) return !keys.has(key) && this.#overflow.add(key);
    try {
      return keys.size < keys.add(key).size;
    } catch {
      return (this.#overflow = new LargeSet()).add(key);
    }
  }
}
