import terser from '@rollup/plugin-terser';
import typescript from '@rollup/plugin-typescript';

const output = (file, format, plugins) => ({ file: `dist/polyfill/${file}`, format, plugins, sourcemap: true });

const entry = (name, input, ...extraOutputs) => ({
  input,
  // The module is one strict function, since esbuild and Metro bundle a module's top level as sloppy code.
  output: [output(`${name}.js`, 'iife'), output(`${name}.cjs`, 'cjs'), ...extraOutputs],
  plugins: [typescript({ tsconfig: 'polyfill/tsconfig.json', noEmitOnError: true })],
});

export default [
  entry('index', 'polyfill/index.ts', output('global.min.js', 'iife', [terser()])),
  entry('sync', 'polyfill/sync/index.ts'),
  entry('async', 'polyfill/async/index.ts'),
];
