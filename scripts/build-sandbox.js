// Makes `dist/quickjs.wasm`. QuickJS is published optimised for size, so its interpreter calls a function
// for every small thing, such as letting go of a value. With those inlined it is about a sixth quicker.
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { digest, ROOT, run, toolPath, unlessDone } from './steps.js';

const PACKAGE = 'node_modules/@jitl/quickjs-wasmfile-release-sync';
/** In instructions. Twice this makes the interpreter too large for V8 to compile well. */
const LARGEST_INLINED = 45;
const FLAGS = [
  ...['bulk-memory', 'nontrapping-float-to-int', 'sign-ext'].map((name) => `--enable-${name}`),
  `--always-inline-max-function-size=${LARGEST_INLINED}`,
  `--flexible-inline-max-function-size=${LARGEST_INLINED}`,
  '--inlining-optimizing',
];

export async function buildSandbox() {
  const source = `${PACKAGE}/dist/emscripten-module.wasm`;
  const inputs = `${digest([source, 'node_modules/binaryen/package.json'])} ${FLAGS.join(' ')}`;
  await unlessDone('dist/.quickjs.built', inputs, () => {
    const files = [join(ROOT, source), '--output', join(ROOT, 'dist/quickjs.wasm')];
    run(process.execPath, [toolPath('binaryen', 'wasm-opt'), ...FLAGS, ...files]);
    copyFileSync(join(ROOT, PACKAGE, 'LICENSE'), join(ROOT, 'dist/quickjs.LICENSE'));
  });
}
