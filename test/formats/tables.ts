// Reads files in this thread, split by split, as a scan and its review would.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { batchCells } from '../../engine/columns/cells.ts';
import { openFiles } from '../../engine/formats/files.ts';
import { sourceOf } from '../../engine/formats/index.ts';
import { DEFAULT_LIMITS } from '../../engine/model/limits.ts';

let folders = 0;

/** Writes files by their paths below a new folder, and gives that folder. */
export function folderOf(parent, contents) {
  const path = join(parent, `files-${++folders}`);
  for (const [name, content] of Object.entries(contents)) {
    mkdirSync(dirname(join(path, name)), { recursive: true });
    writeFileSync(join(path, name), content);
  }
  return { path, name: 'folder' };
}

export function fileOf(parent, name, content) {
  return { path: join(folderOf(parent, { [name]: content }).path, name), name };
}

export async function readTable(file, { read = {}, splitBytes = Infinity, filters = [] } = {}) {
  const context = { folder: `${file.path}-unpacked`, limits: DEFAULT_LIMITS };
  let table = { kind: 'text', reading: await openFiles([file], read, context) };
  const source = sourceOf(table);
  for (;;) {
    const { fields } = table.reading;
    const scan = { columns: [...fields.keys()], filters };
    const splits = source.splits(table, scan, splitBytes);
    const batches = [];
    const reports = splits.map((split) =>
      source.read(split, scan, { push: (b) => batches.push(b) }),
    );
    const review = source.guesses?.review(table, scan, splits, reports);
    table = review?.table ?? table;
    if (review?.kind === 'revise') continue;
    return {
      columns: fields.map(({ name, sqlType }) => `${name} ${sqlType}`),
      rows: batches.flatMap((batch) => batchCells(batch, fields)),
      notices: table.reading.notices.map(({ message }) => message),
    };
  }
}
