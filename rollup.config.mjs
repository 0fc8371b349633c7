import polyfillBuilds from './polyfill/rollup.config.mjs';

export default [...polyfillBuilds];
