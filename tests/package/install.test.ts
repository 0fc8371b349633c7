import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { buildSync } from 'esbuild';
import { gitUrl, snapshot } from './gitUrl';
import { checkout, emptyFolder, projectWith, run, tarball, tool } from './support';

const EXPORTS = ['HAsyncChain', 'HAsyncIterator', 'HChain', 'HIterator', 'aiter', 'awrap', 'iter', 'tuple', 'wrap'];

const TYPED_PROGRAM = `
  import 'hiterator/compile';
  import 'hiterator/polyfill';
  import 'hiterator/strict';
  import { aiter, HIterator, iter } from 'hiterator';
  import { share } from 'hiterator/operators';
  export const shared: Promise<number> = aiter(share(() => [1])).sum();
  export const pairs: [number, string][] = iter.range(2).zip('ab').toArray();
  export const lengths: Promise<number> = aiter(['a']).map(async (text) => text.length, { concurrency: 2 }).sum();
  export const doubled: number[] = [1].values().map((n) => n * 2).toArray();
  export const chain: HIterator<number> = iter([1]);
  // @ts-expect-error strings cannot be summed
  iter('ab').sum();
`;

describe.each([
  ['the tarball', () => tarball],
  ['a git URL', () => gitUrl()],
])('installed from %s', (_, spec) => {
  let project;
  beforeAll(() => {
    project = projectWith(spec());
  });

  const evaluate = (code) => JSON.parse(run(project, process.execPath, '--input-type=module', '--eval', code));

  function bundle(contents, platform, options = {}) {
    const stdin = { contents, resolveDir: project };
    return buildSync({ stdin, bundle: true, platform, write: false, logLevel: 'error', ...options }).outputFiles[0]
      .text;
  }

  test('it brings no other package', () => {
    expect(readdirSync(join(project, 'node_modules')).filter((name) => name[0] !== '.')).toEqual(['hiterator']);
  });

  test('import and require give the same objects, and nothing more', () => {
    const seen = evaluate(`
      import * as imported from 'hiterator';
      import { createRequire } from 'node:module';
      const required = createRequire(process.cwd() + '/')('hiterator');
      const names = (exports) => Object.keys(exports).sort();
      const shared = names(imported).filter((name) => imported[name] === required[name]);
      console.log(JSON.stringify([names(imported), names(required), shared, required.iter([1, 2]).sum()]));
    `);
    expect(seen).toEqual([EXPORTS, EXPORTS, EXPORTS, 3]);
  });

  test('the main entry touches no global and no built-in prototype', () => {
    const [before, after] = evaluate(`
      const { getPrototypeOf } = Object;
      const shared = [globalThis, Symbol, getPrototypeOf(getPrototypeOf([].values())),
        getPrototypeOf(getPrototypeOf(async function* () {}.prototype))];
      const keys = () => shared.map((object) => Reflect.ownKeys(object).map(String));
      const before = keys();
      await import('hiterator');
      console.log(JSON.stringify([before, keys()]));
    `);
    expect(after).toEqual(before);
  });

  test.each(['polyfill', 'polyfill/sync', 'polyfill/async'])('%s loads by import and by require', (entry) => {
    const report = `console.log(typeof ${entry.endsWith('async') ? 'AsyncIterator.from' : 'Iterator.zip'})`;
    expect(run(project, process.execPath, '-e', `require('hiterator/${entry}'); ${report}`)).toBe('function');
    expect(run(project, process.execPath, '-e', `import('hiterator/${entry}').then(() => ${report})`)).toBe('function');
  });

  test('a browser bundle has one copy of each class between import and require', () => {
    const code = bundle(
      "import { HIterator } from 'hiterator'; console.log(HIterator === require('hiterator').HIterator)",
      'browser',
    );
    writeFileSync(join(project, 'bundle.cjs'), code);
    expect(run(project, process.execPath, 'bundle.cjs')).toBe('true');
  });

  test('by default, only the build for Node makes code from text', () => {
    const program = "import { iter } from 'hiterator'; import 'hiterator/polyfill'; console.log(iter)";
    const generatesCode = /\b(Function|eval)\s*\(/;
    expect(bundle(program, 'node')).toMatch(generatesCode);
    expect(bundle(program, 'browser')).not.toMatch(generatesCode);
    const scriptTagBuild = join(project, 'node_modules/hiterator/dist/polyfill/global.min.js');
    expect(readFileSync(scriptTagBuild, 'utf8')).not.toMatch(generatesCode);
  });

  test('a bundle has HChain and the strict checks only if it imports them', () => {
    const program = "import { aiter, iter, tuple } from 'hiterator'; console.log(aiter, iter, tuple);";
    expect(bundle(program, 'browser')).not.toMatch(/HChain|rewrap|read once/);
    expect(bundle("import { HChain } from 'hiterator'; console.log(HChain)", 'browser')).toContain('rewrap');
    expect(bundle(`import 'hiterator/strict'; ${program}`, 'browser')).toContain('read once');
  });

  test('a bundler drops an unused import of the main entry', () => {
    expect(bundle("import 'hiterator'; console.log('kept')", 'browser')).not.toContain('HIterator');
  });

  describe('hiterator/operators', () => {
    /** A text that only the code of that operator has. */
    const MARKS = { expand: 'children to return', share: 'items behind', timeWindows: 'raise lateness' };

    test.each(Object.keys(MARKS))('a bundle that imports %s lacks the other two', (name) => {
      const code = bundle(`import { ${name} } from 'hiterator/operators'; console.log(${name})`, 'browser');
      expect(Object.keys(MARKS).filter((other) => code.includes(MARKS[other]))).toEqual([name]);
    });

    test("import and require give the three operators, which make the user's own class", () => {
      const seen = evaluate(`
        import { HAsyncIterator } from 'hiterator';
        import * as imported from 'hiterator/operators';
        import { createRequire } from 'node:module';
        const required = createRequire(process.cwd() + '/')('hiterator/operators');
        const isOurs = ({ share }) => share(() => [])[Symbol.asyncIterator]() instanceof HAsyncIterator;
        console.log(JSON.stringify([imported, required].map((entry) => [Object.keys(entry).sort(), isOurs(entry)])));
      `);
      expect(seen).toEqual(Array(2).fill([Object.keys(MARKS), true]));
    });
  });

  describe('hiterator/compile', () => {
    const COUNT_LOOPS = `
      let loops = 0;
      globalThis.Function = new Proxy(Function, { construct: (target, args) => (loops++, new target(...args)) });
      const runLong = () => iter.range(1e6).map((n) => n % 2).sum();`;
    const BY_IMPORT = ["import { iter } from 'hiterator';", "import 'hiterator/compile';"];
    const BY_REQUIRE = ["const { iter } = require('hiterator');", "require('hiterator/compile');"];

    test.each([
      ['is off without it', [BY_IMPORT[0]], {}, 0],
      ['by import', BY_IMPORT, {}, 1],
      ['by require', BY_REQUIRE, {}, 1],
      ['by require, for classes that came by import', [BY_IMPORT[0], BY_REQUIRE[1]], {}, 1],
      ['by require, with no "module" condition', BY_REQUIRE, { conditions: [] }, 1],
    ])('generation in a minified browser bundle: %s', (_, imports, options, loops) => {
      const program = `${imports.join('')}${COUNT_LOOPS} console.log(runLong(), loops)`;
      writeFileSync(join(project, 'bundle.cjs'), bundle(program, 'browser', { minify: true, ...options }));
      expect(run(project, process.execPath, 'bundle.cjs')).toBe(`500000 ${loops}`);
    });

    test('under Node it exports nothing, and keeps the loops that were made', () => {
      const seen = evaluate(`
        import { iter } from 'hiterator';
        import { createRequire } from 'node:module';
        ${COUNT_LOOPS}
        runLong();
        const entries = [await import('hiterator/compile'), createRequire(process.cwd() + '/')('hiterator/compile')];
        console.log(JSON.stringify([entries.map(Object.keys), runLong(), loops]));
      `);
      expect(seen).toEqual([[[], []], 500000, 1]);
    });

    test('the exports for browsers keep their names', () => {
      const seen = evaluate(`
        import * as imported from './node_modules/hiterator/dist/index.js';
        import required from './node_modules/hiterator/dist/index.cjs';
        const names = (exports) => Object.values(exports).map(({ name }) => name).sort();
        console.log(JSON.stringify([names(imported), names(required)]));
      `);
      expect(seen).toEqual([EXPORTS, EXPORTS]);
    });

    test('the entries for browsers show no internals', () => {
      const seen = evaluate(`
        import { createRequire } from 'node:module';
        const require = createRequire(process.cwd() + '/');
        const names = (exports) => Object.keys(exports).sort();
        const paths = ['index', 'compile'].map((name) => './node_modules/hiterator/dist/' + name);
        const imported = await Promise.all(paths.map((path) => import(path + '.js')));
        console.log(JSON.stringify([imported.map(names), paths.map((path) => names(require(path + '.cjs')))]));
      `);
      expect(seen).toEqual([
        [EXPORTS, []],
        [EXPORTS, []],
      ]);
    });
  });

  test('source maps name paths inside the package, and hold their text', () => {
    const root = join(project, 'node_modules/hiterator');
    const sources = readdirSync(root, { recursive: true })
      .filter((name) => name.endsWith('.map'))
      .flatMap((name) => {
        const { sources, sourcesContent } = JSON.parse(readFileSync(join(root, name), 'utf8'));
        return sources.map((source, at) => [relative(root, join(root, dirname(name), source)), sourcesContent[at]]);
      });
    expect(sources.length).toBeGreaterThan(0);
    for (const [path, text] of sources) {
      expect(path).toMatch(/^(src|polyfill)\//);
      expect(text).toBe(readFileSync(join(checkout, path), 'utf8'));
    }
  });

  test.each(['js', 'cjs'])('the source map of library.%s leads a stack trace to the right line', (extension) => {
    const program = `
      import { iter } from './node_modules/hiterator/dist/index.${extension}';
      try { iter([]).take(-1); } catch ({ stack }) { console.log(stack); }`;
    const stack = run(project, process.execPath, '--enable-source-maps', '--input-type=module', '--eval', program);
    const [, path, line] = stack.match(/hiterator\/(src\/.*?):(\d+)/);
    expect(readFileSync(join(checkout, path), 'utf8').split('\n')[line - 1]).toContain('throw new');
  });

  describe.each(['typescript-5.6', 'typescript-latest'])('%s', (compiler) => {
    test.each([
      ['nodenext', 'nodenext', ['user.mts', 'user.cts']],
      ['bundler', 'esnext', ['user.ts']],
    ])('checks a program under %s resolution', (moduleResolution, module, files) => {
      for (const file of files) writeFileSync(join(project, file), TYPED_PROGRAM);
      const checks = { strict: true, skipLibCheck: false, noEmit: true, target: 'es2022', lib: ['es2022'], types: [] };
      const compilerOptions = { ...checks, module, moduleResolution };
      writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
      expect(run(project, tool(compiler))).toBe('');
    });
  });
});

test('a clone with core.autocrlf=true, as on Windows, has the same bytes', () => {
  const [original, clone] = [snapshot(), emptyFolder()];
  run(clone, 'git', 'clone', '--config', 'core.autocrlf=true', original, '.');
  const files = run(original, 'git', 'ls-files').split('\n');
  expect(files).toContain('README.md');
  expect(files.filter((file) => !readFileSync(join(clone, file)).equals(readFileSync(join(original, file))))).toEqual(
    [],
  );
});

test('publint finds nothing', () => {
  expect(run(checkout, 'npx', 'publint', 'run', '--strict', tarball)).toContain('All good');
});

test('@arethetypeswrong/cli finds nothing', () => {
  expect(run(checkout, 'npx', 'attw', '--no-definitely-typed', tarball)).toContain('No problems found');
});
