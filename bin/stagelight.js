#!/usr/bin/env node
// CommonJS, by the package.json beside it: starting Node's loader of ES modules would slow every command.
const { existsSync } = require('node:fs');

if (existsSync(`${__dirname}/../dist/cli.cjs`)) {
  require('../dist/head-start.cjs');
  require('../dist/cli.cjs');
} else {
  console.error('Stagelight is not built yet. Run `npm ci && npm run build` first.');
  process.exitCode = 1;
}
