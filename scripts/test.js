// `npm test`, and with an argument `npm run test:NAME`: sets up what is needed, then checks.
import { provideChromium } from './chromium.js';
import { run, setUp, toolPath } from './steps.js';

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

if (suite) {
  if (suite === 'spark' || suite === 'hadoop') provideChromium();
  check('vitest', 'vitest', 'run', '--config', `test/${suite}/vitest.config.ts`, ...filters);
} else {
  check('prettier', 'prettier', '--check', '--log-level', 'warn', '.');
  check('eslint', 'eslint', '--max-warnings', '0', '.');
  check('typescript', 'tsc');
  check('vitest', 'vitest', 'run');
  provideChromium();
  check('@playwright/test', 'playwright', 'test');
}
