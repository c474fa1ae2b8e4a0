import type { BooleanColumn, SelectedBatch } from '../../columns/batch.ts';
import { Rows, sliceSelected } from '../../columns/rows.ts';
import { compileEvaluator } from '../../expressions/compile.ts';
import { withScratch, type Arena } from '../../kernels/arena.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import type { StepOf } from '../../plan/physical/steps.ts';
import type { TaskContext } from '../operator.ts';
import { Pieces } from '../pieces.ts';
import type { StagedRows } from '../staged-rows.ts';
import { pairsOf } from './join-output.ts';

/** Moves the pairs of rows that pass to the front of both arrays, and tells how many they are. */
export type PairFilter = (
  probe: Rows,
  probeRows: Int32Array,
  build: StagedRows,
  buildRows: Int32Array,
) => number;

/** The rest of a join's ON. Only the columns that it reads are gathered for pairs that may fail. */
export function compilePairFilter(step: StepOf<'join'>, context: TaskContext): PairFilter | null {
  if (!step.condition) return null;
  const test = compileEvaluator(step.condition, context);
  const pieces = new Pieces(context);

  function keepPassing(pairs: SelectedBatch, sides: Int32Array[]): number {
    let count = 0;
    function passing(start: number, end: number, scratch: Arena) {
      const rows = new Rows(sliceSelected(pairs, start, end), scratch);
      return { start, passed: rows.where(test(rows) as BooleanColumn) };
    }
    pieces.forEach(pairs.length, passing, ({ start, passed }) => {
      for (const rows of sides)
        vectorKernels().gatherInts(
          rows.subarray(start),
          passed,
          passed.length,
          rows.subarray(count),
        );
      count += passed.length;
    });
    return count;
  }

  return (probe, probeRows, build, buildRows) =>
    withScratch((scratch) =>
      keepPassing(pairsOf(step, probe.at(probeRows, scratch), build.deferred(buildRows)), [
        probeRows,
        buildRows,
      ]),
    );
}
