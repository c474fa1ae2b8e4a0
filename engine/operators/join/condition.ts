import type { Batch, BooleanColumn } from '../../columns/batch.ts';
import { takeColumn } from '../../columns/select.ts';
import { compileExpression } from '../../expressions/index.ts';
import { columnsUsed, renumber } from '../../expressions/tree.ts';
import type { StepOf } from '../../plan/physical/steps.ts';
import type { TaskContext } from '../operator.ts';
import type { StagedRows } from '../staged-rows.ts';

/** Moves the pairs of rows that pass to the front of both arrays, and tells how many they are. */
export type PairFilter = (
  probe: Batch,
  probeRows: Int32Array,
  build: StagedRows,
  buildRows: Int32Array,
) => number;

/** The rest of a join's ON. Only the columns that it reads are gathered for pairs that may fail. */
export function compileCondition(step: StepOf<'join'>, context: TaskContext): PairFilter | null {
  if (!step.condition) return null;
  const used = [...new Set(columnsUsed(step.condition))];
  const narrowed = renumber(step.condition, (index) => used.indexOf(index));
  const test = compileExpression(narrowed, context);
  const buildStart = step.build === 'left' ? 0 : step.input.length;
  const probeStart = step.build === 'left' ? step.buildInput.length : 0;

  return (probe, probeRows, build, buildRows) => {
    const columns = used.map((index) => {
      const ofProbe = probe.columns[index - probeStart];
      return ofProbe
        ? takeColumn(ofProbe, probeRows)
        : build.takeColumn(index - buildStart, buildRows);
    });
    const { values, nulls } = test({ length: probeRows.length, columns }) as BooleanColumn;
    let count = 0;
    for (let pair = 0; pair < probeRows.length; pair++) {
      probeRows[count] = probeRows[pair]!;
      buildRows[count] = buildRows[pair]!;
      count += nulls?.[pair] ? 0 : values[pair]!;
    }
    return count;
  };
}
