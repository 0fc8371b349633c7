import { pass, type Stage } from '../core/chain/stage';
import { AsyncDriver } from '../core/drivers/asyncDriver';
import { addStep } from '../core/kit/build';
import { checkHost } from '../core/kit/checks';

export function toReadableStream(input: Stage): ReadableStream {
  checkHost(input, 'toReadableStream', 'ReadableStream');
  const driver = new AsyncDriver(addStep(input, pass));
  const source: UnderlyingDefaultSource = {
    // After a cancel these throw, which the stream ignores.
    pull: (controller) =>
      driver.next(undefined, false).then(({ done, value }) => (done ? controller.close() : controller.enqueue(value))),
    cancel: async (reason) => void (await driver.finish(undefined, reason)),
  };
  return new ReadableStream(source, { highWaterMark: 0 });
}
