import { enableGeneratedLoops } from '../../src/compile/enable';
import { flow } from '../../src/core/loop/flow';
import { pull } from '../../src/core/loop/pull';
import { setSyncLoops } from '../../src/core/drivers/syncDriver';
import { setFasterSource } from '../../src/sources/open';

export const AT_ONCE = { probe: 0, heat: 0, cost: 0 };

/** Runs `job` with generation on, and gives its result and the text of each loop that was made. */
export function generating(job, thresholds?) {
  const spy = jest.spyOn(globalThis, 'Function');
  // The library reads a function's text through the constructor's prototype.
  spy.prototype = Object.getPrototypeOf(job);
  enableGeneratedLoops(thresholds);
  try {
    const result = job();
    return { result, texts: spy.mock.calls.map((args) => args.at(-1)) };
  } finally {
    setSyncLoops(flow, pull);
    setFasterSource(undefined);
    spy.mockRestore();
  }
}
