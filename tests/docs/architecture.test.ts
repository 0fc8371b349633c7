// The worked operator does what the page says, with no more code than the page shows.
import { AsyncLocalStorage } from 'node:async_hooks';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { aiter } from '../../src';
import { expose } from '../../src/HAsyncIterator';
import { STAGE } from '../../src/sources/open';
import { at, idleAfter } from '../concurrency/support/sources';
import { advance, settle, timeline, useFakeTime } from '../support/fakeTime';
import { raise } from '../support/outcomes';
import { sample } from './support/sample';

useFakeTime();

const sampled = (source, summarise) => expose(sample(aiter(source)[STAGE](), 10, summarise));
const read = (path: string) => readFileSync(join(__dirname, path), 'utf8');

test('the page shows this code', () => {
  const code = read('support/sample.ts');
  expect(read('../../docs/architecture.md')).toContain(code.slice(code.indexOf('export function')));
});

test('it summarises each period', async () => {
  expect((await timeline(sampled(at([1, 2, 20], 50), String))).join(' ')).toBe('11,1,2 30,20');
});

test("its callback runs in the reader's context", async () => {
  const storage = new AsyncLocalStorage();
  const first = storage.run('reader', () => sampled(idleAfter(1), () => storage.getStore()).first());
  expect((await settle(first)).value).toBe('reader');
});

test('a callback that throws fails the chain, and closes the source', async () => {
  const source = idleAfter(1);
  expect([(await settle(sampled(source, () => raise('boom')).count())).reason, source.closes]).toEqual(['boom', 1]);
});

test('closing leaves no timer', async () => {
  const chain = sampled(idleAfter(1), String);
  void chain.next();
  await advance(5);
  const before = jest.getTimerCount();
  await chain.return();
  expect([before, jest.getTimerCount()]).toEqual([1, 0]);
});
