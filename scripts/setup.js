// Makes a checkout ready to run: installs the dependencies and builds, each only if it is missing or out of date.
// With --no-build, it only installs.
import { execSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';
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

/** Every path in an `exports` map, under any condition. */
function targetsOf(exported) {
  return typeof exported === 'string' ? [exported] : Object.values(exported).flatMap(targetsOf);
}

const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const entries = targetsOf(exports).filter((path) => path.startsWith('./dist/'));
const unexported = 'library.js library.cjs chains.js chains.cjs node.names.cjs disk.names.cjs polyfill/global.min.js';
const built = [...entries, ...unexported.split(' ').map((name) => `dist/${name}`)];

runIfStale('npm ci --include=dev --ignore-scripts', ['node_modules/.package-lock.json'], ['package-lock.json']);
if (!process.argv.includes('--no-build')) {
  runIfStale('npm run --silent build', built, ['src', 'polyfill', 'rollup.config.mjs', 'tsconfig.json']);
}
