// Checks the built bundles against their budgets, minified and gzipped. Run `npm run build` first.
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

const BUDGETS = {
  'dist/polyfill/sync.js': 4_500,
  // The goal is 12,000, which is not met (see docs/performance.md). This ceiling keeps the gap from growing.
  'dist/index.js': 17_200,
};

function measure(path) {
  const { outputFiles } = buildSync({ entryPoints: [path], bundle: true, minify: true, format: 'esm', write: false });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}

function check(file, budget) {
  const path = fileURLToPath(new URL(`../${file}`, import.meta.url));
  if (!existsSync(path)) return { budget, verdict: 'not built' };
  const bytes = measure(path);
  return { bytes, budget, verdict: bytes <= budget ? 'ok' : 'over budget' };
}

const rows = Object.fromEntries(Object.entries(BUDGETS).map(([file, budget]) => [file, check(file, budget)]));
console.table(rows, ['bytes', 'budget', 'verdict']);
if (Object.values(rows).some(({ verdict }) => verdict !== 'ok')) process.exitCode = 1;
