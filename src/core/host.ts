// What the host adds to the language. Small engines lack much of it, so nothing here is looked up before it is needed.

/** Milliseconds on a steady clock, where there is one. */
export function now(): number {
  return typeof performance === 'undefined' ? Date.now() : performance.now();
}

/** Runs `task` in a later turn of the event loop. Gives false where there is no event loop. */
export function nextTurn(task: () => void): boolean {
  // Unlike a timer, a message is not slowed in a background tab, nor held back by fake timers.
  if (typeof MessageChannel === 'function') {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      task();
    };
    port2.postMessage(0);
    return true;
  }
  return typeof setTimeout === 'function' && setTimeout(task) !== undefined;
}

/** An error such as the host's own timeouts and aborts give. */
export function hostError(name: 'AbortError' | 'TimeoutError', message: string): Error {
  return typeof DOMException === 'function'
    ? new DOMException(message, name)
    : Object.assign(new Error(message), { name });
}
