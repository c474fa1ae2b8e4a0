// Turns the JSON lines that a script's reducers wrote on the cluster into a table.
import { parentPort, workerData } from 'node:worker_threads';
import { columnValues } from '../../../columns/values.ts';
import { writeTable } from '../../../formats/stored/block-file.ts';
import { storedBatches, type StoredTable } from '../../../formats/stored/stored-table.ts';
import type { Report, Row } from '../../../jobs/script/harness/protocol.ts';
import { conformBatch, unifyScriptFields } from '../../../jobs/script/result-fields.ts';
import { EmittedRows } from '../../../jobs/script/result-rows.ts';
import { reportError, type ErrorReport } from '../../../model/errors.ts';

export interface ScriptLines {
  lines: StoredTable;
  folder: string;
}

export type ScriptRowsAnswer = { table: StoredTable; reports: Report[] } | { error: ErrorReport };

function convert({ lines, folder }: ScriptLines): ScriptRowsAnswer {
  const results = new EmittedRows();
  function* batches(reports: Report[]) {
    for (const { columns } of storedBatches(lines)) {
      const rows: Row[] = [];
      for (const line of columnValues(columns[0]!) as string[]) {
        const parsed = JSON.parse(line) as Row | ['report', Report];
        if (Array.isArray(parsed)) reports.push(parsed[1]);
        else rows.push(parsed);
      }
      if (rows.length > 0) yield results.toBatch(rows);
    }
  }

  // The last row may add a column or widen one, so a first pass finds the fields.
  const reports: Report[] = [];
  for (const pass = batches(reports); !pass.next().done;);
  const fields = unifyScriptFields([results.fields]);
  function* conformed() {
    for (const batch of batches([])) yield conformBatch(batch, results.fields, fields);
  }
  return { table: writeTable(folder, fields, conformed()), reports };
}

try {
  parentPort!.postMessage(convert(workerData as ScriptLines));
} catch (error) {
  parentPort!.postMessage({ error: reportError(error) } satisfies ScriptRowsAnswer);
}
