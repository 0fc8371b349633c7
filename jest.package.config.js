import { shared } from './jest.config.js';

export default {
  displayName: 'package',
  globalSetup: '<rootDir>/tests/package/pack.js',
  testTimeout: 600_000,
  ...shared,
  testMatch: ['<rootDir>/tests/package/*.test.ts'],
};
