// Packs the package once for all the tests, into a folder outside the checkout.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export default function pack({ rootDir }) {
  const folder = mkdtempSync(join(tmpdir(), 'hiterator-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  execFileSync('npm', ['pack', '--silent', '--pack-destination', folder], { cwd: rootDir });
  process.env.TARBALL = join(folder, readdirSync(folder)[0]);
}
