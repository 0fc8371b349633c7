// Generates docs/reference.md from the doc comments in src/.
//   node scripts/reference.js           writes the page
//   node scripts/reference.js --check   fails if the page is stale
//   node scripts/reference.js --json    prints the documented members, for the tests
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { classes, MAIN_ENTRY, members } from './reference/api.js';
import { renderPage } from './reference/page.js';

const PAGE = new URL('../docs/reference.md', import.meta.url);

const [mode] = process.argv.slice(2);
if (mode === undefined) {
  writeFileSync(PAGE, renderPage());
} else if (mode === '--json') {
  const addOns = members.filter(({ entry }) => entry !== MAIN_ENTRY);
  console.log(JSON.stringify({ members: members.filter(({ entry }) => entry === MAIN_ENTRY), addOns, classes }));
} else if (mode !== '--check') {
  console.error('Usage: node scripts/reference.js [--check | --json]');
  process.exitCode = 2;
} else if (!existsSync(PAGE) || readFileSync(PAGE, 'utf8') !== renderPage()) {
  console.error('docs/reference.md is stale: run `npm run docs`.');
  process.exitCode = 1;
}
