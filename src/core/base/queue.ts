interface Link<T> {
  value: T;
  next: Link<T> | undefined;
}

/** First in, first out, in constant time. `Array.prototype.shift` is linear on long arrays. */
export class Queue<T = unknown> {
  size = 0;
  #head: Link<T> | undefined = undefined;
  #tail: Link<T> | undefined = undefined;

  push(value: T): void {
    const link = { value, next: undefined };
    if (this.#tail) this.#tail.next = link;
    else this.#head = link;
    this.#tail = link;
    this.size++;
  }

  peek(): T | undefined {
    return this.#head?.value;
  }

  /** The queue must not be empty. */
  shift(): T {
    const head = this.#head!;
    this.#head = head.next;
    // A dead link that the collector has already promoted would keep every later one alive.
    head.next = undefined;
    if (--this.size === 0) this.#tail = undefined;
    return head.value;
  }

  clear(): void {
    this.#head = this.#tail = undefined;
    this.size = 0;
  }
}
