// Packs a mapper and a reducer with their input, as a folder or a zip that Hadoop Streaming runs.
import { writeFolder } from '../../formats/export/folder.ts';
import type { StoredTable } from '../../formats/stored/stored-table.ts';
import { Dialect } from '../../formats/writing/kernel/shared.as.ts';
import { textRows } from '../../formats/writing/text-rows.ts';
import { zip, type ArchiveFile } from '../../formats/writing/zip.ts';
import { runScript } from './run-script.ts';

/** Programs with their input, ready for Hadoop Streaming. */
export interface HadoopBundle {
  /** The records of `input/`. */
  rows: number;

  /** Refuses a folder that holds anything. */
  writeTo(folder: string): Promise<void>;
  zip(): AsyncIterable<Uint8Array>;
}

interface BundleContents {
  name: string;
  /** By role: mapper, reducer, and perhaps combiner. */
  programs: Record<string, string>;
  /** What the programs were made from, for whoever reads the bundle. */
  source: string;
  input: StoredTable;
}

/** The bundle streams from the input's folder, so it is good for as long as that lasts. */
export function streamingBundle({ name, programs, source, input }: BundleContents): HadoopBundle {
  const files: ArchiveFile[] = [
    ...Object.entries(programs).map(([role, content]) => ({
      path: `${role}.js`,
      content,
      executable: true,
    })),
    { path: 'job.ts', content: source },
    { path: 'input/records.jsonl', content: () => textRows(input, Dialect.JsonLines) },
    { path: 'run.sh', content: runScript(name, Object.keys(programs)), executable: true },
  ];
  return {
    rows: input.rows,
    writeTo: (folder) => writeFolder(files, folder),
    zip: () => zip(files),
  };
}
