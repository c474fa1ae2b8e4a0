import { createReadStream } from 'node:fs';
import { lstat, readdir } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { zip } from '../formats/writing/zip.ts';
import { SAVED_FILES } from '../jobs/program/index.ts';
import type { SavedFile } from '../model/api/programs.ts';
import { StagelightError } from '../model/errors.ts';
import { hasEnded } from '../model/run-state/index.ts';
import { sum } from '../model/statistics.ts';
import type { DataFolder } from './data-folder.ts';
import { removeTree } from './disk.ts';
import { fileStem, type Download } from './download.ts';
import type { Runs } from './runs.ts';

const MOST_LISTED = 1000;

interface Entry {
  /** As the program would write it. */
  path: string;
  place: string;
  isFolder: boolean;
  bytes: number;
}

/** A Python program can make links, pipes and devices too. They count as not being there. */
async function entryAt(place: string, path: string): Promise<Entry | undefined> {
  const stats = await lstat(place).catch(() => undefined);
  if (!stats?.isFile() && !stats?.isDirectory()) return undefined;
  return { path, place, isFolder: stats.isDirectory(), bytes: stats.size };
}

const entryIn = (folder: Entry, name: string) =>
  entryAt(join(folder.place, name), posix.join(folder.path, name));

async function entriesIn(folder: Entry): Promise<Entry[]> {
  const names = (await readdir(folder.place)).sort();
  const entries = await Promise.all(names.map((name) => entryIn(folder, name)));
  return entries.filter((entry) => entry !== undefined);
}

async function filesUnder(entry: Entry): Promise<Entry[]> {
  if (!entry.isFolder) return [entry];
  const files: Entry[][] = [];
  for (const inner of await entriesIn(entry)) files.push(await filesUnder(inner));
  return files.flat();
}

async function described(entry: Entry): Promise<SavedFile> {
  const files = await filesUnder(entry);
  const bytes = sum(files, (file) => file.bytes);
  return { path: entry.path, bytes, files: entry.isFolder ? files.length : undefined };
}

/** For a run that failed or was cancelled: removes its results, but for the files that its program had saved. */
export async function dropResults(results: string): Promise<void> {
  const root = await entryAt(join(results, SAVED_FILES), '');
  if (!root?.isFolder || (await readdir(root.place)).length === 0) return removeTree(results);
  for (const name of await readdir(results))
    if (name !== SAVED_FILES) await removeTree(join(results, name));
}

/** The files that programs have saved, which lie among their runs' results. */
export class SavedFiles {
  constructor(
    private readonly folder: DataFolder,
    private readonly runs: Runs,
  ) {}

  async list(run: string, path: string): Promise<{ entries: SavedFile[]; total: number }> {
    const found = path === '' ? await this.root(run) : await this.find(run, path);
    const all = !found ? [] : found.isFolder ? await entriesIn(found) : [found];
    const entries: SavedFile[] = [];
    for (const entry of all.slice(0, MOST_LISTED)) entries.push(await described(entry));
    return { entries, total: all.length };
  }

  async download(run: string, path: string): Promise<Download> {
    const found = await this.find(run, path);
    const name = posix.basename(found.path);
    if (!found.isFolder) {
      const body = createReadStream(found.place);
      return { fileName: name, contentType: 'application/octet-stream', body };
    }
    const files = (await filesUnder(found)).map((file) => ({
      // Whatever unpacks the archive could take these for separators or a drive.
      path: file.path.slice(found.path.length - name.length).replace(/\\|(?<=^\w):/g, '_'),
      content: () => createReadStream(file.place),
    }));
    const stem = name || `${fileStem(this.runs.get(run).name).toLowerCase()}-files`;
    return { fileName: `${stem}.zip`, contentType: 'application/zip', body: zip(files) };
  }

  /** Until a run has ended, its program may still be changing the folder. */
  private async root(run: string): Promise<Entry | undefined> {
    if (!hasEnded(this.runs.history.get(run).entry.status)) return undefined;
    const root = await entryAt(join(this.folder.results(run), SAVED_FILES), '');
    return root?.isFolder ? root : undefined;
  }

  /** Goes down name by name, each of which its folder must list, so that no path leads out. */
  private async find(run: string, path: string): Promise<Entry> {
    let found = await this.root(run);
    for (const name of path.split('/').filter(Boolean)) {
      const isListed = found?.isFolder && (await readdir(found.place)).includes(name);
      found = isListed ? await entryIn(found!, name) : undefined;
    }
    if (found) return found;
    throw new StagelightError(
      'not-found',
      `The run has no saved ${path ? `file ${path}` : 'files'}.`,
    );
  }
}
