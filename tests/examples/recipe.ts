import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { examplesIn } from '../docs/support/examples';
import { instrument } from '../docs/support/instrument';
import { ROOT } from '../docs/support/publicApi';

/** The example of docs/services.md that contains `text`, as JavaScript for a test to add its own code to. */
export function serviceRecipe(text: string): string {
  const page = 'docs/services.md';
  const { code, language } = examplesIn(page, readFileSync(join(ROOT, page), 'utf8')).find(({ code }) =>
    code.includes(text),
  )!;
  return instrument(code, language).script;
}
