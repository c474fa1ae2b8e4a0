#!/usr/bin/env node
// Importing Node's modules would load every lazy part of them, which a quick command notices.
const { existsSync } = process.getBuiltinModule('node:fs');
const { createRequire } = process.getBuiltinModule('node:module');

if (existsSync(new URL('../dist/cli.cjs', import.meta.url))) {
  const require = createRequire(import.meta.url);
  require('../dist/head-start.cjs');
  require('../dist/cli.cjs');
} else {
  console.error('Stagelight is not built yet. Run `npm ci && npm run build` first.');
  process.exitCode = 1;
}
