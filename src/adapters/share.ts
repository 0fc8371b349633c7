// Several readers of one chain, each at its own position.
import { checkNumber } from '../core/checks';
import { close } from '../core/close';
import { pull } from '../core/pull';
import { isItem, type Source, type Wake } from '../core/source';
import { root, type Stage } from '../core/stage';
import { thrower } from '../core/values';

/** Links point forward only, so the garbage collector frees whatever the slowest copy has passed. */
interface Link {
  value?: unknown;
  /** Absent from the last link, which is waiting for its value. */
  next?: Link;
  /** The input failed here. */
  fail?: () => never;
}

class Copy implements Source {
  constructor(
    readonly input: Stage,
    private link: Link,
    readonly release: () => unknown,
  ) {}

  read(wake: Wake): unknown {
    const { link } = this;
    link.fail?.();
    if (!link.next) {
      try {
        const value = pull(this.input, wake);
        if (!isItem(value)) return value;
        link.value = value;
        link.next = {};
      } catch (error) {
        link.fail = thrower(error);
        throw error;
      }
    }
    this.link = link.next;
    return link.value;
  }
}

export function tee(input: Stage, n = 2): Stage[] {
  checkNumber(input, 'tee', 'an integer of 1 or more', n, (count) => Number.isInteger(count) && count >= 1);
  let open = n;
  const release = (): unknown => --open === 0 && close([input]);
  // No closure may see the first link, or it would hold every item.
  const copies: Stage[] = [];
  for (const first = {}; copies.length < n;) copies.push(root(new Copy(input, first, release), input.isAsync));
  return copies;
}

/** Gives a function that starts a pass. A later pass may need more, so none closes the input. */
export function cache(input: Stage): () => Stage {
  const first = {};
  return () => root(new Copy(input, first, () => input.trunk.wakeSoon()), input.isAsync);
}
