// Compiles each `NAME.kernel.as.ts` to `dist/NAME.wasm`, and writes its bindings beside its source.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { bindingsOf } from './kernel-bindings.js';
import { digest, ROOT, unlessDone } from './steps.js';

// As engine/kernels/layout.as.ts has them.
const MODULE_BYTES = 2 ** 20;
const MODULES = 16;
const PAGE_BYTES = 2 ** 16;

/** Not a literal in the import, so that its declarations stay out: see kernel-bindings.js. */
const COMPILER = 'assemblyscript/asc';

/** `--debug` only keeps the functions' names, for profiles. */
const FLAGS =
  `--debug --enable simd,threads --runtime stub --use abort= --importMemory --noExportMemory
  --sharedMemory --zeroFilledMemory --maximumMemory 65536`.split(/\s+/);

/**
 * A source file with all that it imports, however indirectly.
 * @param {string} file
 * @param {Set<string>} found
 */
export function sourcesOf(file, found = new Set()) {
  if (found.has(file)) return found;
  found.add(file);
  for (const [, path] of readFileSync(file, 'utf8').matchAll(/from '(\.[^']+)'/g)) {
    sourcesOf(join(dirname(file), `${path}.ts`), found);
  }
  return found;
}

/**
 * @param {string} entry
 * @param {string[]} args
 * @returns {Promise<{ pages: number, bindings: string }>}
 */
async function compile(entry, args) {
  /** @type {{ main(args: string[], options: object): Promise<{ error: Error | null }> }} */
  const { main } = await import(COMPILER);
  const found = { pages: 0, bindings: '' };
  const transform = {
    /** @param {import('./kernel-bindings.js').Program} program */
    afterInitialize: (program) => void (found.bindings = bindingsOf(program, entry)),
    /** @param {{ getMemoryInfo(): { initial: number } }} module */
    afterCompile: (module) => void (found.pages = module.getMemoryInfo().initial),
  };
  const transforms = [transform];
  const { error } = await main([relative(ROOT, entry), '--baseDir', ROOT, ...args], {
    stderr: process.stderr,
    transforms,
  });
  if (error) throw error;
  return found;
}

/**
 * @param {string} path
 * @param {string} text
 */
function writeIfChanged(path, text) {
  if (existsSync(path) && readFileSync(path, 'utf8') === text) return;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/**
 * Builds those of the kernels whose sources have changed. All share one memory, in which each gets
 * a place of its own for its constants.
 * @param {string[]} entries
 * @param {{ checked: boolean }} options
 */
export async function buildKernels(entries, { checked }) {
  if (entries.length > MODULES) throw new Error(`There is room for ${MODULES} kernel modules.`);
  const folder = checked ? 'dist/checked' : 'dist';
  mkdirSync(join(ROOT, folder), { recursive: true });
  for (const [place, entry] of entries.toSorted().entries()) {
    const name = basename(entry, '.kernel.as.ts');
    const base = place * MODULE_BYTES + 1024;
    const args = [...FLAGS, ...(checked ? ['-O1'] : ['-O3', '--noAssert'])];
    args.push('--memoryBase', String(base), '--outFile', `${folder}/${name}.wasm`);
    const sources = [...sourcesOf(entry)].map((file) => relative(ROOT, file));
    const tools = ['scripts/kernel-bindings.js', 'node_modules/assemblyscript/package.json'];
    const inputs = `${digest([...sources, ...tools])} ${args.join(' ')}`;
    await unlessDone(`${folder}/.${name}.built`, inputs, async () => {
      const { pages, bindings } = await compile(entry, args);
      if (pages * PAGE_BYTES > (place + 1) * MODULE_BYTES) {
        throw new Error(`The constants of ${name} take more than ${MODULE_BYTES} bytes.`);
      }
      writeIfChanged(join(dirname(entry), 'generated', `${name}.ts`), bindings);
    });
  }
}
