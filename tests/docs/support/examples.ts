// Finds the examples of the manual.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { classes, members, ROOT } from './publicApi';

export interface Example {
  /** Where to find it. */
  title: string;
  language: 'js' | 'ts';
  /** A complete ES module. */
  code: string;
}

const IMPORTS =
  "import { aiter, awrap, HAsyncChain, HAsyncIterator, HChain, HIterator, iter, tuple, wrap } from 'hiterator';\n";
const FENCED_BLOCK = /^[ \t]*```(js|ts|javascript|typescript)\b.*\n([^]*?)^[ \t]*```/gm;

export const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)].filter((path) =>
  path.endsWith('.md'),
);

export function examplesIn(page: string, markdown: string): Example[] {
  return [...markdown.matchAll(FENCED_BLOCK)].map(({ 1: language, 2: code, index }) => ({
    title: `${page}:${markdown.slice(0, index).split('\n').length}`,
    language: language.startsWith('j') ? 'js' : 'ts',
    // The reference shows the examples of the comments, and names their imports once at its top.
    code: page === 'docs/reference.md' ? IMPORTS + code : code,
  }));
}

export function allExamples(): Example[] {
  const inComments = [...classes.map((entry) => ({ ...entry, owner: 'src' })), ...members].map(
    ({ owner, name, example = '' }): Example => ({
      title: `${owner}: ${name}`,
      language: 'ts',
      code: IMPORTS + example,
    }),
  );
  return [...inComments, ...PAGES.flatMap((page) => examplesIn(page, readFileSync(join(ROOT, page), 'utf8')))];
}
