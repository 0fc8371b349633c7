// Checks the built bundles against their budgets, minified and gzipped. Run `npm run build` first.
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

/** A bundle over its `ceiling` fails the check. The main entry misses its goal, so its ceiling keeps the gap from growing. */
const BUDGETS = {
  'dist/polyfill/sync.js': { goal: 4_500, ceiling: 4_500 },
  'dist/index.js': { goal: 12_000, ceiling: 17_200 },
};

function measure(path) {
  const { outputFiles } = buildSync({ entryPoints: [path], bundle: true, minify: true, format: 'esm', write: false });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}

function check(file, { goal, ceiling }) {
  const path = fileURLToPath(new URL(`../${file}`, import.meta.url));
  const bytes = existsSync(path) ? measure(path) : 'not built';
  return { bytes, goal, 'goal met': bytes <= goal, ceiling, passes: bytes <= ceiling };
}

const rows = Object.fromEntries(Object.entries(BUDGETS).map(([file, budget]) => [file, check(file, budget)]));
console.table(rows);
if (!Object.values(rows).every(({ passes }) => passes)) process.exitCode = 1;
