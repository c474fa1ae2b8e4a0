import { lstat, open, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';

const WINDOWS = process.platform === 'win32';
/** A file system commits syncs that wait together as one. */
const SYNCS_AT_ONCE = 4;

export function isMissing(error: unknown): boolean {
  return (error as NodeJS.ErrnoException).code === 'ENOENT';
}

async function sync(path: string, flags: string): Promise<void> {
  const handle = await open(path, flags);
  await handle.sync().finally(() => handle.close());
}

/** Makes a folder's list of names survive a power cut. Windows does so unasked. */
export async function syncFolder(folder: string): Promise<void> {
  if (!WINDOWS) await sync(folder, 'r');
}

/** Makes everything in a folder survive a power cut. */
export async function syncTree(folder: string): Promise<void> {
  const entries = await readdir(folder, { withFileTypes: true });
  const left = entries.filter((entry) => entry.isFile() || entry.isDirectory()).values();
  async function syncEach() {
    for (const entry of left) {
      const path = join(folder, entry.name);
      await (entry.isDirectory() ? syncTree(path) : sync(path, WINDOWS ? 'r+' : 'r'));
    }
  }
  await Promise.all(Array.from({ length: SYNCS_AT_ONCE }, syncEach));
  await syncFolder(folder);
}

export function removeTree(path: string): Promise<void> {
  return rm(path, { recursive: true, force: true, maxRetries: 3 });
}

/** The bytes under a path. A file with several names counts once; one that vanishes, not at all. */
export async function treeBytes(path: string, seen = new Set<bigint>()): Promise<number> {
  try {
    const stats = await lstat(path, { bigint: true });
    if (stats.isDirectory()) {
      let bytes = 0;
      for (const name of await readdir(path)) bytes += await treeBytes(join(path, name), seen);
      return bytes;
    }
    if (stats.nlink > 1 && seen.has(stats.ino)) return 0;
    if (stats.nlink > 1) seen.add(stats.ino);
    return Number(stats.size);
  } catch (error) {
    if (isMissing(error)) return 0;
    throw error;
  }
}
