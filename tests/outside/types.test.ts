// With ALL_TYPESCRIPTS=1, also on the oldest and newest compilers.
import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../docs/support/publicApi';
import { inScratchFolder } from '../docs/support/run';

const install = (name: string) => execFileSync(process.execPath, [join(ROOT, 'scripts/engines.js'), name]);
const compilers = ['installed', ...(process.env.ALL_TYPESCRIPTS ? ['typescript-5.6', 'typescript-latest'] : [])];

describe.each(compilers)('with the %s compiler, the types of hiterator/operators hold', (compiler) => {
  test.each([
    ["with neither the DOM's types nor Node's", { lib: ['es2022'] }],
    ["with the DOM's types", { lib: ['esnext', 'dom'], exactOptionalPropertyTypes: true }],
  ])('%s', (_, options) => {
    const tsc = compiler === 'installed' ? require.resolve('typescript/bin/tsc') : `${install(compiler)}`.trim();
    const compilerOptions = { strict: true, noEmit: true, target: 'es2022', module: 'nodenext', types: [], ...options };
    const config = { files: [join(__dirname, 'typeCases.mts')], compilerOptions };
    const { status, stdout } = inScratchFolder((cwd) => {
      writeFileSync(join(cwd, 'tsconfig.json'), JSON.stringify(config));
      return spawnSync(process.execPath, [tsc], { cwd, encoding: 'utf8' });
    });
    expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
  });
});
