// Serves a program of smoke suites to a browser.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { bundle } from './smoke';

export const STRICT = "default-src 'none'; script-src 'self'; connect-src 'self'; require-trusted-types-for 'script'";
export const NO_EVAL = "script-src 'self'";
export const EVAL_ALLOWED = "script-src 'self' 'unsafe-eval'";

const PAGE = `<!doctype html><button>Go</button>
  <script src="/watch.js"></script><script src="/polyfill.js"></script><script src="/program.js"></script>`;

/** Counts the attempts to make code from text, those that succeed, and the browser's reports of those that do not. */
const WATCH = `
  seen = { attempts: 0, loops: 0, violations: 0 };
  addEventListener('securitypolicyviolation', () => seen.violations++);
  Function = new Proxy(Function, {
    construct(target, args) {
      seen.attempts++;
      const made = new target(...args);
      seen.loops++;
      return made;
    },
  });`;

/** `logClosed` waits for the page to hang up on `/log`, and `report` for the text that it posts to `/report`. */
export async function startSite(project, program, policy, { hasPolyfill = true } = {}) {
  const polyfill = join(project, 'node_modules/hiterator/dist/polyfill/global.min.js');
  const files = {
    '/': PAGE,
    '/watch.js': WATCH,
    '/polyfill.js': hasPolyfill ? readFileSync(polyfill) : '',
    '/program.js': bundle(program),
  };
  const server = createServer(async (request, response) => {
    const { url } = request;
    response.setHeader('content-security-policy', policy);
    response.setHeader('content-type', `text/${url.endsWith('.js') ? 'javascript' : 'html'}; charset=utf-8`);
    if (url === '/report') server.emit('report', await text(request));
    if (url !== '/log') return response.end(files[url]);
    // This body never ends, so only the chain's early exit can close it.
    response.write('first é\r\nsecond\nthi');
    // Firefox hangs up on a cancelled body only when more of it arrives.
    const trickle = setInterval(() => response.write('i'), 100);
    await once(response, 'close');
    clearInterval(trickle);
    server.emit('logClosed');
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');

  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    logClosed: once(server, 'logClosed'),
    report: once(server, 'report').then(([report]) => report),
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}
