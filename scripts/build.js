// Builds the engine, its type declarations, the command line's reports and the web app, each only if its sources have changed.
import { existsSync, readdirSync, rmdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildEngine } from './build-engine.js';
import { buildReport } from './build-report.js';
import { digest, INSTALL_STAMP, installInputs, ROOT, run, toolPath, unlessDone } from './steps.js';

// npm runs this after it has installed, so an install by hand need not be done again.
if (process.env.npm_lifecycle_event === 'prepare' && process.env.npm_command !== 'pack') {
  writeFileSync(join(ROOT, INSTALL_STAMP), installInputs());
}

const SHARED = ['package-lock.json', 'tsconfig.json', 'engine'];

await unlessDone('dist/.built', digest([...SHARED, 'bin', 'server', 'scripts']), async () => {
  console.error('Building the engine…');
  await buildEngine();
  run(process.execPath, [toolPath('typescript', 'tsc'), '--project', 'tsconfig.types.json']);
});

await buildReport();

const WEB_APP = ['app', 'components', 'next.config.js', 'postcss.config.mjs', 'public'];
await unlessDone('.next/.built', digest([...SHARED, ...WEB_APP]), () => {
  console.error('Building the web app…');
  run(process.execPath, [toolPath('next'), 'build']);
  // In a container or CI, Next makes this for its telemetry settings, even with telemetry off.
  const stray = join(ROOT, 'cache');
  if (existsSync(stray) && readdirSync(stray).length === 0) rmdirSync(stray);
});
