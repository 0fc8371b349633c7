import typescript from '@rollup/plugin-typescript';
import { dts } from 'rollup-plugin-dts';
import polyfillBuilds from './polyfill/rollup.config.mjs';

const compile = (tsconfig = 'tsconfig.json') =>
  typescript({ tsconfig, noEmit: false, include: ['src/**/*.ts'], removeComments: true, inlineSources: true });

/** Both entries import `library`, so that `compile` reaches internals which `index` does not export. */
const sharedOutput = (format, extension) => ({
  dir: 'dist',
  format,
  sourcemap: true,
  entryFileNames: `[name].${extension}`,
  chunkFileNames: `[name].${extension}`,
  manualChunks: { library: ['src/index.ts'] },
  minifyInternalExports: false,
});

const emit = (fileName, source) => ({
  name: 'emit',
  generateBundle() {
    this.emitFile({ type: 'asset', fileName, source });
  },
});

/** Under Node, `import` goes through the CommonJS build, so that both ways in get the same classes. */
const importWrapper = (entry) => ({
  name: 'import-wrapper',
  generateBundle(_, bundle) {
    const source = `export { ${bundle[`${entry}.cjs`].exports.join(', ')} } from './${entry}.cjs';\n`;
    this.emitFile({ type: 'asset', fileName: `${entry}.js`, source });
  },
});

/** It imports the main entry by name, so it shares the user's classes, and needs that entry's types built first. */
const disk = { input: 'src/disk.ts', external: ['hiterator', /^node:/] };
const DISK_TSCONFIG = 'src/disk/tsconfig.json';

export default [
  {
    input: ['src/index.ts', 'src/compile.ts'],
    plugins: [compile()],
    output: [sharedOutput('es', 'js'), sharedOutput('cjs', 'cjs')],
  },
  {
    input: 'src/node.ts',
    plugins: [compile(), importWrapper('node'), emit('empty.js', 'export {};\n'), emit('empty.cjs', "'use strict';\n")],
    output: { file: 'dist/node.cjs', format: 'cjs', sourcemap: true },
  },
  {
    input: 'src/index.ts',
    plugins: [dts(), emit('index.d.ts', "export * from './index.cjs';\n")],
    output: {
      file: 'dist/index.d.cts',
      banner: '/// <reference lib="es2020" />\n/// <reference lib="esnext.disposable" />',
    },
  },
  {
    ...disk,
    plugins: [compile(DISK_TSCONFIG), importWrapper('disk')],
    output: { file: 'dist/disk.cjs', format: 'cjs', sourcemap: true },
  },
  {
    ...disk,
    plugins: [dts({ tsconfig: DISK_TSCONFIG }), emit('disk.d.ts', "export * from './disk.cjs';\n")],
    output: { file: 'dist/disk.d.cts' },
  },
  ...polyfillBuilds,
];
