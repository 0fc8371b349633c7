// The entry for the browser. The page loads the polyfill by a script tag.
/* global document, window */
import { aiter } from 'hiterator';
import { cases, runCases } from './cases.js';

const clicks = aiter.fromEvent(document.querySelector('button'), 'click');

window.outcomes = runCases({
  ...cases,
  'a fetch body': [
    async () =>
      aiter((await fetch('/log')).body)
        .lines()
        .take(2)
        .toArray(),
    ['first é', 'second'],
  ],
  'DOM events': [
    () =>
      clicks
        .map((event) => event.isTrusted && event.target.textContent)
        .take(2)
        .toArray(),
    ['Go', 'Go'],
  ],
});
