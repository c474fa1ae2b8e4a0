// Compiling its own JavaScript is a good part of a quick command's work. So the command line and the
// worker are each bundled as one function, with V8's bytecode beside it and a small file that runs it.
// Loading bytecode takes time too, so it holds only the functions that a rehearsal has called.
// Another version of Node refuses the bytecode, and compiles the text as usual.
import { build } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Script } from 'node:vm';

/** @param {string} name */
const launcher = (name) => `const { readFileSync } = require('node:fs');
const { Script } = require('node:vm');
const filename = require.resolve('./${name}.bundle.js');
const cachedData = readFileSync(require.resolve('./${name}.bytecode'));
const script = new Script(readFileSync(filename).toString('latin1'), { filename, cachedData });
script.runInThisContext()(require, require('node:url').pathToFileURL(filename).href, (path) => import(path));
`;

/**
 * A launcher that also stores what has been compiled so far: at the end, or on a thread, which may
 * be ended at any moment, after each message.
 * @param {string} name
 */
const recordingLauncher = (name) => `${launcher(name)}
const store = () => {
  const { renameSync, writeFileSync } = require('node:fs');
  writeFileSync(__filename + '.partial', script.createCachedData());
  renameSync(__filename + '.partial', require.resolve('./${name}.bytecode'));
};
const { parentPort } = require('node:worker_threads');
if (parentPort) parentPort.on('message', () => setImmediate(store));
else process.on('exit', store);
`;

/**
 * These of Node's modules take milliseconds to load, and a plain run uses none. Each is replaced by
 * one that loads it when a member is first read.
 * @type {import('esbuild').Plugin}
 */
const loadOnFirstUse = {
  name: 'load-on-first-use',
  setup(bundler) {
    const namespace = 'on-first-use';
    const filter = /^node:(child_process|crypto|net|zlib)$/;
    bundler.onResolve({ filter }, ({ path }) => ({ path, namespace }));
    bundler.onLoad({ filter, namespace }, ({ path }) => ({
      contents: `for (const name of ${JSON.stringify(Object.keys(process.getBuiltinModule(path) ?? {}))}) {
        const get = () => process.getBuiltinModule('${path}')[name];
        Object.defineProperty(exports, name, { get, enumerable: true });
      }`,
    }));
  },
};

/**
 * Decoding UTF-8 would take ten times as long as reading it. The bundler leaves other characters only in
 * comments and regular expressions.
 * @param {string} source
 */
const inAscii = (source) =>
  source.replace(
    /[\u0080-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/**
 * Builds `NAME.cjs` in `options.outdir`, which `rehearse` then finishes.
 * @param {string} name
 * @param {string} entry
 * @param {import('esbuild').BuildOptions & { outdir: string }} options
 */
export async function precompile(name, entry, options) {
  const { outputFiles } = await build({
    ...options,
    plugins: [loadOnFirstUse, ...(options.plugins ?? [])],
    entryPoints: [entry],
    write: false,
    splitting: false,
    // Every thread reads the text. Names stay, for stack traces and profiles.
    minifyWhitespace: true,
    lineLimit: 200,
    format: 'cjs',
    // So that raw strings get escapes too.
    supported: { 'template-literal': false },
    define: { 'import.meta.url': 'bundleUrl' },
    banner: {
      js: "(function (require, bundleUrl, importPackage) { 'use strict'; const module = {};",
    },
    footer: { js: '})' },
  });
  // A script that comes from bytecode cannot import, so its launcher does that for it.
  const source = inAscii(outputFiles[0]?.text ?? '').replaceAll(
    /\bimport\(\s*(?=")/g,
    'importPackage(',
  );

  writeFileSync(join(options.outdir, `${name}.bundle.js`), source);
  writeFileSync(join(options.outdir, `${name}.bytecode`), new Script(source).createCachedData());
  writeFileSync(join(options.outdir, `${name}.cjs`), recordingLauncher(name));
}

/** Commands that go through what most runs do: reading, the common operators, shuffling and writing. */
const REHEARSAL = [
  ['sales-by-city', 'rows.csv'],
  [
    '--sql',
    `WITH totals AS (
       SELECT city, year(date) AS year, count(*) AS n, sum(id) AS ids, avg(price * 2) AS mean, min(price) AS least
       FROM input WHERE price > 1 AND city <> 'x' GROUP BY 1, 2)
     SELECT *, row_number() OVER (PARTITION BY a.city ORDER BY a.price DESC) AS place
     FROM input a JOIN totals b ON a.city = b.city ORDER BY id`,
    ...['rows.csv', '--partition-size', '16KB', '--reducers', '2', '--out', 'result.csv'],
  ],
];

/**
 * Runs the bundles that `precompile` has built, and leaves them with the bytecode of that.
 * @param {string} outdir
 * @param {string[]} names
 */
export function rehearse(outdir, names) {
  const folder = mkdtempSync(join(tmpdir(), 'stagelight-build-'));
  const row = (/** @type {number} */ id) =>
    `${id},2024-03-${10 + (id % 20)},"Town, ${id % 7}",${id / 8}\n`;
  // V8 only takes bytecode that was stored under its usual flags, and naming this one keeps it so.
  const flags = process.versions.v8.startsWith('11.3.') ? ['--interrupt-budget=67584'] : [];
  const env = { ...process.env, STAGELIGHT_CHECKED_KERNELS: undefined };
  try {
    writeFileSync(
      join(folder, 'rows.csv'),
      `id,date,city,price\n${Array.from({ length: 2000 }, (_, id) => row(id)).join('')}`,
    );
    for (const args of REHEARSAL) {
      const command = [...flags, join(outdir, 'cli.cjs'), 'run', ...args, '--workers', '1'];
      const { status, stderr } = spawnSync(process.execPath, command, {
        cwd: folder,
        env,
        encoding: 'utf8',
      });
      // The bundles work without it, and only start more slowly.
      if (status !== 0) console.error(`The build's rehearsal failed: ${stderr}`);
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
    for (const name of names) {
      writeFileSync(join(outdir, `${name}.cjs`), launcher(name));
      rmSync(join(outdir, `${name}.cjs.partial`), { force: true });
    }
  }
}
