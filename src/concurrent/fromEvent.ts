import { reasonOf } from '../core/base/host';
import { hasMethods, type Callback } from '../core/base/values';
import type { Stage } from '../core/chain/stage';
import { checkChoice, checkOptions, checkSignal, reject } from '../core/kit/checks';
import type { FromEventOptions } from '../types';
import { LOSSY_OVERFLOWS, openChannel } from './channel';

type Methods = [add: string, remove: string];
type Listenable = Record<string, Callback>;

const TARGET: Methods = ['addEventListener', 'removeEventListener'];
const EMITTER: Methods = ['on', 'off'];

export function fromEvent(target: unknown, type: string | symbol, options: FromEventOptions = {}): Stage {
  // Node's MessagePort has both pairs of methods, and should yield the same events as a browser's.
  const isTarget = typeof EventTarget === 'function' && target instanceof EventTarget;
  const methods = !isTarget && hasMethods(target, EMITTER) ? EMITTER : TARGET;
  if (!hasMethods(target, methods))
    reject(undefined, TypeError, 'fromEvent', 'an EventTarget or an EventEmitter', target);
  checkName(type, 'an event name');
  checkOptions(undefined, 'fromEvent', options);
  const { capacity, overflow = 'error', signal, endOn = [] } = options;
  const lastEvents = [endOn].flat();
  for (const name of lastEvents) checkName(name, 'endOn to be an event name or an array of them');
  // 'wait' is not allowed, since an event cannot be made to wait.
  checkChoice(undefined, 'fromEvent', 'overflow', overflow, LOSSY_OVERFLOWS);
  if (signal !== undefined) checkSignal(undefined, 'fromEvent', signal, 'signal');

  const removers: (() => void)[] = [];
  const [writer, stage] = openChannel('fromEvent', capacity, overflow, () => removers.forEach((remove) => remove()));
  const abort = (): void => writer.fail(reasonOf(signal!));

  function listen(owner: unknown, [add, remove]: Methods, event: string | symbol, listener: Callback): void {
    removers.push(() => (owner as Listenable)[remove](event, listener));
    if (writer.isOpen) (owner as Listenable)[add](event, listener);
  }

  if (signal?.aborted) abort();
  listen(target, methods, type, (event) => void writer.push(event));
  for (const name of lastEvents) listen(target, methods, name, writer.close);
  if (methods === EMITTER && type !== 'error') listen(target, methods, 'error', writer.fail);
  if (signal) listen(signal, TARGET, 'abort', abort);
  return stage;
}

function checkName(name: unknown, expected: string): void {
  if (typeof name !== 'string' && typeof name !== 'symbol') reject(undefined, TypeError, 'fromEvent', expected, name);
}
