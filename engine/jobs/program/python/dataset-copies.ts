// Python opens files without asking the engine, so the run's datasets are put in its folder. They are
// copies, since through a link the program could change what is stored.
import { constants, lstatSync } from 'node:fs';
import { copyFile, mkdir, rm, rmdir, stat, utimes } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { Tables } from '../../../formats/index.ts';

/** A file up to this size is copied whether or not the program seems to want it. */
const SMALL_BYTES = 8 * 2 ** 20;
/** Any write moves a copy's time away from this. */
const COPIED_AT = new Date(Date.UTC(2000, 0, 1));

/** Signs that a program reads files by other means than Spark's. */
export const OPENS_FILES =
  /\bopen\b|\bread_\w+|(?:load|from)txt|\b(?:os|glob|shutil|pathlib|fileinput|addFile)\b/;

/** The stored file for each name: a table's own, which is a folder if it has several, and its files'. */
function filesByName(tables: Tables): Map<string, string> {
  const byTable: [string, string][] = [];
  const byFile: [string, string][] = [];
  for (const [name, table] of Object.entries(tables)) {
    const files = table.kind === 'text' ? table.reading.files : [];
    for (const file of files) {
      byFile.push([basename(file.name), file.path]);
      if (/[*?]/.test(name)) continue;
      byTable.push([files.length > 1 ? `${name}/${basename(file.name)}` : name, file.path]);
    }
  }
  return new Map([...byFile, ...byTable]);
}

export class DatasetCopies {
  private readonly copies = new Set<string>();
  private readonly folders = new Set<string>();

  constructor(private readonly folder: string) {}

  /** A large file is copied only under the names that `words` has. */
  async make(tables: Tables, words: string, signal: AbortSignal): Promise<void> {
    for (const [name, stored] of filesByName(tables)) {
      signal.throwIfAborted();
      const parts = name.split(/[\\/]/).filter((part) => !/^\.{0,2}$/.test(part));
      const isWanted = parts.some((part) => words.includes(part));
      if (parts.length === 0 || (!isWanted && (await stat(stored)).size > SMALL_BYTES)) continue;
      const copy = join(this.folder, ...parts);
      try {
        await mkdir(dirname(copy), { recursive: true });
        await copyFile(stored, copy, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
      } catch (error) {
        // Another dataset has the name, or no file can.
        const { code = '' } = error as NodeJS.ErrnoException;
        if (['EEXIST', 'ENOTDIR', 'ENAMETOOLONG', 'ERR_INVALID_ARG_VALUE'].includes(code)) continue;
        throw error;
      }
      await utimes(copy, COPIED_AT, COPIED_AT);
      this.copies.add(copy);
      for (let i = 1; i < parts.length; i++)
        this.folders.add(join(this.folder, ...parts.slice(0, i)));
    }
  }

  /** Whether a path is a copy that the program has not changed, or a folder that was made for some. */
  readonly has = (path: string): boolean => {
    if (!this.copies.has(path)) return this.folders.has(path);
    try {
      return lstatSync(path).mtimeMs === COPIED_AT.getTime();
    } catch {
      return false;
    }
  };

  /** What the program has changed stays, as a file that it saved. */
  async remove(): Promise<void> {
    for (const copy of this.copies) if (this.has(copy)) await rm(copy, { force: true });
    for (const folder of [...this.folders].sort().reverse()) await rmdir(folder).catch(() => {});
  }
}
