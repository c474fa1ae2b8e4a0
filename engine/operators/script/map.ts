import type { Batch } from '../../columns/batch.ts';
import { dictionaryOf } from '../../columns/dictionary.ts';
import { splitBatch } from '../../columns/select.ts';
import { columnOf } from '../../columns/values.ts';
import type { StepOf } from '../../plan/steps.ts';
import type { Group } from '../../script/harness/protocol.ts';
import { inputCells } from '../../script/input-cells.ts';
import type { Sink, TaskContext } from '../operator.ts';
import { finishScript, startScript } from './prepare.ts';

/** Few, because a sandbox measures a script's progress by these calls. */
const ROWS_PER_CALL = 256;

function pairsOf(groups: readonly Group[]): Batch {
  const values = groups.flatMap(([, texts]) => texts);
  const codes = new Int32Array(values.length);
  let row = 0;
  groups.forEach(([, texts], code) => codes.fill(code, row, (row += texts.length)));
  const dictionary = dictionaryOf(groups.map(([key]) => key));
  const keys = { kind: 'text', codes, dictionary, nulls: null } as const;
  return { length: values.length, columns: [keys, columnOf('text', values)] };
}

export function createScriptMap(
  step: StepOf<'script-map'>,
  next: Sink,
  context: TaskContext,
): Sink {
  const { fields, params, combine } = step;
  const settings = { params, combine, columns: fields.map(({ name }) => name) };
  const task = startScript(step, settings, {
    writeGroups: (groups) => next.push(pairsOf(groups)),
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
