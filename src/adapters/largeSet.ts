/** A `Set` that only memory limits. V8's own refuses to grow past 2 ** 24 entries, so a full one is put aside. */
export class LargeSet {
  #current = new Set();
  readonly #full: Set<unknown>[] = [];

  has(key: unknown): boolean {
    return this.#current.has(key) || this.#isPutAside(key);
  }

  /** Tells whether the key is new. */
  add(key: unknown): boolean {
    if (this.#isPutAside(key)) return false;
    const current = this.#current;
    try {
      return current.size < current.add(key).size;
    } catch {
      this.#full.push(current);
      this.#current = new Set([key]);
      return true;
    }
  }

  #isPutAside(key: unknown): boolean {
    const full = this.#full;
    for (let at = 0; at < full.length; at++) if (full[at].has(key)) return true;
    return false;
  }
}
