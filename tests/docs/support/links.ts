// Finds the links of the manual that lead nowhere.
import { existsSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';

const withoutCode = (markdown: string) => markdown.replace(/^```[^]*?^```/gm, '');

/** The anchors that GitHub gives to the headings. */
function anchorsOf(markdown: string): string[] {
  return [...withoutCode(markdown).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

/** Follows relative links from the README in `root`. Gives the pages reached, and the links with no file or heading. */
export function followLinks(root: string): { pages: string[]; dead: string[] } {
  const read = (path: string) => readFileSync(join(root, path), 'utf8');
  const pages = new Set(['README.md']);
  const dead: string[] = [];
  for (const page of pages) {
    for (const [, link] of withoutCode(read(page)).matchAll(/\]\((?!https?:)([^)\s]+)\)/g)) {
      const [file, anchor] = link.split('#');
      const target = file ? posix.join(posix.dirname(page), file) : page;
      const isAlive = existsSync(join(root, target)) && (!anchor || anchorsOf(read(target)).includes(anchor));
      if (!isAlive) dead.push(`${page}: ${link}`);
      else if (target.endsWith('.md')) pages.add(target);
    }
  }
  return { pages: [...pages].sort(), dead };
}
