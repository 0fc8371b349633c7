// The worked operators do what the page says, with no more code than the page shows.
import { AsyncLocalStorage } from 'node:async_hooks';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { aiter } from '../../src';
import { expose } from '../../src/HAsyncIterator';
import { STAGE } from '../../src/sources/open';
import { at, idleAfter, sleep } from '../concurrency/support/sources';
import { advance, settle, timeline, useFakeTime } from '../support/fakeTime';
import { raise } from '../support/outcomes';
import { endWhen } from './support/endWhen';
import { sample } from './support/sample';

useFakeTime();

const OPERATORS = { endWhen, sample };

const apply = (name: string, source, callback) => expose(name, OPERATORS[name](aiter(source)[STAGE](), 10, callback));
const read = (path: string) => readFileSync(join(__dirname, path), 'utf8');

describe.each(Object.keys(OPERATORS))('%s', (name) => {
  test('the page shows this code', () => {
    const code = read(`support/${name}.ts`);
    expect(read('../../docs/architecture.md')).toContain(code.slice(code.indexOf('export function')));
  });

  test("its callback runs in the reader's context", async () => {
    const storage = new AsyncLocalStorage();
    const stores = new Set();
    const chain = apply(name, at([1], 25), () => void stores.add(storage.getStore()));
    await settle(storage.run('reader', () => chain.count()));
    expect([...stores]).toEqual(['reader']);
  });

  test('a callback that throws fails the chain, and closes the source', async () => {
    const source = idleAfter(1);
    const { reason } = await settle(apply(name, source, () => raise('boom')).count());
    expect([reason, source.closes]).toEqual(['boom', 1]);
  });

  test('closing leaves no timer', async () => {
    const chain = apply(name, idleAfter(1), () => false);
    void chain.next();
    await advance(5);
    const before = jest.getTimerCount();
    await chain.return();
    expect([before, jest.getTimerCount()]).toEqual([1, 0]);
  });
});

test('sample summarises each period', async () => {
  expect((await timeline(apply('sample', at([1, 2, 20], 50), String))).join(' ')).toBe('11,1,2 30,20');
});

test('endWhen passes items on, and ends an idle input', async () => {
  const source = idleAfter('a', 'b');
  const { value, time } = await settle(apply('endWhen', source, async () => performance.now() > 15).toArray());
  expect([value, time, source.closes]).toEqual([['a', 'b'], 20, 1]);
});

test("only awaitClose waits for endWhen's callback after a stop", async () => {
  const stopped = () => apply('endWhen', idleAfter(), () => sleep(50)).timeout(5);
  const outcomes = [stopped(), stopped().awaitClose(1000)].map((chain) => chain.count().catch(() => performance.now()));
  expect((await settle(Promise.all(outcomes))).value).toEqual([5, 50]);
});
