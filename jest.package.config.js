import { transform } from './jest.config.js';

/** The browser's build has its internals renamed, so the quicker tests of behaviour run on it too. */
const built = (displayName, folders, setupFiles) => ({
  displayName,
  transform,
  testMatch: ['laws/randomChains', ...folders.map((folder) => `${folder}/*`)].map(
    (path) => `<rootDir>/tests/${path}.test.ts`,
  ),
  testPathIgnorePatterns: ['/(memory|process)\\.test'],
  moduleNameMapper: { '^(\\.\\./)+src$': '<rootDir>/dist/index.cjs' },
  setupFiles,
});

export default {
  globalSetup: '<rootDir>/tests/package/pack.js',
  testTimeout: 600_000,
  projects: [
    { displayName: 'package', transform, testMatch: ['<rootDir>/tests/package/*.test.ts'] },
    built('built', ['operators', 'concurrency', 'streams', 'text'], []),
    built('built-generated', ['operators'], ['<rootDir>/tests/package/alwaysGenerate.ts']),
  ],
};
