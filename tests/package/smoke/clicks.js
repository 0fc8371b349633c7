// Cases for a page whose button gets a double click.
/* global document */
import { aiter } from 'hiterator';

const clicks = aiter.fromEvent(document.querySelector('button'), 'click');

// prettier-ignore
export default {
  'DOM events': [() => clicks.map((event) => event.isTrusted && event.target.textContent).take(2).toArray(), ['Go', 'Go']],
};
