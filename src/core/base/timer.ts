import { onMessage } from './host';

/** `setTimeout` fires at once when given more than this. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;

/** One timeout at a time, of any length. */
export class Timer {
  isSet = false;
  #id: (number & { unref?(): unknown }) | undefined;
  #cancelMessage: (() => void) | undefined;

  constructor(readonly keepsProcessAlive = true) {}

  set(ms: number, fire: () => void): void {
    this.cancel();
    this.isSet = true;
    if (ms === Infinity) return;
    const wait = Math.min(Math.ceil(ms), LONGEST_TIMEOUT);
    this.#id = setTimeout(() => {
      this.cancel();
      if (ms > wait) this.set(ms - wait, fire);
      else fire();
    }, wait);
    if (!this.keepsProcessAlive) this.#id?.unref?.();
  }

  /** Fires in the event loop's next turn. It also posts a message, since a hidden tab delays timeouts to a second. */
  setForNextTurn(fire: () => void): void {
    this.set(0, fire);
    this.#cancelMessage = onMessage(() => {
      this.cancel();
      fire();
    });
  }

  cancel(): void {
    if (this.#id !== undefined) clearTimeout(this.#id);
    this.#cancelMessage?.();
    this.#id = this.#cancelMessage = undefined;
    this.isSet = false;
  }
}
