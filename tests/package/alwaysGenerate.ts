// Loads the built `hiterator/compile` with its thresholds at zero, so that every sync consumer gets a generated loop.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const dist = join(__dirname, '../../dist');
const text = readFileSync(join(dist, 'compile.cjs'), 'utf8');
const eager = text.replace(/THRESHOLDS = \{[^}]*\}/, (thresholds) => thresholds.replace(/: [\de]+/g, ': 0'));
if (eager === text) throw new Error('dist/compile.cjs has no THRESHOLDS to lower');

new Function('require', eager)((path) => require(join(dist, path)));
