#!/usr/bin/env node
import { existsSync } from 'node:fs';

const cli = new URL('../dist/cli.js', import.meta.url);
if (existsSync(cli)) await import(cli.href);
else {
  console.error('Stagelight is not built yet. Run `npm ci && npm run build` first.');
  process.exitCode = 1;
}
