import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { checkout, emptyFolder, run } from './support';

/** A repository of the work tree as it is now, so that uncommitted changes are tested too. */
export function snapshot() {
  const folder = emptyFolder();
  const files = run(checkout, 'git', 'ls-files', '--cached', '--others', '--exclude-standard').split('\n');
  const deleted = run(checkout, 'git', 'ls-files', '--deleted').split('\n');
  for (const file of files) if (!deleted.includes(file)) cpSync(join(checkout, file), join(folder, file));
  run(folder, 'git', 'init');
  run(folder, 'git', 'add', '.');
  run(folder, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', 'commit', '-m', 'Snapshot');
  return folder;
}

export const gitUrl = () => `git+${pathToFileURL(snapshot())}`;
