// About a minute on two cores: the tests of jest.method.config.js, on the shared loop only, without the slow files.
import methods, { pathOf } from './jest.method.config.js';

const SLOW = `concurrency/mixedOptions concurrency/reconnect concurrency/route concurrency/scheduler
concurrency/sourceFails concurrency/through laws/awaitClose laws/context laws/coreJs laws/discards
laws/identity laws/memory laws/randomChains laws/scale laws/slowSources laws/time laws/timers
operators/keys operators/mixedColumns operators/orderingGaps outside/expand streams/differential
streams/through streams/throughDifferential text/encodings`.split(/\s/);

const [plain] = methods.projects;

export default {
  ...methods,
  projects: [{ ...plain, testPathIgnorePatterns: [...plain.testPathIgnorePatterns, ...SLOW.map(pathOf)] }],
};
