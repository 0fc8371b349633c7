import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { addOns, classes, members, ROOT } from './support/publicApi';

const built = require(join(ROOT, 'dist/index.cjs'));

test('every function and method has a doc comment with an example that states a result', () => {
  const lacking = [...classes, ...members, ...addOns].filter(
    ({ summary, example }) => !summary || !example?.includes('// =>'),
  );
  expect(lacking).toEqual([]);
});

test.each(Object.keys(built))('the documented members of %s are those that it has when it runs', (owner) => {
  const value = built[owner];
  const isClass = owner.startsWith('H');
  const statics = Object.getOwnPropertyNames(value).filter((name) => typeof value[name] === 'function');
  const methods = isClass ? Object.getOwnPropertyNames(value.prototype).filter((name) => name !== 'constructor') : [];
  const actual = [isClass ? `new ${owner}` : owner, ...statics.map((name) => `${owner}.${name}`), ...methods];
  const documented = members.filter((member) => member.owner === owner && !member.name.startsWith('[Symbol.'));
  const redeclared = classes.find(({ name }) => name === owner)?.redeclared ?? [];
  expect([...documented.map(({ name }) => name), ...redeclared].sort()).toEqual(actual.sort());
});

test('the reference is up to date', () => {
  const check = [join(ROOT, 'scripts/reference.js'), '--check'];
  const { status, stderr } = spawnSync(process.execPath, check, { encoding: 'utf8' });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
});
