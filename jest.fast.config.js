// About a minute on two cores: the tests of jest.method.config.js, on the shared loop only, without the slow files.
import methods, { pathOf } from './jest.method.config.js';

const SLOW = `laws/awaitClose laws/context laws/coreJs laws/discards laws/memory laws/randomChains laws/scale
laws/slowSources laws/timers operators/keys operators/mixedColumns operators/orderingGaps concurrency/mixedOptions
concurrency/route concurrency/scheduler concurrency/sourceFails concurrency/through outside/expand
streams/differential streams/through streams/throughDifferential`.split(/\s/);

const [plain] = methods.projects;

export default {
  ...methods,
  projects: [{ ...plain, testPathIgnorePatterns: [...plain.testPathIgnorePatterns, ...SLOW.map(pathOf)] }],
};
