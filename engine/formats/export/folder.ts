import { mkdir, rm, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { StagelightError } from '../../model/errors.ts';
import type { ArchiveFile } from '../writing/zip.ts';

/** Writes the files in order into a new folder, and leaves no folder if that fails. */
export async function writeFolder(files: readonly ArchiveFile[], folder: string): Promise<void> {
  await mkdir(dirname(resolve(folder)), { recursive: true });
  await mkdir(folder).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'EEXIST') throw error;
    const message = `${folder} already exists. Name a new folder, or remove that one first.`;
    throw new StagelightError('conflict', message);
  });
  try {
    for (const { path, content, executable } of files) {
      const target = join(folder, path);
      await mkdir(dirname(target), { recursive: true });
      const data = typeof content === 'string' ? content : content();
      await writeFile(target, data, { mode: executable ? 0o777 : 0o666 });
    }
  } catch (error) {
    await rm(folder, { recursive: true, force: true });
    throw error;
  }
}
