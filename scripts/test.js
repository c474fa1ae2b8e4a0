// `npm test`, and with an argument `npm run test:NAME`: sets up what is needed, then checks.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { provideChromium } from './chromium.js';
import { ROOT, run, setUp, toolPath } from './steps.js';
import { checkPython } from './test-python.js';

/**
 * @param {string} tool
 * @param {string} command
 * @param {string[]} args
 */
function check(tool, command, ...args) {
  console.error(`\n> ${[command, ...args].join(' ')}`);
  run(process.execPath, [toolPath(tool, command), ...args]);
}

const [suite, ...filters] = process.argv.slice(2);
await setUp();

if (suite === 'python') checkPython(filters);
else if (suite) {
  if (suite === 'spark' || suite === 'hadoop') provideChromium();
  check('vitest', 'vitest', 'run', '--config', `test/${suite}/vitest.config.ts`, ...filters);
} else {
  // ESLint takes one core for longer than the next two together.
  console.error('\n> eslint, meanwhile');
  const lint = [toolPath('eslint'), '--max-warnings', '0', '.'];
  const eslint = spawn(process.execPath, lint, { cwd: ROOT, stdio: 'inherit' });
  process.on('exit', () => eslint.kill());
  check('prettier', 'prettier', '--check', '--log-level', 'warn', '.');
  check('typescript', 'tsc');
  await once(eslint, 'exit');
  if (eslint.exitCode !== 0) process.exit(1);
  check('vitest', 'vitest', 'run');
  provideChromium();
  check('@playwright/test', 'playwright', 'test');
}
