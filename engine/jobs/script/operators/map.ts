import type { Batch } from '../../../columns/batch.ts';
import { dictionarySize } from '../../../columns/dictionary.ts';
import { splitBatch } from '../../../columns/select.ts';
import { entriesAsRows } from '../../../expressions/kernels/column-parts.ts';
import type { SqlField } from '../../../model/sql-type.ts';
import type { Sink, TaskContext } from '../../../operators/operator.ts';
import type { Pairs } from '../harness/protocol.ts';
import { InputCells } from '../input-cells.ts';
import { jsonItems } from './pair-text.ts';
import { finishScript, prepareScript, type ScriptRun } from './prepare.ts';

/** Few, because a sandbox measures a script's progress by these calls. */
const ROWS_PER_CALL = 256;

/** A key's pairs share one entry. */
function batchOfPairs({ keys, counts, values }: Pairs): Batch {
  const dictionary = jsonItems(keys);
  const valueColumn = entriesAsRows(jsonItems(values), null);
  const { length } = valueColumn.codes;
  // Whatever counts a sandbox hands over, every code names an entry.
  const codes = codesOf(counts, dictionarySize(dictionary), length);
  return { length, columns: [{ kind: 'text', codes, dictionary, nulls: null }, valueColumn] };
}

function codesOf(counts: number[], keyCount: number, length: number): Int32Array {
  if (keyCount === 0) throw new Error('A script wrote pairs without keys.');
  const codes = new Int32Array(length);
  for (let row = 0, key = 0, left = counts[0]!; row < length; row++, left--) {
    if (left === 0 && key + 1 < keyCount) left = counts[++key]!;
    codes[row] = key;
  }
  return codes;
}

export async function createScriptMap(
  run: ScriptRun & { fields: SqlField[]; combine: boolean },
  next: Sink,
  context: TaskContext,
): Promise<Sink> {
  const { fields, params, combine } = run;
  const start = await prepareScript(run);
  const settings = { params, combine, columns: fields.map(({ name }) => name) };
  const task = start(settings, {
    writePairs: (pairs) => next.push(batchOfPairs(pairs)),
  });
  const readers = fields.map(({ type }) => new InputCells(type));
  return {
    push(batch) {
      batch.columns.forEach((column, i) => readers[i]!.prepare(column));
      for (const { length, columns } of splitBatch(batch, ROWS_PER_CALL)) {
        const cells = columns.map((column, i) => readers[i]!.read(column));
        task.run((harness) => harness.map({ length, columns: cells }));
      }
    },
    finish() {
      task.run((harness) => harness.flush());
      finishScript(task, context);
      next.finish();
    },
  };
}
