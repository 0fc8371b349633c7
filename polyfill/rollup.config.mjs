import terser from '@rollup/plugin-terser';
import typescript from '@rollup/plugin-typescript';

/** Metro turns a module into sloppy code unless it says otherwise. Rollup adds this to the other formats itself. */
export const strictIntro = (format) => (format === 'es' ? "'use strict';" : '');

const output = (file, format, plugins) => ({
  file: `dist/polyfill/${file}`,
  format,
  plugins,
  intro: strictIntro(format),
  sourcemap: true,
});

const entry = (name, input, ...extraOutputs) => ({
  input,
  output: [output(`${name}.js`, 'es'), output(`${name}.cjs`, 'cjs'), ...extraOutputs],
  plugins: [typescript({ tsconfig: 'polyfill/tsconfig.json', noEmitOnError: true })],
});

export default [
  entry('index', 'polyfill/index.ts', output('global.min.js', 'iife', [terser()])),
  entry('sync', 'polyfill/sync/index.ts'),
  entry('async', 'polyfill/async/index.ts'),
];
