// The tests of the methods and their laws that import `src`, and so need no build.
import all from './jest.config.js';

const FOLDERS = ['laws', 'operators', 'concurrency', 'outside', 'strict', 'streams', 'text'];
const NEED_BUILD = [
  'concurrency/crowdsAndStops',
  'concurrency/database',
  'concurrency/memory',
  'concurrency/process',
  'outside/types',
  'text/memory',
];

export const pathOf = (name) => `<rootDir>/tests/${name}.test.ts`;

const [plain, generated] = all.projects;
const testMatch = FOLDERS.map((folder) => pathOf(`${folder}/*`));

export default {
  ...all,
  projects: [{ ...plain, testMatch, testPathIgnorePatterns: NEED_BUILD.map(pathOf) }, generated],
};
