// `npm run bench`: builds the engine and the benchmark, which Node 20 cannot run as TypeScript.
import { install, run } from './steps.js';

await install();
const { buildEngine, BUNDLE } = await import('./build-engine.js');
const { build } = await import('esbuild');
await buildEngine();
await build({
  ...BUNDLE,
  entryPoints: [
    'bench/main.ts',
    ...['duckdb', 'peak-memory', 'stagelight-loaded'].map((name) => `bench/peers/${name}.ts`),
  ],
  outdir: 'bench/.cache',
  external: [...(BUNDLE.external ?? []), '@duckdb/node-api'],
});
run(process.execPath, ['bench/.cache/main.js', ...process.argv.slice(2)]);
