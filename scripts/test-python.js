// `npm run test:python`: ruff, mypy and pytest on python/, from an environment in the user's cache.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { ROOT, run } from './steps.js';

const PACKAGE = join(ROOT, 'python');
const REQUIREMENTS = join(PACKAGE, 'tests', 'requirements.txt');

/** Gives the environment's Python. */
function provideEnvironment() {
  const digest = createHash('sha256').update(readFileSync(REQUIREMENTS)).digest('hex');
  const cache = process.env.XDG_CACHE_HOME || join(homedir(), '.cache');
  const folder = join(cache, 'stagelight', `python-checks-${digest.slice(0, 12)}`);
  const python = join(folder, 'bin', 'python');
  const ready = join(folder, 'ready');
  if (existsSync(ready) && existsSync(python)) return python;
  run('python3', ['-m', 'venv', '--clear', folder]);
  run(python, ['-m', 'pip', 'install', '--quiet', '--no-compile', '-r', REQUIREMENTS]);
  writeFileSync(ready, '');
  return python;
}

/** @param {string[]} filters For pytest. */
export function checkPython(filters) {
  const python = provideEnvironment();
  const gallery = join(ROOT, 'engine', 'workspace', 'gallery', 'jobs');
  const linted = ['--config', 'pyproject.toml', '.', gallery];
  const checks = [
    ['ruff', 'format', '--check', ...linted],
    ['ruff', 'check', ...linted],
    ['mypy'],
    ['pytest', ...filters],
  ];
  for (const check of checks) {
    console.error(`\n> ${check.join(' ')}`);
    run(python, ['-m', ...check], { cwd: PACKAGE });
  }
}
