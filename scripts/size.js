// Checks the built entries against their limits, minified and gzipped. Run `npm run build` first.
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

const LIMITS = {
  'dist/polyfill/sync.js': 4_500,
  'dist/index.js': 40_000,
};

/** Counts all that the entry loads: every file that it imports, with nothing shaken out. */
function measure(path) {
  const options = { bundle: true, treeShaking: false, minify: true, format: 'esm', write: false };
  const { outputFiles } = buildSync({ entryPoints: [path], ...options });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}

function check(file, limit) {
  const path = fileURLToPath(new URL(`../${file}`, import.meta.url));
  const bytes = existsSync(path) ? measure(path) : 'not built';
  return { bytes, limit, passes: bytes <= limit };
}

const rows = Object.fromEntries(Object.entries(LIMITS).map(([file, limit]) => [file, check(file, limit)]));
console.table(rows);
if (!Object.values(rows).every(({ passes }) => passes)) process.exitCode = 1;
