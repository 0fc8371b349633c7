interface Link<T> {
  value: T;
  next: Link<T> | undefined;
}

/** First in, first out, in constant time. `Array.prototype.shift` is linear on long arrays. */
export class Queue<T = unknown> {
  size = 0;
  /** The first value has no link, so a queue that holds one item at a time allocates nothing. */
  private first: T | undefined = undefined;
  private second: Link<T> | undefined = undefined;
  private last: Link<T> | undefined = undefined;

  push(value: T): void {
    if (this.size++ === 0) return void (this.first = value);
    const link = { value, next: undefined };
    if (this.last === undefined) this.second = link;
    else this.last.next = link;
    this.last = link;
  }

  peek(): T | undefined {
    return this.first;
  }

  /** The queue must not be empty. */
  shift(): T {
    const { first, second } = this;
    this.size--;
    if (second === undefined) {
      this.first = undefined;
    } else {
      this.first = second.value;
      if ((this.second = second.next) === undefined) this.last = undefined;
      // A dead link in the garbage collector's old generation would keep every later link alive.
      second.next = undefined;
    }
    return first as T;
  }

  clear(): void {
    this.first = this.second = this.last = undefined;
    this.size = 0;
  }
}
