import type { Batch } from '../../columns/batch.ts';
import { dictionaryOf } from '../../columns/dictionary.ts';
import { splitBatch } from '../../columns/select.ts';
import { entriesAsRows } from '../../functions/kernels/column-parts.ts';
import type { StepOf } from '../../plan/steps.ts';
import type { Pairs } from '../../script/harness/protocol.ts';
import { inputCells } from '../../script/input-cells.ts';
import type { Sink, TaskContext } from '../operator.ts';
import { finishScript, startScript } from './prepare.ts';

/** Few, because a sandbox measures a script's progress by these calls. */
const ROWS_PER_CALL = 256;

/** A key's pairs come together, and share one entry. */
function batchOfPairs({ keys, values }: Pairs): Batch {
  const distinct: string[] = [];
  const codes = new Int32Array(keys.length);
  for (let row = 0; row < keys.length; row++) {
    if (row === 0 || keys[row] !== keys[row - 1]) distinct.push(keys[row]!);
    codes[row] = distinct.length - 1;
  }
  const column = { kind: 'text', codes, dictionary: dictionaryOf(distinct), nulls: null } as const;
  return { length: keys.length, columns: [column, entriesAsRows(dictionaryOf(values), null)] };
}

export function createScriptMap(
  step: StepOf<'script-map'>,
  next: Sink,
  context: TaskContext,
): Sink {
  const { fields, params, combine } = step;
  const settings = { params, combine, columns: fields.map(({ name }) => name) };
  const task = startScript(step, settings, {
    writePairs: (pairs) => next.push(batchOfPairs(pairs)),
  });
  return {
    push(batch) {
      for (const { length, columns } of splitBatch(batch, ROWS_PER_CALL)) {
        const cells = columns.map((column, i) => inputCells(column, fields[i]!.type));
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
