import typescript from '@rollup/plugin-typescript';
import { dts } from 'rollup-plugin-dts';
import polyfillBuilds from './polyfill/rollup.config.mjs';

const compile = () =>
  typescript({ noEmit: false, include: ['src/**/*.ts'], removeComments: true, inlineSources: true });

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
const importWrapper = {
  name: 'import-wrapper',
  generateBundle(_, bundle) {
    const source = `export { ${bundle['node.cjs'].exports.join(', ')} } from './node.cjs';\n`;
    this.emitFile({ type: 'asset', fileName: 'node.js', source });
  },
};

export default [
  {
    input: ['src/index.ts', 'src/compile.ts'],
    plugins: [compile()],
    output: [sharedOutput('es', 'js'), sharedOutput('cjs', 'cjs')],
  },
  {
    input: 'src/node.ts',
    plugins: [compile(), importWrapper, emit('empty.js', 'export {};\n'), emit('empty.cjs', "'use strict';\n")],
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
  ...polyfillBuilds,
];
