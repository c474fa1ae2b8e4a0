import type { Batch, BooleanColumn } from '../../columns/batch.ts';
import { gatherColumn } from '../../columns/lending.ts';
import { Rows, selectAll } from '../../columns/rows.ts';
import { compileEvaluator } from '../../expressions/compile.ts';
import { columnsUsed, renumber } from '../../expressions/tree.ts';
import type { Arena } from '../../kernels/arena.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import type { StepOf } from '../../plan/physical/steps.ts';
import type { TaskContext } from '../operator.ts';
import { Pieces } from '../pieces.ts';
import type { StagedRows } from '../staged-rows.ts';

/** Moves the pairs of rows that pass to the front of both arrays, and tells how many they are. */
export type PairFilter = (
  probe: Batch,
  probeRows: Int32Array,
  build: StagedRows,
  buildRows: Int32Array,
) => number;

/** The rest of a join's ON. Only the columns that it reads are gathered for pairs that may fail. */
export function compilePairFilter(step: StepOf<'join'>, context: TaskContext): PairFilter | null {
  if (!step.condition) return null;
  const used = [...new Set(columnsUsed(step.condition))];
  const test = compileEvaluator(
    renumber(step.condition, (index) => used.indexOf(index)),
    context,
  );
  const buildStart = step.build === 'left' ? 0 : step.input.length;
  const probeStart = step.build === 'left' ? step.buildInput.length : 0;
  const pieces = new Pieces(context);

  return (probe, probeRows, build, buildRows) => {
    let count = 0;
    function passing(start: number, end: number, scratch: Arena) {
      const columns = used.map((index) => {
        const ofProbe = probe.columns[index - probeStart];
        return ofProbe
          ? gatherColumn(ofProbe, probeRows.subarray(start, end), scratch)
          : build.gatherAt(index - buildStart, buildRows.subarray(start, end), scratch);
      });
      const pairs = new Rows(selectAll({ length: end - start, columns }), scratch);
      return { start, passed: pairs.where(test(pairs) as BooleanColumn) };
    }
    pieces.forEach(probeRows.length, passing, ({ start, passed }) => {
      for (const rows of [probeRows, buildRows]) {
        vectorKernels().gatherInts(
          rows.subarray(start),
          passed,
          passed.length,
          rows.subarray(count),
        );
      }
      count += passed.length;
    });
    return count;
  };
}
