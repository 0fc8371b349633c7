// examples.test.ts runs every block of these pages. This makes sure that each recipe gives it something to check.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { examplesIn } from './support/examples';
import { instrument } from './support/instrument';
import { ROOT } from './support/publicApi';

describe.each(['docs/recipes.md', 'docs/services.md'])('%s', (page) => {
  const [, ...recipes] = readFileSync(join(ROOT, page), 'utf8').split(/^### /m);

  test.each(recipes.map((text) => [text.split('\n')[0], text]))('the recipe states its result: %s', (_, text) => {
    const claims = examplesIn(page, text).flatMap(({ code, language }) => instrument(code, language).claims);
    expect(claims).not.toEqual([]);
  });
});
