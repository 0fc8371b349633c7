import { spawnSync } from 'node:child_process';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export const checkout = join(__dirname, '../..');
export const tarball = process.env.TARBALL;

/** Gives the command's standard output. If it fails, the error has all that it printed. */
export function run(cwd, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    encoding: 'utf8',
    timeout: 500_000,
    maxBuffer: Infinity,
  });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed: ${error ?? ''}\n${stdout}\n${stderr}`);
  return stdout.trim();
}

export const emptyFolder = () => mkdtempSync(join(dirname(tarball), 'folder-'));

/** A user's project, with the package installed from `spec`. */
export function projectWith(spec) {
  const folder = emptyFolder();
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  run(folder, 'npm', 'install', spec);
  return folder;
}

/** The path of another engine or compiler, installed on demand. */
export const tool = (name) => run(checkout, process.execPath, 'scripts/engines.js', name);

/** One script of a program and its packages, compiled for older engines. */
export const lower = (compiler, program) => run(checkout, tool('node22'), 'scripts/lower.js', compiler, program);
