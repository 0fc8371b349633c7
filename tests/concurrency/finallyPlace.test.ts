// Where docs/closing.md says to close a client that the callbacks use too, as they do an AMQP channel.
import { aiter } from '../../src';
import { settle, useFakeTime } from '../support/fakeTime';
import { sleep, upTo } from './support/sources';

useFakeTime();

function openChannel() {
  let isOpen = true;
  const acknowledged: number[] = [];
  async function acknowledge(message: number) {
    await sleep(10);
    if (!isOpen) throw new Error('Channel closed');
    acknowledged.push(message);
  }
  return { acknowledged, acknowledge, close: jest.fn(() => (isOpen = false)) };
}

const options = { concurrency: 5 };

describe.each([
  ['take ends the input', () => aiter(upTo(9)), (messages) => messages.take(3)],
  ['the source ends', () => aiter(upTo(3)), (messages) => messages],
])('when %s', (_, source, limit) => {
  test('a finally right after the source closes the channel under the callbacks', async () => {
    const { acknowledge, close } = openChannel();
    const { reason } = await settle(limit(source().finally(close)).forEach(acknowledge, options));
    expect(reason.message).toBe('Channel closed');
  });

  test.each<[string, (messages: any, channel: ReturnType<typeof openChannel>) => Promise<unknown>]>([
    ['after a tap', (messages, { acknowledge, close }) => messages.tap(acknowledge, options).finally(close).count()],
    [
      "on forEach's promise",
      (messages, { acknowledge, close }) => messages.forEach(acknowledge, options).finally(close),
    ],
  ])('a finally %s closes it after them', async (_, run) => {
    const channel = openChannel();
    expect((await settle(run(limit(source()), channel))).status).toBe('fulfilled');
    expect([channel.acknowledged, channel.close.mock.calls.length]).toEqual([[0, 1, 2], 1]);
  });
});

test('on an early exit too, a finally after a tap waits for the running callbacks', async () => {
  const { acknowledge, acknowledged, close } = openChannel();
  const slowly = (message: number) => sleep(message).then(() => acknowledge(message));
  expect((await settle(aiter(upTo(3)).tap(slowly, options).finally(close).first())).value).toBe(0);
  expect(acknowledged).toEqual([0, 1, 2]);
});
