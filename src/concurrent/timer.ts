import { noteTurn } from '../core/budget';

/** `setTimeout` fires at once when given more than this. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;

/** One timeout at a time, of any length. */
export class Timer {
  isSet = false;
  #id: ReturnType<typeof setTimeout> | undefined;

  set(ms: number, fire: () => void): void {
    this.cancel();
    this.isSet = true;
    if (ms === Infinity) return;
    const wait = Math.min(Math.ceil(ms), LONGEST_TIMEOUT);
    this.#id = setTimeout(() => {
      this.isSet = false;
      noteTurn();
      if (ms > wait) this.set(ms - wait, fire);
      else fire();
    }, wait);
  }

  cancel(): void {
    if (this.isSet) clearTimeout(this.#id);
    this.isSet = false;
  }
}
