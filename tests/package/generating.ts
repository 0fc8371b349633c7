// What tests/compile/support.ts does, for the built entries.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const dist = join(__dirname, '../../dist');
const text = readFileSync(join(dist, 'compile.cjs'), 'utf8');
const THRESHOLDS = /THRESHOLDS = \{\s*(\w+): \w+,\s*(\w+): \w+,\s*(\w+): \w+\s*\}/;
if (!THRESHOLDS.test(text)) throw new Error('dist/compile.cjs has no THRESHOLDS to set');

export const AT_ONCE = { probe: 0, heat: 0, cost: 0 };

/** Loads `hiterator/compile` afresh, with its own thresholds or these. */
export function enableGeneratedLoops(thresholds?) {
  const { probe, heat, cost } = thresholds ?? {};
  const code = thresholds ? text.replace(THRESHOLDS, `THRESHOLDS = { $1: ${probe}, $2: ${heat}, $3: ${cost} }`) : text;
  new Function('require', code)((path) => require(join(dist, path)));
}

/** Runs `job` with generation on, and gives its result and the text of each loop that was made. */
export function generating(job, thresholds?) {
  const { flow, pull, setFasterSource, setSyncLoops } = require(join(dist, 'library.cjs'));
  enableGeneratedLoops(thresholds);
  const spy = jest.spyOn(globalThis, 'Function');
  // The library reads a function's text through the constructor's prototype.
  spy.prototype = Object.getPrototypeOf(job);
  try {
    const result = job();
    return { result, texts: spy.mock.calls.map((args) => args.at(-1)) };
  } finally {
    setSyncLoops(flow, pull);
    setFasterSource(undefined);
    spy.mockRestore();
  }
}
