// Finds the stages that may be divided among tasks in any way, since no row of the job, and no order of
// rows, depends on it. The scheduler can then give each worker a few long tasks in place of many short ones.
import { mergesExactly } from '../../expressions/aggregates.ts';
import type { Stage } from './stage.ts';
import type { Step } from './steps.ts';

function goesRowByRow(step: Step, { sides }: Stage): boolean {
  if (step.kind === 'join') return sides[step.side]!.via === 'broadcast';
  return ['filter', 'key-filter', 'project', 'explode'].includes(step.kind);
}

/** A last step that the next stage does again, over all tasks' rows. */
function isFinishedLater(step: Step): boolean {
  if (step.kind === 'sort') return step.sharesThreshold === true;
  return step.kind === 'aggregate' && step.phase === 'partial' && step.calls.every(mergesExactly);
}

/** `lasting` names the stages whose partitions outlive the job. */
export function withFreeDivision(stages: readonly Stage[], lasting: ReadonlySet<number>): Stage[] {
  const free = new Set<number>();
  for (const stage of stages.toReversed()) {
    const { id, steps, output, limit } = stage;
    const readers = stages.filter(
      ({ source }) => source.kind === 'exchange' && source.from.includes(id),
    );
    const hidesDivision =
      output.kind === 'gather' ||
      (output.kind === 'hash' && output.countsKeys) ||
      (output.kind === 'keep' &&
        !lasting.has(id) &&
        readers.every((reader) => free.has(reader.id)));
    const isPlain = steps.every(
      (step, i) => goesRowByRow(step, stage) || (i === steps.length - 1 && isFinishedLater(step)),
    );
    if (hidesDivision && isPlain && limit === undefined) free.add(id);
  }
  return stages.map((stage) => (free.has(stage.id) ? { ...stage, dividesFreely: true } : stage));
}
