import typescript from '@rollup/plugin-typescript';
import { dts } from 'rollup-plugin-dts';
import polyfillBuilds from './polyfill/rollup.config.mjs';

const compile = (tsconfig = 'tsconfig.json') =>
  typescript({ tsconfig, noEmit: false, include: ['src/**/*.ts'], removeComments: true, inlineSources: true });

/** The subclasses have a file of their own, since a bundler drops a whole unused file whatever its top level does. */
function chunkOf(path) {
  if (/src.chains./.test(path)) return 'chains';
  return /src.(compile(\.ts|.\w+\.ts)|index\.ts)$/.test(path) ? undefined : 'library';
}

/** Both entries import `library`, so that `compile` reaches internals which `index` does not export. */
const sharedOutput = (format, extension) => ({
  dir: 'dist',
  format,
  sourcemap: true,
  entryFileNames: `[name].${extension}`,
  chunkFileNames: `[name].${extension}`,
  manualChunks: chunkOf,
  minifyInternalExports: false,
});

const emit = (fileName, source) => ({
  name: 'emit',
  generateBundle() {
    this.emitFile({ type: 'asset', fileName, source });
  },
});

/**
 * Under Node, `import` goes through the CommonJS build, so that both ways in get the same classes. Node scans a CommonJS
 * file for its exports before it runs it, so `import` is given a short file that only lists them.
 */
const importWrapper = (entry) => ({
  name: 'import-wrapper',
  generateBundle(_, bundle) {
    const names = bundle[`${entry}.cjs`].exports;
    const write = (fileName, ...lines) => this.emitFile({ type: 'asset', fileName, source: `${lines.join('\n')}\n` });
    write(`${entry}.js`, `export { ${names.join(', ')} } from './${entry}.names.cjs';`);
    write(
      `${entry}.names.cjs`,
      `const entry = require('./${entry}.cjs');`,
      ...names.map((name) => `exports.${name} = entry.${name};`),
    );
  },
});

/** An entry that imports the main one by name shares the user's classes, and needs that entry's types built first. */
function addOn(name, output, ...plugins) {
  const source = { input: `src/${name}.ts`, external: ['hiterator', /^node:/] };
  const tsconfig = `src/${name}/tsconfig.json`;
  return [
    { ...source, plugins: [compile(tsconfig), ...plugins], output },
    {
      ...source,
      plugins: [dts({ tsconfig }), emit(`${name}.d.ts`, `export * from './${name}.cjs';\n`)],
      output: { file: `dist/${name}.d.cts` },
    },
  ];
}

const commonJs = (name) => ({ file: `dist/${name}.cjs`, format: 'cjs', sourcemap: true });
const esModule = (name) => ({ file: `dist/${name}.js`, format: 'es', sourcemap: true });

export default [
  {
    input: ['src/index.ts', 'src/compile.ts'],
    plugins: [compile()],
    output: [sharedOutput('es', 'js'), sharedOutput('cjs', 'cjs')],
  },
  {
    input: 'src/node.ts',
    plugins: [compile(), importWrapper('node'), emit('empty.js', 'export {};\n'), emit('empty.cjs', "'use strict';\n")],
    output: commonJs('node'),
  },
  {
    input: 'src/index.ts',
    plugins: [dts(), emit('index.d.ts', "export * from './index.cjs';\n")],
    output: {
      file: 'dist/index.d.cts',
      banner: '/// <reference lib="es2020" />\n/// <reference lib="esnext.disposable" />',
    },
  },
  ...addOn('disk', commonJs('disk'), importWrapper('disk')),
  ...addOn('operators', [commonJs('operators'), esModule('operators')]),
  ...addOn('strict', [commonJs('strict'), esModule('strict')]),
  ...polyfillBuilds,
];
