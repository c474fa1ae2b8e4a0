// The benchmarks' tables and queries belong to the TPC, and are made at test time by DuckDB's
// extensions. Those load only into their own version of DuckDB, so all three come from PyPI.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { packagePath } from '../../engine/package-path.ts';

const VERSION = '1.5.5';
const PACKAGES = ['duckdb', 'duckdb-extension-tpch', 'duckdb-extension-tpcds'];
const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'stagelight');

/** A folder of the cache, which `fill` is given to fill the first time. */
function cached(name: string, fill: (folder: string) => void): string {
  const folder = join(CACHE, `tpc-${VERSION}`, name);
  if (existsSync(folder)) return folder;
  const draft = `${folder}.draft`;
  rmSync(draft, { recursive: true, force: true });
  mkdirSync(draft, { recursive: true });
  fill(draft);
  renameSync(draft, folder);
  return folder;
}

/** A folder with TABLE.csv for each table, and NUMBER.sql for each query. */
export function benchmarkFolder(benchmark: 'tpch' | 'tpcds', scale: number): string {
  const pinned = PACKAGES.map((name) => `${name}==${VERSION}`);
  const PYTHONPATH = cached('packages', (folder) =>
    execFileSync('python3', ['-m', 'pip', 'install', '--no-deps', '--target', folder, ...pinned]),
  );
  const script = packagePath('test', 'tpc', 'generate.py');
  return cached(`${benchmark}-${scale}`, (folder) =>
    execFileSync('python3', [script, benchmark, String(scale), folder], {
      env: { ...process.env, PYTHONPATH },
    }),
  );
}
