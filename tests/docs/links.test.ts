import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PAGES } from './support/examples';
import { followLinks } from './support/links';
import { ROOT } from './support/publicApi';
import { inScratchFolder } from './support/run';

test('links lead from the README to every page, and each to a file and a heading that exist', () => {
  expect(followLinks(ROOT)).toEqual({ pages: [...PAGES].sort(), dead: [] });
});

test('a missing file or heading is found, on any page', () => {
  const { dead } = inScratchFolder((folder) => {
    mkdirSync(join(folder, 'docs'));
    writeFileSync(join(folder, 'README.md'), '[a](docs/a.md#the-top) [b](docs/b.md)');
    writeFileSync(join(folder, 'docs/a.md'), '# The `top`\n[back](../README.md) [down](#the-end)');
    return followLinks(folder);
  });
  expect(dead).toEqual(['README.md: docs/b.md', 'docs/a.md: #the-end']);
});
