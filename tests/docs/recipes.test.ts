// examples.test.ts runs every block of the page. This makes sure that each recipe gives it something to check.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { examplesIn } from './support/examples';
import { instrument } from './support/instrument';
import { ROOT } from './support/publicApi';

const PAGE = 'docs/recipes.md';
const [, ...recipes] = readFileSync(join(ROOT, PAGE), 'utf8').split(/^### /m);

test.each(recipes.map((text) => [text.split('\n')[0], text]))('the recipe states its result: %s', (_, text) => {
  const claims = examplesIn(PAGE, text).flatMap(({ code, language }) => instrument(code, language).claims);
  expect(claims).not.toEqual([]);
});
