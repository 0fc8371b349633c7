// Imports the instrumented examples that a job file lists, one after another, and logs what went wrong in each.
import { appendFileSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { inspect, isDeepStrictEqual } from 'node:util';

const { examples, log } = JSON.parse(readFileSync(process.argv[2], 'utf8'));

for (const { path, claims } of examples) {
  const problems = [];
  const unreached = new Set(claims.keys());
  const onError = (error) => problems.push(`threw ${inspect(error)}`);
  globalThis.checkStated = (index, actual, expected) => {
    unreached.delete(index);
    if (!isDeepStrictEqual(actual, expected))
      problems.push(`${claims[index]}, but got ${inspect(actual, { depth: 9 })}`);
  };

  let hasFinished = false;
  process.on('uncaughtException', onError);
  import(pathToFileURL(path)).catch(onError).then(() => (hasFinished = true));
  // An example is over when it has left nothing to run, so late checks and late errors count as its own.
  await new Promise((resolve) => process.once('beforeExit', () => setImmediate(resolve)));
  process.off('uncaughtException', onError);

  if (!hasFinished) problems.push('awaits something that never happens');
  for (const index of unreached) problems.push(`never reached: ${claims[index]}`);
  appendFileSync(log, `${JSON.stringify([path, problems])}\n`);
}
