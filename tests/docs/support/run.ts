// Runs examples against the built package, outside jest's realm.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Example } from './examples';
import { instrument } from './instrument';
import { ROOT } from './publicApi';

const TIME_LIMIT_MS = 60_000;

/** Lends a folder inside the package, where 'hiterator' resolves by self-reference. */
export function inScratchFolder<R>(use: (folder: string) => R): R {
  mkdirSync(join(ROOT, '.cache'), { recursive: true });
  const folder = mkdtempSync(join(ROOT, '.cache/examples-'));
  try {
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Gives the problems of each example, in order. Examples run from the root of the repository. */
export function runExamples(examples: Example[], preamble = ''): string[][] {
  return inScratchFolder((folder) => {
    const jobs = examples.map(({ code, language }, index) => {
      const { script, claims, problems } = instrument(code, language);
      const path = join(folder, `${index}.mjs`);
      writeFileSync(path, preamble + script);
      return { path, claims, problems, changesGlobals: /hiterator\/(polyfill|strict)|core-js/.test(code) };
    });

    const groups = [
      jobs.filter((job) => !job.changesGlobals),
      ...jobs.filter((job) => job.changesGlobals).map((job) => [job]),
    ];
    for (const group of groups) {
      const [jobFile, log] = [join(folder, 'job.json'), join(folder, 'log')];
      writeFileSync(jobFile, JSON.stringify({ examples: group, log }));
      writeFileSync(log, '');
      const { stderr } = spawnSync(process.execPath, [join(__dirname, 'child.mjs'), jobFile], {
        cwd: ROOT,
        encoding: 'utf8',
        timeout: TIME_LIMIT_MS,
      });
      const lines = readFileSync(log, 'utf8').split('\n').filter(Boolean);
      const outcomes = new Map<string, string[]>(lines.map((line) => JSON.parse(line)));
      for (const { path, problems } of group) {
        problems.push(
          ...(outcomes.get(path) ?? [`its process exited or hung, here or in an earlier example. ${stderr}`]),
        );
      }
    }
    return jobs.map(({ problems }) => problems);
  });
}
