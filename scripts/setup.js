// Makes a checkout ready to run: installs the dependencies and builds, each only if it is missing or out of date.
import { execSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

/** When a file, or the newest file in a folder, last changed. 0 if there is none. */
function changedAt(path) {
  const stats = statSync(join(root, path), { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.mtimeMs ?? 0;
  return Math.max(0, ...readdirSync(join(root, path)).map((name) => changedAt(join(path, name))));
}

function runIfStale(command, outputs, inputs) {
  if (Math.min(...outputs.map(changedAt)) > Math.max(...inputs.map(changedAt))) return;
  try {
    // Standard output is left to the command that comes after this script.
    execSync(command, { cwd: root, stdio: ['ignore', 2, 2] });
  } catch {
    process.exit(1);
  }
}

runIfStale('npm ci --include=dev --ignore-scripts', ['node_modules/.package-lock.json'], ['package-lock.json']);
runIfStale(
  'npm run --silent build',
  ['dist/node.cjs', 'dist/index.d.cts', 'dist/polyfill/global.min.js'],
  ['src', 'polyfill', 'rollup.config.mjs', 'tsconfig.json'],
);
