// Other engines and compilers are large and platform-bound, so they are installed on demand, not as dev dependencies.
// As a command, `node scripts/engines.js node26` prints the binary's path.
import { execFileSync, execSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const CACHE = fileURLToPath(new URL('../.cache/engines/', import.meta.url));
const { platform, arch } = process;

const bunPackage = `@oven/bun-${platform}-${arch === 'arm64' ? 'aarch64' : arch}`;
const denoPackage = `@deno/${platform}-${arch}${platform === 'linux' ? '-glibc' : ''}`;
const hermesFolder = { linux: 'linux64-bin', darwin: 'osx-bin', win32: 'win64-bin' }[platform];

// Installers report to stderr, so that stdout holds nothing but the path.
const TO_STDERR = { stdio: ['ignore', 2, 2] };

/** For what its own makers publish on npm. `file` is the binary, or a library's manifest. */
const fromNpm = (name, version, file, ...beside) => ({
  file: join('node_modules', name, file),
  install(folder) {
    writeFileSync(join(folder, 'package.json'), '{ "private": true }\n');
    const flags = '--prefix . --no-package-lock --ignore-scripts --no-audit --no-fund';
    // On Windows npm is a batch file, which only the system's shell can start.
    execSync(`npm install ${flags} ${name}@${version} ${beside.join(' ')}`, { ...TO_STDERR, cwd: folder });
  },
});

/** For programs that npm has only as a third party's copy. */
const fromCondaForge = (spec, binary) => ({
  file: join('bin', binary),
  install(folder) {
    const flags = ['--yes', '--quiet', '--override-channels', '--channel', 'conda-forge'];
    try {
      execFileSync('micromamba', ['create', '--prefix', folder, ...flags, spec], TO_STDERR);
    } catch (cause) {
      if (cause.code !== 'ENOENT') throw cause;
      throw new Error(`Installing ${spec} from conda-forge needs micromamba, which is not on PATH.`, { cause });
    }
  },
});

const TOOLS = {
  node20: fromCondaForge('nodejs=20', 'node'),
  node22: fromCondaForge('nodejs=22', 'node'),
  node24: fromCondaForge('nodejs=24', 'node'),
  node26: fromCondaForge('nodejs=26', 'node'),
  quickjs: fromCondaForge('quickjs', 'qjs'),
  mongodb: fromCondaForge('mongodb', 'mongod'),
  valkey: fromCondaForge('valkey-server', 'valkey-server'),
  bun: fromNpm(bunPackage, 'latest', 'bin/bun'),
  'bun-1.3': fromNpm(bunPackage, '1.3', 'bin/bun'),
  deno: fromNpm(denoPackage, 'latest', 'deno'),
  hermes: fromNpm('hermes-engine-cli', '0.12', `${hermesFolder}/hermes`),
  workerd: fromNpm('workerd', '1', 'bin/workerd'),
  'typescript-5.6': fromNpm('typescript', '5.6', 'bin/tsc'),
  'typescript-latest': fromNpm('typescript', 'latest', 'bin/tsc'),
  babel: fromNpm('@babel/core', '8', 'package.json', '@babel/preset-env@8'),
  swc: fromNpm('@swc/core', '1', 'package.json'),
  metro: fromNpm(
    'metro',
    '0.88',
    'package.json',
    '@react-native/metro-babel-transformer@0.89',
    '@babel/core@7',
    '@babel/runtime@7',
  ),
  vue: fromNpm('vue', '3', 'package.json'),
};

/** Returns the path of a tool's file, installing it on first use. Delete its folder in the cache to update it. */
export function ensureTool(tool) {
  if (!Object.hasOwn(TOOLS, tool)) {
    throw new RangeError(`Unknown tool "${tool}". Choose from: ${Object.keys(TOOLS).join(', ')}.`);
  }
  const { file, install } = TOOLS[tool];
  const link = join(CACHE, tool, 'installed');
  if (!existsSync(link)) installAs(link, install);
  return join(link, file);
}

/** Only a finished install gets the link, so neither a broken one nor one that runs at the same time is ever seen. */
function installAs(link, install) {
  mkdirSync(dirname(link), { recursive: true });
  const folder = mkdtempSync(`${link}-`);
  install(folder);
  try {
    symlinkSync(folder, link, 'junction');
  } catch (error) {
    if (!existsSync(link)) throw error;
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(ensureTool(process.argv[2]));
