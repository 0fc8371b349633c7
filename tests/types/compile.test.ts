// Compiles cases/ against the built declarations. With ALL_TYPESCRIPTS=1, also on the oldest and newest compilers.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const ROOT = join(__dirname, '../..');
const CASES = join(__dirname, 'cases');
const CLEAN = { status: 0, stdout: '' };
/** A type that the compiler never finishes is a failure too. */
const TIME_LIMIT_MS = 60_000;
const STRICT = {
  strict: true,
  noUncheckedIndexedAccess: true,
  noEmit: true,
  target: 'es2022',
  module: 'nodenext',
  lib: ['es2022'],
  types: [],
};

const compilers = ['installed', ...(process.env.ALL_TYPESCRIPTS ? ['typescript-5.6', 'typescript-latest'] : [])];
const portableCases = readdirSync(CASES).filter((name) => name !== 'node.ts' && name !== 'dom.ts');

// A project that has the package in its node_modules, as a user's does: only there are unexported types out of reach.
let project: string;

beforeAll(() => {
  mkdirSync(join(ROOT, '.cache'), { recursive: true });
  project = mkdtempSync(join(ROOT, '.cache/types-'));
  for (const file of ['package.json', 'dist/index.d.ts', 'dist/index.d.cts']) {
    cpSync(join(ROOT, file), join(project, 'node_modules/hiterator', file));
  }
  cpSync(CASES, project, { recursive: true });
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
});

afterAll(() => rmSync(project, { recursive: true }));

function pathOf(compiler: string): string {
  if (compiler === 'installed') return require.resolve('typescript/bin/tsc');
  return execFileSync(process.execPath, [join(ROOT, 'scripts/engines.js'), compiler], { encoding: 'utf8' }).trim();
}

describe.each(compilers)('with the %s compiler', (compiler) => {
  function compile(files: string[], options: object = {}) {
    const config = { files, compilerOptions: { ...STRICT, skipDefaultLibCheck: true, ...options } };
    writeFileSync(join(project, 'tsconfig.json'), JSON.stringify(config));
    const { status, stdout } = spawnSync(process.execPath, [pathOf(compiler)], {
      cwd: project,
      encoding: 'utf8',
      timeout: TIME_LIMIT_MS,
    });
    return { status, stdout };
  }

  test("the cases hold with neither the DOM's types nor Node's", () => {
    expect(compile(portableCases)).toEqual(CLEAN);
  });

  test("they hold with Node's types only", () => {
    expect(compile([...portableCases, 'node.ts'], { types: ['node'], skipLibCheck: true })).toEqual(CLEAN);
  });

  test("they hold with the DOM's types only, and the newest built-ins", () => {
    const options = { lib: ['esnext', 'dom'], module: 'preserve', exactOptionalPropertyTypes: true };
    expect(compile([...portableCases, 'dom.ts'], options)).toEqual(CLEAN);
  });

  test('they hold with the helpers that the polyfill declares', () => {
    const polyfill = ['sync', 'async'].map((name) => join(ROOT, `types/${name}.d.cts`));
    expect(compile([...portableCases, ...polyfill])).toEqual(CLEAN);
  });

  test('a library that infers its types from ours gets valid declarations, with no any of their own', () => {
    expect(compile(['library.ts'], { noEmit: false, declaration: true, emitDeclarationOnly: true })).toEqual(CLEAN);
    expect(compile(['library.d.ts'])).toEqual(CLEAN);
    const declarations = readFileSync(join(project, 'library.d.ts'), 'utf8');
    // What remains is TReturn, as a default or as a type argument.
    expect(declarations.replace(/TReturn\w* = any|, any, unknown>/g, '')).not.toMatch(/\bany\b/);
  });

  test('the program for iterator-helper compiles against that package too', () => {
    const paths = { hiterator: [join(ROOT, 'node_modules/iterator-helper/dist/index.d.ts')] };
    expect(compile(['iteratorHelper.ts'], { paths, skipLibCheck: true })).toEqual(CLEAN);
  });
});
