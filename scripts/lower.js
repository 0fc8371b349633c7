// Bundles a program and its packages into one script, with newer syntax compiled away, as a user's build does.
// `node scripts/lower.js babel program.js` prints the script. Babel and Metro need Node 22.
import { readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';
import { ensureTool } from './engines.js';

async function bundle(entry, options) {
  const { outputFiles } = await build({ entryPoints: [entry], bundle: true, write: false, ...options });
  return outputFiles[0].text;
}

/** Compiles each file on its own, as a bundler's loader does. */
function bundleThrough(entry, compile) {
  const load = ({ path }) => ({ contents: compile(readFileSync(path, 'utf8')) });
  return bundle(entry, { plugins: [{ name: 'compile', setup: (on) => on.onLoad({ filter: /\.js$/ }, load) }] });
}

/** With React Native's Babel preset. The entry's folder is the project, and must hold its packages. */
async function bundleWithMetro(entry, profile) {
  const manifest = realpathSync(ensureTool('metro'));
  const require = createRequire(manifest);
  const packages = join(manifest, '../..');
  const { getDefaultConfig, mergeConfig } = require('metro-config');
  const config = mergeConfig(await getDefaultConfig(dirname(entry)), {
    watchFolders: [dirname(entry), packages],
    resolver: { nodeModulesPaths: [packages], useWatchman: false, unstable_conditionNames: ['react-native'] },
    transformer: { babelTransformerPath: require.resolve('@react-native/metro-babel-transformer') },
    cacheStores: [],
    maxWorkers: 1,
    reporter: { update() {} },
  });
  const { code } = await require('metro').runBuild(config, {
    entry,
    platform: 'android',
    dev: false,
    minify: false,
    unstable_transformProfile: profile,
  });
  return code;
}

/** Each goes down to the oldest target in wide use. */
const COMPILERS = {
  esbuild: (entry) => bundle(entry, { target: 'es2017' }),

  babel(entry) {
    const require = createRequire(ensureTool('babel'));
    const presets = [[require.resolve('@babel/preset-env'), { modules: false }]];
    const options = { presets, targets: 'ie 11', configFile: false };
    return bundleThrough(entry, (code) => require('@babel/core').transformSync(code, options).code);
  },

  swc(entry) {
    const swc = createRequire(ensureTool('swc'))('@swc/core');
    return bundleThrough(entry, (code) => swc.transformSync(code, { jsc: { target: 'es5' }, swcrc: false }).code);
  },

  typescript(entry) {
    const typescript = createRequire(import.meta.url)('typescript');
    const compilerOptions = { target: 'es2015', module: 'esnext' };
    return bundleThrough(entry, (code) => typescript.transpileModule(code, { compilerOptions }).outputText);
  },

  metro: (entry) => bundleWithMetro(entry, 'default'),

  /** The profile for today's Hermes, which keeps classes. */
  'metro-classes': (entry) => bundleWithMetro(entry, 'hermes-stable'),
};

const [compiler, entry] = process.argv.slice(2);
if (!Object.hasOwn(COMPILERS, compiler) || !entry) {
  throw new RangeError(`Give a compiler and an entry file. Compilers: ${Object.keys(COMPILERS).join(', ')}.`);
}
process.stdout.write(await COMPILERS[compiler](realpathSync(entry)));
