import { transform } from './jest.config.js';

export default {
  displayName: 'package',
  globalSetup: '<rootDir>/tests/package/pack.js',
  testTimeout: 600_000,
  transform,
  testMatch: ['<rootDir>/tests/package/*.test.ts'],
};
