import { join } from 'node:path';
import { followLinks } from '../docs/support/links';
import { checkout, projectWith, run, tarball } from './support';

let installed;
beforeAll(() => {
  installed = join(projectWith(tarball), 'node_modules/hiterator');
});

test('the installed README leads to the whole manual, with no dead link', () => {
  expect(followLinks(installed)).toEqual({ pages: followLinks(checkout).pages, dead: [] });
});

test('an installed example runs', () => {
  expect(run(installed, process.execPath, 'examples/crawler.js')).toContain('Done: 40 products');
});
