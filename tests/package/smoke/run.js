// A suite maps each case's name to a function, the JSON that it must give, and any host global that the library
// needs for it. On an engine without that global, the case must fail with an error that names it.

async function runCase([run, expected, needs]) {
  const actual = await Promise.resolve().then(run).catch(String);
  if (!needs || needs in globalThis) return { expected, actual };
  const complaint = `needs ${needs}`;
  return { expected: complaint, actual: String(actual).includes(complaint) ? complaint : actual };
}

/** Gives, by name, what each case gave and what it should have. */
export async function runCases(suites, onStart) {
  const outcomes = {};
  for (const [name, testCase] of suites.flatMap(Object.entries)) {
    onStart?.(name);
    outcomes[name] = await runCase(testCase);
  }
  return outcomes;
}

/** Prints each case's name as it starts, and then the outcomes, on an engine with a console or with only `print`. */
export async function report(suites) {
  const print = (text) => (globalThis.console ? console.log(text) : globalThis.print(text));
  print(JSON.stringify(await runCases(suites, print)));
}
