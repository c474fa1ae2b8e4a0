import { createWriteStream, existsSync, mkdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { StagelightError } from '../../model/errors.ts';

export type Content = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

export function refuseExisting(folder: string, path: string): void {
  if (!existsSync(folder)) return;
  const message = `The output folder ${path} already exists. Remove it, or choose another.`;
  throw new StagelightError('conflict', message);
}

/** Writes a folder as Spark does, which appears whole or not at all. Gives the bytes of its parts. */
export async function saveFolder(folder: string, parts: Content[], gzip = false): Promise<number> {
  const draft = join(dirname(folder), `.${basename(folder)}.partial-${process.pid}`);
  mkdirSync(draft, { recursive: true });
  try {
    let bytes = 0;
    for (const [i, part] of parts.entries()) {
      const path = join(draft, `part-${String(i).padStart(5, '0')}${gzip ? '.gz' : ''}`);
      const file = createWriteStream(path);
      await (gzip ? pipeline(part, createGzip(), file) : pipeline(part, file));
      bytes += statSync(path).size;
    }
    await writeFile(join(draft, '_SUCCESS'), '');
    renameSync(draft, folder);
    return bytes;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}
