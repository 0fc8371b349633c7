import { launchChromium } from '../../scripts/chromium.cjs';
import { EVAL_ALLOWED, NO_EVAL, startSite, STRICT } from './site';
import { expectAllToPass, smokeProject, writeProgram } from './smoke';

let project;
let browser;
beforeAll(async () => {
  project = smokeProject();
  browser = await launchChromium();
});
afterAll(() => browser?.close());

/** Runs every suite on a page with that policy. Gives the watch's counts, and the page's errors and messages. */
async function runPage(policy, entries) {
  const suites = ['sync', 'async', 'web', 'polyfill', 'generators', 'page', 'clicks'];
  const program = writeProgram(project, entries, suites, 'window.outcomes = runCases(suites)');
  const site = await startSite(project, program, policy);
  const page = await browser.newPage();
  const said = [];
  page.on('pageerror', (error) => said.push(error.message));
  page.on('console', (message) => said.push(message.text()));
  try {
    await page.goto(site.url);
    await page.click('button', { clickCount: 2 });
    expectAllToPass(await page.evaluate('window.outcomes'));
    await site.logClosed;
    return { ...(await page.evaluate('seen')), said };
  } finally {
    await page.close();
    site.close();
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
