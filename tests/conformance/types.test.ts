import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from './support/realm';

interface Setup {
  resolution: 'nodenext' | 'bundler';
  lib: 'es2022' | 'esnext';
  dom: boolean;
  node: boolean;
}

const EVERY_SETUP: Setup[] = (['nodenext', 'bundler'] as const).flatMap((resolution) =>
  (['es2022', 'esnext'] as const).flatMap((lib) =>
    [false, true].flatMap((dom) => [false, true].map((node) => ({ resolution, lib, dom, node }))),
  ),
);
const OPPOSITE_SETUPS = [EVERY_SETUP[0], EVERY_SETUP.at(-1)!];

// ALL_TYPESCRIPTS=1 installs the oldest and newest compilers, and tries every setup with each.
const isThorough = Boolean(process.env.ALL_TYPESCRIPTS);
const compilers = isThorough ? ['installed', 'typescript-5.6', 'typescript-latest'] : ['installed'];
const setups = isThorough ? EVERY_SETUP : OPPOSITE_SETUPS;

function pathOf(compiler: string): string {
  if (compiler === 'installed') return require.resolve('typescript/bin/tsc');
  return execFileSync(process.execPath, [join(ROOT, 'scripts/engines.js'), compiler], { encoding: 'utf8' }).trim();
}

function compile(compiler: string, { resolution, lib, dom, node }: Setup, fixtures: string[]) {
  const args = [
    ...(compiler === 'typescript-5.6' ? [] : ['--ignoreConfig']),
    ...['--noEmit', '--strict', '--skipLibCheck', 'false', '--target', 'es2022'],
    ...['--module', resolution === 'bundler' ? 'preserve' : 'nodenext', '--moduleResolution', resolution],
    ...['--lib', dom ? `${lib},dom,dom.iterable,dom.asynciterable` : lib],
    // An empty list cannot be given on the command line, so a root with no packages stands for it.
    ...(node ? ['--types', 'node'] : ['--typeRoots', join(__dirname, 'fixtures')]),
    ...fixtures.map((name) => join(__dirname, 'fixtures', name)),
  ];
  const { status, stdout } = spawnSync(process.execPath, [pathOf(compiler), ...args], { cwd: ROOT, encoding: 'utf8' });
  return { status, stdout };
}

describe.each(compilers)('the declarations, with the %s compiler', (compiler) => {
  const CLEAN = { status: 0, stdout: '' };

  test.each(setups)('give exact types to ES modules and CommonJS together: %j', (setup) => {
    expect(compile(compiler, setup, ['usage.mts', 'sync-only.cts', 'async-only.cts'])).toEqual(CLEAN);
  });

  test.each(['sync-only.cts', 'async-only.cts'])('stand alone: %s', (fixture) => {
    expect(compile(compiler, EVERY_SETUP[0], [fixture])).toEqual(CLEAN);
  });
});
