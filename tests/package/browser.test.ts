import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { launchChromium } from '../../scripts/chromium.cjs';
import { bundle, expectAllToPass, smokeProject, writeProgram } from './smoke';

const STRICT = "default-src 'none'; script-src 'self'; connect-src 'self'; require-trusted-types-for 'script'";
const NO_EVAL = "script-src 'self'";
const EVAL_ALLOWED = "script-src 'self' 'unsafe-eval'";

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

let project;
let browser;
beforeAll(async () => {
  project = smokeProject();
  browser = await launchChromium();
});
afterAll(() => browser?.close());

/** Runs every suite on a page with that policy. Gives the watch's counts, and the page's errors and messages. */
async function runPage(policy, entries) {
  const suites = ['sync', 'async', 'web', 'polyfill', 'generators', 'page'];
  const files = {
    '/': PAGE,
    '/watch.js': WATCH,
    '/polyfill.js': readFileSync(join(project, 'node_modules/hiterator/dist/polyfill/global.min.js')),
    '/program.js': bundle(writeProgram(project, entries, suites, 'window.outcomes = runCases(suites)')),
  };
  let logClosed;
  const server = createServer(({ url }, response) => {
    response.setHeader('content-security-policy', policy);
    response.setHeader('content-type', `text/${url.endsWith('.js') ? 'javascript' : 'html'}; charset=utf-8`);
    if (url !== '/log') return response.end(files[url]);
    // This body never ends, so only the chain's early exit can close it.
    logClosed = once(response, 'close');
    response.write('first é\r\nsecond\nthi');
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');

  const page = await browser.newPage();
  const said = [];
  page.on('pageerror', (error) => said.push(error.message));
  page.on('console', (message) => said.push(message.text()));
  try {
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    await page.click('button', { clickCount: 2 });
    expectAllToPass(await page.evaluate('window.outcomes'));
    await logClosed;
    return { ...(await page.evaluate('seen')), said };
  } finally {
    await page.close();
    server.closeAllConnections();
    server.close();
  }
}

describe('the smoke suites pass in Chromium', () => {
  const NOTHING = { attempts: 0, loops: 0, violations: 0, said: [] };

  test('under a strict Content Security Policy, with no violation', async () => {
    expect(await runPage(STRICT, [])).toEqual(NOTHING);
  });

  test('on generated loops, with hiterator/compile', async () => {
    const seen = await runPage(EVAL_ALLOWED, ['compile']);
    expect(seen.loops).toBeGreaterThan(0);
    expect(seen).toEqual({ ...NOTHING, attempts: seen.loops, loops: seen.loops });
  });

  test('with hiterator/compile on a page that forbids it, which is asked once and sees no error', async () => {
    expect(await runPage(NO_EVAL, ['compile'])).toEqual({ ...NOTHING, attempts: 1, violations: 1 });
  });

  test('with hiterator/compile on a page that demands Trusted Types', async () => {
    expect(await runPage(STRICT, ['compile'])).toMatchObject({ attempts: 1, loops: 0 });
  });
});
