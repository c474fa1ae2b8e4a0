// A Python program on real Spark. It uses real PySpark there, and none of our package.
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import type { Execution } from '../../../backends/backend.ts';
import { sparkSubmit } from '../../../backends/spark/cluster/submit.ts';
import type { Tables } from '../../../formats/index.ts';
import type { Stream } from '../protocol.ts';
import { exitFailure } from './child.ts';

interface Submission {
  source: string;
  args: string[];
  path?: string;
  folder: string;
  /** The tables that the program may open by name. */
  tables: Tables;
  print: (stream: Stream, text: string) => void;
}

/** Puts each table in the folder under its own name and its file's. Gives what it made. */
function linkTables(tables: Tables, folder: string, scratch: string): string[] {
  const targets = new Map<string, string>();
  for (const [name, table] of Object.entries(tables)) {
    if (table.kind !== 'text') continue;
    const { files } = table.reading;
    const together = mkdtempSync(join(scratch, 'table-'));
    files.forEach((file, i) => {
      symlinkSync(file.path, join(together, `${i}-${basename(file.name)}`));
      targets.set(basename(file.name), file.path);
    });
    targets.set(basename(name), files.length === 1 ? files[0]!.path : together);
  }
  return [...targets].map(([name, target]) => {
    symlinkSync(target, join(folder, name));
    return join(folder, name);
  });
}

export async function submitToSpark(submission: Submission, execution: Execution): Promise<void> {
  const { source, args, folder, tables, print } = submission;
  const scratch = mkdtempSync(join(tmpdir(), 'stagelight-submit-'));
  const made = [scratch];
  try {
    mkdirSync(folder, { recursive: true });
    made.push(...linkTables(tables, folder, scratch));
    const path = submission.path ?? join(scratch, 'program.py');
    const readsInput = submission.path !== undefined;
    if (!readsInput) writeFileSync(path, source);
    const end = await sparkSubmit({ path, args, folder, scratch, readsInput, print }, execution);
    if (end !== 0) throw exitFailure(end);
  } finally {
    for (const path of made) rmSync(path, { recursive: true, force: true });
  }
}
