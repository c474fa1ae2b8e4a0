import { SELECTION_ROWS } from '../../columns/batch.ts';
import type { Rows } from '../../columns/rows.ts';
import type { StepOf } from '../../plan/physical/steps.ts';
import { KeySet } from '../keys/key-set.ts';
import type { Sink, TaskContext } from '../operator.ts';
import { evaluating, selectedPusher } from '../pieces.ts';

/** A filter that passes more than this share of a batch rests for the next few. */
const USEFUL_SHARE = 0.7;
const RESTING_BATCHES = 3;

/** A runtime filter: drops rows whose key a later join will not find. It may pass some of those. */
export function createKeyFilter(
  step: StepOf<'key-filter'>,
  next: Sink,
  context: TaskContext,
): Sink {
  const { batches, sharedKey } = context.side(step.side);
  function* keys() {
    for (const stored of batches) yield stored.load().columns[step.key]!;
  }
  const set = context.reuse(`${sharedKey} as keys`, () => new KeySet(keys, context.memoryBytes));
  const push = selectedPusher(next, context);
  let resting = 0;

  function narrow(rows: Rows): Rows {
    if (resting-- > 0) return rows;
    const passed = rows.only(set.find(rows, step.column));
    if (!step.isSteady && passed.length > rows.length * USEFUL_SHARE) resting = RESTING_BATCHES;
    return passed;
  }
  return evaluating(
    context,
    narrow,
    (rows) => rows.length > 0 && push(rows.selected()),
    next,
    SELECTION_ROWS,
  );
}
