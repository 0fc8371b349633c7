import { transform } from './jest.config.js';

/** The browser's build has its internals renamed, so the quicker tests of behaviour run on it too. */
const built = (displayName, paths, { setupFiles = [], replaced } = {}) => ({
  displayName,
  transform,
  testMatch: paths.map((path) => `<rootDir>/tests/${path}.test.ts`),
  testPathIgnorePatterns: ['/(memory|process)\\.test'],
  moduleNameMapper: { '^(\\.\\./)+src$': '<rootDir>/dist/index.cjs', ...replaced },
  setupFiles,
});

export default {
  globalSetup: '<rootDir>/tests/package/pack.js',
  testTimeout: 600_000,
  projects: [
    { displayName: 'package', transform, testMatch: ['<rootDir>/tests/package/*.test.ts'] },
    built('built', ['laws/randomChains', '{operators,concurrency,streams,text}/*']),
    built('built-generated', ['laws/randomChains', 'operators/*'], {
      setupFiles: ['<rootDir>/tests/package/alwaysGenerate.ts'],
    }),
    built('built-sameness', ['compile/sameness'], {
      replaced: { '^\\./support$': '<rootDir>/tests/package/generating.ts' },
    }),
  ],
};
