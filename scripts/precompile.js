// Compiling its own JavaScript is a good part of a quick command's work. So the command line and the
// worker are each bundled as one function, with V8's bytecode beside it and a small file that runs it.
// Another version of Node refuses the bytecode, and compiles the text as usual.
import { build } from 'esbuild';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

/** @param {string} name */
const launcher = (name) => `const { readFileSync } = require('node:fs');
const { Script } = require('node:vm');
const filename = require.resolve('./${name}.bundle.js');
const cachedData = readFileSync(require.resolve('./${name}.bytecode'));
const script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData });
script.runInThisContext()(require, require('node:url').pathToFileURL(filename).href, (path) => import(path));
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
 * Builds `NAME.cjs` in `options.outdir`.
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
    format: 'cjs',
    define: { 'import.meta.url': 'bundleUrl' },
    banner: {
      js: "(function (require, bundleUrl, importPackage) { 'use strict'; const module = {};",
    },
    footer: { js: '})' },
  });
  // A script that comes from bytecode cannot import, so its launcher does that for it.
  const source = (outputFiles[0]?.text ?? '').replaceAll(/\bimport\(\s*(?=")/g, 'importPackage(');

  // V8 compiles a function when it is first called, unless told otherwise.
  setFlagsFromString('--no-lazy');
  const script = new Script(source);
  setFlagsFromString('--lazy');

  writeFileSync(join(options.outdir, `${name}.bundle.js`), source);
  writeFileSync(join(options.outdir, `${name}.bytecode`), script.createCachedData());
  writeFileSync(join(options.outdir, `${name}.cjs`), launcher(name));
}
