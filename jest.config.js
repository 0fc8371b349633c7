const tsconfig = {
  module: 'commonjs',
  target: 'ES2022',
  esModuleInterop: true,
  isolatedModules: true,
  useDefineForClassFields: false,
};

export const shared = {
  transform: { '\\.ts$': ['ts-jest', { tsconfig }] },
  setupFilesAfterEnv: ['<rootDir>/tests/support/sameLength.ts'],
};

export default {
  testTimeout: 60_000,
  // Jest leaves one core free by default, which on two cores means one test file at a time.
  maxWorkers: '100%',
  projects: [
    {
      displayName: 'plain',
      ...shared,
      testMatch: ['<rootDir>/tests/**/*.test.ts'],
      // These install the package and other engines: see jest.package.config.js.
      testPathIgnorePatterns: ['<rootDir>/tests/package/'],
    },
    {
      displayName: 'generated',
      ...shared,
      // No braces: on Windows Jest would take the separator before them for an escape.
      testMatch: ['<rootDir>/tests/laws/**/*.test.ts', '<rootDir>/tests/operators/**/*.test.ts'],
      setupFiles: ['<rootDir>/tests/compile/alwaysGenerate.ts'],
    },
  ],
};
