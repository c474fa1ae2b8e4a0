import type { StoredTable } from '../stored/stored-table.ts';
import { writeFolder } from './folder.ts';
import { Dialect } from '../writing/kernel/shared.as.ts';
import type { ExportOptions } from '../writing/options.ts';
import { textRows } from '../writing/text-rows.ts';
import { zip, type ArchiveFile } from '../writing/zip.ts';

/** Hadoop's layout: a file of tab-separated lines from each task, and `_SUCCESS` last of all. */
function partFiles(table: StoredTable, { threads }: ExportOptions): ArchiveFile[] {
  const parts = (table.parts.length > 0 ? table.parts : [[]]).map((blocks, task) => {
    const rows = blocks.reduce((sum, block) => sum + block.rows, 0);
    return {
      path: `part-r-${String(task).padStart(5, '0')}`,
      content: () => textRows({ ...table, rows, parts: [blocks] }, Dialect.Tabs, threads),
    };
  });
  return [...parts, { path: '_SUCCESS', content: '' }];
}

/** Like Hadoop, it refuses a folder that exists. */
export function writeParts(table: StoredTable, folder: string, options: ExportOptions = {}) {
  return writeFolder(partFiles(table, options), folder);
}

export function zipParts(table: StoredTable, options: ExportOptions) {
  return zip(partFiles(table, options));
}
