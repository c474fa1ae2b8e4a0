// A Python program on real Spark. It uses real PySpark there, and none of our package.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Execution } from '../../../backends/backend.ts';
import { sparkSubmit } from '../../../backends/spark/cluster/submit.ts';
import type { Tables } from '../../../formats/index.ts';
import type { Stream } from '../protocol.ts';
import { exitFailure } from './child.ts';
import { DatasetCopies } from './dataset-copies.ts';

interface Submission {
  source: string;
  args: string[];
  path?: string;
  folder: string;
  /** The tables that the program may open by name. */
  tables: Tables;
  print: (stream: Stream, text: string) => void;
}

export async function submitToSpark(submission: Submission, execution: Execution): Promise<void> {
  const { source, args, folder, tables, print } = submission;
  const scratch = mkdtempSync(join(tmpdir(), 'stagelight-submit-'));
  const copies = new DatasetCopies(folder);
  try {
    mkdirSync(folder, { recursive: true });
    await copies.make(tables, [source, ...args].join(' '), execution.signal);
    const path = submission.path ?? join(scratch, 'program.py');
    const readsInput = submission.path !== undefined;
    if (!readsInput) writeFileSync(path, source);
    const end = await sparkSubmit({ path, args, folder, scratch, readsInput, print }, execution);
    if (end !== 0) throw exitFailure(end);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
    await copies.remove();
  }
}
