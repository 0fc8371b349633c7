// A worked operator of docs/architecture.md.
import type { Callback } from '../../../src/core/base/values';
import { root, type Stage } from '../../../src/core/chain/stage';
import { checkFunction, checkWait } from '../../../src/core/kit/checks';
import { ReadAhead } from '../../../src/core/kit/readAhead';

export function sample(input: Stage, ms: number, summarise: Callback): Stage {
  checkWait(input, 'sample', ms);
  checkFunction(input, 'sample', summarise);
  return root(new Sample(input, ms, summarise), true);
}

class Sample extends ReadAhead {
  readonly isTimed = true;
  #items: unknown[] = [];

  constructor(
    input: Stage,
    readonly ms: number,
    readonly summarise: Callback,
  ) {
    super(input);
  }

  hasRoom(): boolean {
    return this.ready.size === 0;
  }

  override accept(value: unknown): void {
    if (this.#items.push(value) > 1) return;
    this.after(this.ms, () => {
      const { summarise } = this;
      this.ready.push(summarise(this.#items.splice(0)));
      this.proceed();
    });
  }
}
