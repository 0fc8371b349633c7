// A doc comment has `@param`, `@returns` and `@throws` wherever they add to the signature. These are the cases that a program can check.
import { aiter, iter } from '../../src';
import { addOns, members, type Member } from './support/publicApi';

const all = [...members, ...addOns];
const label = ({ owner, name }: Member) => `${owner}: ${name}`;
const namesOf = (list: { name: string }[]) => list.map(({ name }) => name);
/** Lists `owner: member: parameter` for each name that `find` returns. */
const offenders = (find: (member: Member) => string[]) =>
  all.flatMap((member) => find(member).map((name) => `${label(member)}: ${name}`));

test('each @param names a parameter', () => {
  expect(
    offenders(({ params, parameters }) => namesOf(params).filter((name) => !namesOf(parameters).includes(name))),
  ).toEqual([]);
});

test('each optional parameter has a @param, since a signature cannot say what leaving it out does', () => {
  const undocumented = ({ params, parameters }: Member) =>
    namesOf(parameters.filter(({ isOptional }) => isOptional)).filter((name) => !namesOf(params).includes(name));
  expect(offenders(undocumented)).toEqual([]);
});

test('a method that may return undefined has a @returns that says when', () => {
  const optional = all.filter(({ signatures }) =>
    signatures.some((text) => /\): (Promise<)?\w+ \| undefined>?$/.test(text)),
  );
  expect(namesOf(optional)).toContain('find');
  expect(optional.filter(({ returns }) => !returns?.includes('`undefined` if')).map(label)).toEqual([]);
});

test('the signatures of the reference have the real parameters', () => {
  const unshown = ({ signatures, parameters }: Member) =>
    namesOf(parameters).filter((name) => !signatures.some((text) => new RegExp(`\\b${name}\\??: `).test(text)));
  expect(offenders(unshown)).toEqual([]);
});

describe('@throws agrees with what a method does', () => {
  const methods = members.filter(({ owner, name }) => owner.endsWith('Iterator') && /^\w+$/.test(name));
  const isOfType = ({ signatures }: Member, name: string, type: RegExp) =>
    type.test(signatures[0].split(new RegExp(`[( ]${name}\\??: `))[1] ?? '');
  const NUMBER = /^number[,)]/;
  const FUNCTION = /^\(/;

  /** Calls a method with `value` for one parameter and good values for those that it needs. Returns the error, if any. */
  async function errorFor(member: Member, parameter: string, value: unknown): Promise<Error | undefined> {
    const args = member.parameters.map(({ name, isOptional }) => {
      if (name === parameter) return value;
      if (isOptional) return undefined;
      return isOfType(member, name, NUMBER) ? 1 : isOfType(member, name, FUNCTION) ? () => 0 : [];
    });
    const chain = member.owner === 'HIterator' ? iter([]) : aiter([]);
    try {
      await Reflect.apply(Reflect.get(chain, member.name), chain, args);
      return undefined;
    } catch (error) {
      return error as Error;
    }
  }

  const parametersOfType = (list: Member[], type: RegExp) =>
    list.flatMap((member) =>
      namesOf(member.parameters)
        .filter((name) => isOfType(member, name, type))
        .map((name) => [label(member), name, member] as const),
    );
  const says = ({ throws }: Member, ...parts: string[]) =>
    throws.some((text) => parts.every((part) => text.includes(part)));

  test.each(parametersOfType(methods, NUMBER))('%s, for a negative %s', async (_, name, member) => {
    const isRefused = (await errorFor(member, name, -1))?.name === 'RangeError';
    expect(says(member, '`RangeError`', `\`${name}\``)).toBe(isRefused);
  });

  const syncMethods = methods.filter(({ owner }) => owner === 'HIterator');
  test.each(parametersOfType(syncMethods, FUNCTION))('%s, for an async %s', async (_, name, member) => {
    const isRefused = /use aiter/.test(`${await errorFor(member, name, async () => 0)}`);
    expect(says(member, '`TypeError`', `\`${name}\``, '`async`')).toBe(isRefused);
  });
});
