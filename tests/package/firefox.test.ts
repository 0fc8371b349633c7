// Playwright drives only its own build of Firefox, so here the page posts its outcomes back.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EVAL_ALLOWED, startSite, STRICT } from './site';
import { expectAllToPass, parseReport, smokeProject, writeProgram } from './smoke';
import { emptyFolder } from './support';

/** Keeps the browser from calling any host but the test's. */
const PREFERENCES = `
  user_pref('network.dns.disabled', true);
  user_pref('network.proxy.type', 0);
  user_pref('network.captive-portal-service.enabled', false);
  user_pref('network.connectivity-service.enabled', false);`;

/** Posts the outcomes, or after a minute the name of the case that is still running. */
const POST_OUTCOMES = `
  const post = (body) => fetch('/report', { method: 'POST', body });
  let running;
  setTimeout(() => post(running), 60_000);
  runCases(suites, (name) => (running = name)).then((outcomes) => post(JSON.stringify({ outcomes, seen })));`;

let project;
beforeAll(() => {
  project = smokeProject();
});

function openFirefox(url) {
  const profile = emptyFolder();
  writeFileSync(join(profile, 'user.js'), PREFERENCES);
  const args = ['--headless', '--no-remote', '--profile', profile, url];
  return spawn(process.env.FIREFOX ?? 'firefox-esr', args, { stdio: 'ignore' });
}

/** Runs the suites on a page with that policy, and gives the watch's counts. */
async function runPage(policy, entries, { hasPolyfill }) {
  const suites = ['sync', 'async', 'web', 'page', ...(hasPolyfill ? ['polyfill', 'generators'] : [])];
  const site = await startSite(project, writeProgram(project, entries, suites, POST_OUTCOMES), policy, { hasPolyfill });
  const firefox = openFirefox(site.url);
  const exited = once(firefox, 'exit');
  const crashed = exited.then(([code]) => Promise.reject(new Error(`Firefox exited early, with code ${code}`)));
  try {
    const { outcomes, seen } = parseReport(await Promise.race([site.report, crashed]));
    expectAllToPass(outcomes);
    await site.logClosed;
    return seen;
  } finally {
    firefox.kill();
    site.close();
    await exited;
  }
}

describe('the smoke suites pass in Firefox', () => {
  test.each([
    ['with the polyfill', true],
    ['without the polyfill', false],
  ])('%s, under a strict Content Security Policy', async (_, hasPolyfill) => {
    expect(await runPage(STRICT, [], { hasPolyfill })).toEqual({ attempts: 0, loops: 0, violations: 0 });
  });

  test('on generated loops, with hiterator/compile', async () => {
    const seen = await runPage(EVAL_ALLOWED, ['compile'], { hasPolyfill: false });
    expect(seen.loops).toBeGreaterThan(0);
    expect(seen).toEqual({ attempts: seen.loops, loops: seen.loops, violations: 0 });
  });
});
