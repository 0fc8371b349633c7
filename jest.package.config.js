import { transform } from './jest.config.js';

export default {
  transform,
  testMatch: ['<rootDir>/tests/package/*.test.ts'],
  globalSetup: '<rootDir>/tests/package/pack.js',
  testTimeout: 600_000,
};
