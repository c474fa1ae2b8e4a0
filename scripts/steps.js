// What `npm start`, `npm test` and the build share. It runs before anything is installed, so it uses
// only Node itself.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/**
 * Runs a command, by default in the project's root, and ends this process if it fails.
 * @param {string} command
 * @param {string[]} args
 * @param {{ env?: Record<string, string>, shell?: boolean, cwd?: string }} [options]
 */
export function run(command, args, { env, shell, cwd = ROOT } = {}) {
  const { status, error } = spawnSync(command, args, {
    cwd,
    stdio: 'inherit',
    env: { ...process.env, NEXT_TELEMETRY_DISABLED: '1', ...env },
    shell,
  });
  if (error) console.error(error.message);
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * The script behind a package's command. Node runs it directly, so no shell is involved.
 * @param {string} name
 * @param {string} [command]
 */
export function toolPath(name, command = name) {
  const manifest = join(ROOT, 'node_modules', name, 'package.json');
  /** @type {{ bin: string | Record<string, string> }} */
  const { bin } = JSON.parse(readFileSync(manifest, 'utf8'));
  return join(dirname(manifest), typeof bin === 'string' ? bin : (bin[command] ?? ''));
}

/**
 * A digest of files, and of all files below folders, tests aside.
 * @param {string[]} paths
 */
export function digest(paths) {
  const hash = createHash('sha256');
  /** @param {string} path */
  const add = (path) => {
    const full = join(ROOT, path);
    if (!existsSync(full) || /\.test\.tsx?$/.test(path)) return;
    if (statSync(full).isFile()) hash.update(`${path}\0`).update(readFileSync(full));
    else for (const name of readdirSync(full).sort()) add(`${path}/${name}`);
  };
  paths.forEach(add);
  return hash.digest('hex');
}

/**
 * Does `work` unless the file `stamp` shows that it was last done for the same `inputs`.
 * @param {string} stamp
 * @param {string} inputs
 * @param {() => void | Promise<void>} work
 */
export async function unlessDone(stamp, inputs, work) {
  const path = join(ROOT, stamp);
  if (existsSync(path) && readFileSync(path, 'utf8') === inputs) return;
  await work();
  writeFileSync(path, inputs);
}

export const INSTALL_STAMP = 'node_modules/.stagelight-installed';

export const installInputs = () => digest(['package-lock.json']);

export function install() {
  return unlessDone(INSTALL_STAMP, installInputs(), () => {
    console.error('Installing packages…');
    const args = ['ci', '--include=dev', '--no-audit', '--no-fund'];
    const npm = process.env.npm_execpath;
    if (npm) run(process.execPath, [npm, ...args]);
    else run('npm', args, { shell: process.platform === 'win32' });
  });
}

/** Installs and builds whatever is missing or stale. */
export async function setUp() {
  await install();
  run(process.execPath, ['scripts/build.js']);
}
