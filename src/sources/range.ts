import { DONE } from '../core/base/protocol';
import type { Source } from '../core/chain/source';
import { root, type Stage } from '../core/chain/stage';
import { checkNumber } from '../core/kit/checks';

export class RangeSource implements Source {
  position = 0;
  staysOpen = true;

  constructor(
    readonly start: number,
    readonly stop: number,
    readonly step: number,
  ) {}

  read(): unknown {
    // Multiplying keeps rounding errors from adding up.
    const value = this.start + this.position++ * this.step;
    return (this.step > 0 ? value < this.stop : value > this.stop) ? value : DONE;
  }
}

export function range(start: number, stop?: number, step?: number): Stage {
  if (stop === undefined) [start, stop] = [0, start];
  if (step === undefined) step = stop < start ? -1 : 1;
  checkNumber(undefined, 'range', 'start to be a finite number', start, Number.isFinite);
  checkNumber(undefined, 'range', 'stop to be a number', stop, (n) => !Number.isNaN(n));
  checkNumber(
    undefined,
    'range',
    'step to be a finite number other than 0',
    step,
    (n) => Number.isFinite(n) && n !== 0,
  );
  return root(new RangeSource(start, stop, step), false);
}
