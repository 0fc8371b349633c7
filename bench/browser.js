// Prints how much faster chains run in Chromium with `hiterator/compile` imported. Run `npm run build` first.
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { launchChromium } from '../scripts/chromium.cjs';

const ROUNDS = 25;
const ROUND_MS = 40;

const JOBS = `
  import { iter } from 'hiterator';
  const numbers = Array.from({ length: 100_000 }, (_, n) => n);
  const records = numbers.map((id) => ({ id, isPaid: id % 3 > 0, cents: id % 1000 }));
  globalThis.jobs = {
    'map, filter and reduce over an array': () =>
      iter(numbers).map((n) => n * 3).filter((n) => n % 2 === 0).reduce((total, n) => total + (n & 255), 0),
    'filter, map and sum over records': () =>
      iter(records).filter((record) => record.isPaid).map((record) => record.cents).sum(),
    'map, filter and count over a range': () =>
      iter.range(100_000).map((n) => n * 7).filter((n) => n % 5 === 0).count(),
  };`;

/** A page of its own for each contestant, since the import changes every chain on a page. */
async function openPage(browser, contents) {
  const stdin = { contents, resolveDir: fileURLToPath(new URL('..', import.meta.url)) };
  const page = await browser.newPage();
  await page.addScriptTag({ content: buildSync({ stdin, bundle: true, write: false }).outputFiles[0].text });
  return page;
}

/** Runs in the page. */
function timeRound([name, duration]) {
  const start = performance.now();
  let result;
  let runs = 0;
  for (; performance.now() - start < duration; runs++) result = globalThis.jobs[name]();
  return { result, ms: (performance.now() - start) / runs };
}

/** The pages take turns, and each keeps its best round. */
async function compare(name, pages) {
  const best = pages.map(() => Infinity);
  const results = new Set();
  for (let round = 0; round < ROUNDS; round++) {
    for (const [at, page] of pages.entries()) {
      const { result, ms } = await page.evaluate(timeRound, [name, ROUND_MS]);
      results.add(result);
      best[at] = Math.min(best[at], ms);
    }
  }
  if (results.size !== 1) throw new Error(`${name}: the results differ: ${[...results].join(', ')}`);
  const [without, compiled] = best;
  return {
    'ms without': +without.toFixed(3),
    'ms with': +compiled.toFixed(3),
    ratio: +(without / compiled).toFixed(1),
  };
}

const browser = await launchChromium();
try {
  const pages = [await openPage(browser, JOBS), await openPage(browser, `import 'hiterator/compile';${JOBS}`)];
  const names = await pages[0].evaluate('Object.keys(jobs)');
  // While a page has run one chain alone, the engine inlines its callbacks into the shared loop too.
  const rows = { [`${names[0]}, as the page's only chain`]: await compare(names[0], pages) };
  for (const name of [...names.slice(1), names[0]]) rows[name] = await compare(name, pages);
  console.log(`Chromium ${browser.version()}, with and without hiterator/compile`);
  console.table(rows);
} finally {
  await browser.close();
}
