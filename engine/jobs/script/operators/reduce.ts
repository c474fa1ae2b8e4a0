import type { Batch } from '../../../columns/batch.ts';
import type { SqlField } from '../../../model/sql-type.ts';
import type { Sink, TaskContext } from '../../../operators/operator.ts';
import { NO_RUNS, type KeyRuns } from '../harness/protocol.ts';
import { conformBatch } from '../result-fields.ts';
import { EmittedRows } from '../result-rows.ts';
import { backlog } from './backlog.ts';
import { finishScript, prepareScript, type ScriptRun, type StartScript } from './prepare.ts';
import { SortedRuns } from './sorted-runs.ts';

/** The result's types are only known after its last row, so its batches wait for that. */
function reduce(
  start: StartScript,
  params: ScriptRun['params'],
  runs: Iterator<KeyRuns, undefined>,
  next: Sink,
  context: TaskContext,
) {
  const keep = backlog(context);
  const result = new EmittedRows();
  const written: { load: () => Batch; fields: SqlField[] }[] = [];
  const task = start(
    { params, columns: [], combine: false },
    {
      readRuns: () => runs.next().value ?? NO_RUNS,
      writeRows: (rows) =>
        written.push({ load: keep(result.toBatch(rows)), fields: result.fields }),
    },
  );
  task.run((harness) => harness.reduce());
  finishScript(task, context);

  const { fields } = result;
  context.report(fields);
  if (fields.length > 0) {
    for (const part of written) next.push(conformBatch(part.load(), part.fields, fields));
  }
  next.finish();
}

/** Takes what `map` gave, and reports the fields of its own output. */
export async function createScriptReduce(
  run: ScriptRun,
  next: Sink,
  context: TaskContext,
): Promise<Sink> {
  const start = await prepareScript(run);
  const runs = new SortedRuns(context);
  return {
    push: (batch) => runs.add(batch),
    finish: () => reduce(start, run.params, runs.read(), next, context),
  };
}
