// Builds what runs outside Next's bundler: the WebAssembly kernels and sandbox, the library, the command line
// and the worker threads.
import { build } from 'esbuild';
import { mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildKernels } from './build-kernels.js';
import { buildSandbox } from './build-sandbox.js';
import { precompile, rehearse } from './precompile.js';
import { steadyShapes } from './steady-shapes.js';
import { ROOT } from './steps.js';

const DIST = join(ROOT, 'dist');

/** @param {string} ending */
function engineFiles(ending) {
  const engine = join(ROOT, 'engine');
  return readdirSync(engine, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith(ending))
    .map((file) => join(engine, file));
}

/** @type {{ dependencies: Record<string, string> }} */
const { dependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
/** Every command loads these. As hundreds of small files they would take a fifth of a second. */
const START_UP_PACKAGES = ['commander', 'yaml', 'zod'];

/**
 * No engine module does anything by being imported, so a bundle can leave out those it does not use,
 * even where they come through engine/index.ts.
 * @type {import('esbuild').Plugin}
 */
const onlyWhatIsUsed = {
  name: 'only-what-is-used',
  setup(bundler) {
    bundler.onResolve({ filter: /^\..*\.ts$/ }, ({ path, resolveDir, kind }) => {
      const file = join(resolveDir, path);
      const isEngine = kind === 'import-statement' && file.startsWith(join(ROOT, 'engine'));
      return isEngine ? { path: file, sideEffects: false } : undefined;
    });
  },
};

/**
 * Keeps the server and notebooks out of the command line's bundle, so that other commands do not load
 * them. The report's bundle is made by build-report.js.
 * @type {import('esbuild').Plugin}
 */
const loadedApart = {
  name: 'loaded-apart',
  setup(bundler) {
    const filter = /\/(server|notebook|report)\/(index|headless\/index)\.tsx?$/;
    bundler.onResolve({ filter }, ({ path, kind }) =>
      kind === 'dynamic-import'
        ? { path: `./${filter.exec(path)?.[1]}.js`, external: true }
        : undefined,
    );
  },
};

/** @type {import('esbuild').BuildOptions} */
export const BUNDLE = {
  absWorkingDir: ROOT,
  outdir: DIST,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  chunkNames: 'chunks/[name]-[hash]',
  external: Object.keys(dependencies).filter((name) => !START_UP_PACKAGES.includes(name)),
  // This build of yaml is an ES module, so the parts that we do not use can be left out.
  alias: { yaml: './node_modules/yaml/browser/index.js' },
  // Commander is CommonJS, and asks for Node's modules with `require`.
  banner: {
    js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
  },
  logLevel: 'error',
  plugins: [onlyWhatIsUsed, steadyShapes],
};

/** With `checked`, also the kernels' checked build, which the tests run. */
export async function buildEngine({ checked = false } = {}) {
  rmSync(join(DIST, 'chunks'), { recursive: true, force: true });
  mkdirSync(DIST, { recursive: true });
  const kernels = engineFiles('.kernel.as.ts');
  await buildKernels(kernels, { checked: false });
  if (checked) await buildKernels(kernels, { checked });
  await buildSandbox();

  // Each thread is bundled alone, so that it starts from one file with only what it needs.
  for (const entry of engineFiles('.thread.ts')) {
    await build({ ...BUNDLE, entryPoints: { [basename(entry, '.ts')]: entry } });
  }
  // These are read as text, and run in the sandbox, on a cluster, or when first needed.
  for (const entry of engineFiles('.embed.ts')) {
    await build({
      ...BUNDLE,
      entryPoints: { [basename(entry, '.ts')]: entry },
      splitting: false,
      banner: {},
      plugins: [onlyWhatIsUsed],
      external: ['node:*'],
      format: 'iife',
      globalName: 'stagelight',
      target: 'es2020',
    });
  }
  const plugins = [loadedApart, ...(BUNDLE.plugins ?? [])];
  await build({
    ...BUNDLE,
    entryPoints: {
      index: 'engine/library.ts',
      server: 'server/index.ts',
      notebook: 'bin/notebook/index.ts',
    },
    plugins,
  });
  await build({
    ...BUNDLE,
    entryPoints: ['bin/head-start.ts'],
    splitting: false,
    format: 'cjs',
    outExtension: { '.js': '.cjs' },
    define: { 'import.meta.url': 'bundleUrl' },
    banner: { js: "const bundleUrl = require('node:url').pathToFileURL(__filename).href;" },
  });
  await precompile('cli', 'bin/cli.ts', { ...BUNDLE, outdir: DIST, plugins });
  await precompile('worker', 'engine/jobs/runner/worker.ts', { ...BUNDLE, outdir: DIST });
  rehearse(DIST, ['cli', 'worker']);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await buildEngine();
