// Cases for a browser's page.
/* global document */
import { aiter } from 'hiterator';

const clicks = aiter.fromEvent(document.querySelector('button'), 'click');

// prettier-ignore
export default {
  'a fetch body': [async () => aiter((await fetch('/log')).body).lines().take(2).toArray(), ['first é', 'second']],
  'DOM events': [() => clicks.map((event) => event.isTrusted && event.target.textContent).take(2).toArray(), ['Go', 'Go']],
};
