import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packagePath } from '../engine/package-path.ts';
import { CACHE } from './folders.ts';
import type { Account, Order } from './order.ts';

export type System = 'Stagelight' | 'DuckDB' | 'Polars' | 'Polars SQL' | 'Spark' | 'scikit-learn';

const PYTHON_FOLDER = join(CACHE, 'python');
export const PYTHON = join(
  PYTHON_FOLDER,
  process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python',
);
const PYTHON_PACKAGES: Partial<Record<System, string>> = {
  Polars: 'polars',
  Spark: 'pyspark',
  'scikit-learn': 'scikit-learn',
};

export function timedEnvironment(): NodeJS.ProcessEnv {
  // Where a machine sets these, they hold NumPy to slower kernels and have Node load certificates.
  const { OPENBLAS_CORETYPE, OPENBLAS_L2_SIZE, NODE_EXTRA_CA_CERTS, ...inherited } = process.env;
  return { ...inherited, PYSPARK_PYTHON: PYTHON, SPARK_LOCAL_IP: '127.0.0.1' };
}

export function execute([command, ...args]: string[], env = process.env): string {
  const { status, stdout, stderr, error } = spawnSync(command!, args, {
    cwd: CACHE,
    env,
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`${command} failed: ${error?.message ?? stderr.slice(-2000)}`);
  return stdout;
}

/** Beside the script that runs it, which then passes over the project's own copy. */
function installDuckDb(): string {
  const [name, prefix] = ['@duckdb/node-api', join(CACHE, 'peers')];
  const npm = process.env.npm_execpath ? [process.execPath, process.env.npm_execpath] : ['npm'];
  execute([
    ...npm,
    'install',
    '--prefix',
    prefix,
    '--no-save',
    '--ignore-scripts',
    `${name}@latest`,
  ]);
  const manifest = readFileSync(join(prefix, 'node_modules', name, 'package.json'), 'utf8');
  return `DuckDB ${(JSON.parse(manifest) as { version: string }).version}`;
}

/** Installs the newest release of each peer, and gives their versions. */
export function installPeers(systems: System[]): string[] {
  return [...(systems.includes('DuckDB') ? [installDuckDb()] : []), ...installPythonPeers(systems)];
}

function installPythonPeers(systems: System[]): string[] {
  const packages = systems.flatMap((system) => PYTHON_PACKAGES[system] ?? []);
  if (packages.length === 0) return [];
  console.error(`Installing ${packages.join(', ')}…`);
  if (!existsSync(PYTHON))
    execute([process.platform === 'win32' ? 'py' : 'python3', '-m', 'venv', PYTHON_FOLDER]);
  execute([PYTHON, '-m', 'pip', 'install', '--quiet', '--upgrade', 'polars', ...packages]);
  const installed = execute([PYTHON, '-m', 'pip', 'freeze'])
    .split(/\s+/)
    .map((line) => line.split('=='));
  return installed.filter(([name]) => packages.includes(name!)).map((pair) => pair.join(' '));
}

export const node = (...args: string[]) => [
  process.execPath,
  `--import=${pathToFileURL(join(CACHE, 'peers', 'peak-memory.js')).href}`,
  ...args,
];

function commandLine({ job, sql, tables, threads, out, kMeans }: Order, flags: string[]): string[] {
  return node(
    packagePath('bin', 'stagelight.js'),
    'run',
    ...(job ? [job] : ['--sql', sql]),
    ...Object.entries(tables).map((pair) => pair.join('=')),
    ...Object.entries(kMeans ?? {}).map(
      ([name, value]) => `--param=${name}=${JSON.stringify(value)}`,
    ),
    ...['--workers', String(threads), '--format', 'csv', '--raw', '--out', out, ...flags],
  );
}

function commandOf(system: System, order: Order, flags: string[]): string[] {
  const json = JSON.stringify(order);
  if (system === 'DuckDB') return node(join(CACHE, 'peers', 'duckdb.js'), json);
  if (system !== 'Stagelight') {
    return [
      PYTHON,
      packagePath('bench', 'peers', `run_${system.toLowerCase().replace(/\W/, '_')}.py`),
      json,
    ];
  }
  if (order.repeat === undefined) return commandLine(order, flags);
  return node(join(CACHE, 'peers', 'stagelight-loaded.js'), json);
}

/** Runs one order in a process of its own. `flags` are for Stagelight's command line. */
export function runContender(
  system: System,
  order: Order,
  flags: string[] = [],
): Account & { timesMs: number[] } {
  rmSync(order.out, { recursive: true, force: true });
  const began = performance.now();
  const lines = execute(commandOf(system, order, flags), timedEnvironment()).split('\n');
  const timesMs = [performance.now() - began];
  const printed = lines
    .filter((line) => line.startsWith('{'))
    .map((line) => JSON.parse(line) as Account);
  return printed.reduce((all, part) => ({ ...all, ...part }), {
    timesMs,
    peakBytes: 0,
  }) as Account & { timesMs: number[] };
}
