import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { ROOT, run, toolPath } from './steps.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe'];

/** @param {string[]} names */
function onPath(names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => existsSync(path));
}

/** The browser for tests, from the setting or PATH. Undefined leaves it to Playwright's own. */
export function findChromium() {
  return process.env.STAGELIGHT_CHROMIUM || onPath(NAMES);
}

/** Installs a browser unless there is one: Debian's package as root, and otherwise Playwright's. */
export function provideChromium() {
  if (findChromium()) return;
  if (process.getuid?.() === 0 && existsSync('/etc/debian_version')) {
    const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
    for (const args of [
      ['update'],
      ['install', '--yes', '--no-install-recommends', 'chromium', 'fonts-liberation'],
    ]) {
      spawnSync('apt-get', ['-qq', ...args], { cwd: ROOT, stdio: 'inherit', env });
    }
    if (findChromium()) return;
  }
  run(process.execPath, [toolPath('@playwright/test', 'playwright'), 'install', 'chromium']);
}
