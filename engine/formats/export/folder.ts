import { mkdir, readdir, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { StagelightError } from '../../model/errors.ts';
import type { ArchiveFile } from '../writing/zip.ts';

/** Refuses a path at which there is anything but an empty folder. */
export async function checkVacant(folder: string): Promise<void> {
  const isVacant = await readdir(folder).then(
    (names) => names.length === 0,
    (error: NodeJS.ErrnoException) => error.code === 'ENOENT',
  );
  if (isVacant) return;
  const message = `${folder} already exists, and is not an empty folder. Name a new or empty one.`;
  throw new StagelightError('conflict', message);
}

/** Writes the files in order into a new or empty folder, and leaves nothing if that fails. */
export async function writeFolder(files: readonly ArchiveFile[], folder: string): Promise<void> {
  await checkVacant(folder);
  const isNew = (await mkdir(folder, { recursive: true })) !== undefined;
  try {
    for (const { path, content, executable } of files) {
      const target = join(folder, path);
      await mkdir(dirname(target), { recursive: true });
      const data = typeof content === 'string' ? content : content();
      await writeFile(target, data, { mode: executable ? 0o777 : 0o666 });
    }
  } catch (error) {
    const written = isNew ? [''] : files.map(({ path }) => path.split('/')[0]!);
    for (const name of written) await rm(join(folder, name), { recursive: true, force: true });
    throw error;
  }
}
