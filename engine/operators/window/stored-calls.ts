import type { Column } from '../../columns/batch.ts';
import { concatColumns } from '../../columns/concat.ts';
import { integerColumn } from '../../columns/numbers.ts';
import { sliceColumn } from '../../columns/select.ts';
import { columnOf } from '../../columns/values.ts';
import { dependsOnDivision, keepsValues } from '../../expressions/aggregates.ts';
import type { SqlType } from '../../model/sql-type.ts';
import type { WindowCall } from '../../plan/logical/logical.ts';
import type { StepOf } from '../../plan/physical/steps.ts';
import { addRows } from '../aggregate/call-input.ts';
import type { Memory } from '../operator.ts';
import { accumulatorsOf } from './frame-aggregate.ts';
import { isWhole } from './frames.ts';
import { rangeKeyOf } from './range-bounds.ts';
import { tileAt, type Ranking } from './ranking.ts';
import { StoredAggregate } from './stored-aggregate.ts';
import { storedFrames } from './stored-frames.ts';
import type { PartitionPiece, StoredPartition } from './stored-partition.ts';
import { storedPick } from './stored-pick.ts';
import { takenLater, type WindowColumn } from './window-column.ts';

type CallOf<Kind> = WindowCall & { kind: Kind };

/** Takes a partition's pieces in order. */
type PieceEvaluator = (piece: PartitionPiece) => WindowColumn;

/**
 * A percentile or a collection over a moving frame needs its partition in memory. So does a variance
 * or correlation, which would otherwise round differently with each memory budget.
 */
export function worksFromDisk(call: WindowCall): boolean {
  if (call.kind !== 'aggregate' || isWhole(call.frame)) return true;
  return !keepsValues(call.call) && !dependsOnDivision(call.call);
}

const byPosition = (
  { batch, start }: PartitionPiece,
  valueAt: (position: number, row: number) => number,
) => integerColumn(new Float64Array(batch.length).map((_, row) => valueAt(start + row, row)));

function ranks(ranking: Ranking): PieceEvaluator {
  let rank = 0;
  return (piece) =>
    byPosition(piece, (position, row) => {
      if (ranking !== 'row_number' && piece.repeats[row]) return rank;
      return (rank = ranking === 'dense_rank' ? rank + 1 : position + 1);
    });
}

function fallbackOf(call: CallOf<'shift' | 'pick'>, input: SqlType[], { batch }: PartitionPiece) {
  return call.fallback === undefined
    ? columnOf(input[call.column]!, new Array<null>(batch.length).fill(null))
    : batch.columns[call.fallback]!;
}

function shifted(
  call: CallOf<'shift'>,
  fallback: Column,
  partition: StoredPartition,
  piece: PartitionPiece,
) {
  const { length } = piece.batch;
  const source = piece.start + call.offset;
  const [from, to] = [Math.max(source, 0), Math.min(source + length, partition.size)];
  if (from >= to) return fallback;
  return concatColumns([
    sliceColumn(fallback, 0, from - source),
    partition.column(call.column, from, to),
    sliceColumn(fallback, to - source, length),
  ]);
}

function aggregated(
  { call, frame }: CallOf<'aggregate'>,
  step: StepOf<'window'>,
  partition: StoredPartition,
  memory: Memory,
): PieceEvaluator {
  const create = accumulatorsOf(call, step.input, memory);
  if (!isWhole(frame)) {
    const aggregate = new StoredAggregate(call, partition, create);
    const framesOf = storedFrames(frame, rangeKeyOf(step), partition);
    return (piece) => aggregate.evaluate(framesOf(piece));
  }
  const all = create(1);
  for (const { batch } of partition.pieces())
    addRows(all, call, batch, new Int32Array(batch.length));
  const result = all.results(1);
  return ({ batch }) => takenLater(result, new Int32Array(batch.length));
}

export function createPieceEvaluator(
  call: WindowCall,
  step: StepOf<'window'>,
  partition: StoredPartition,
  memory: Memory,
): PieceEvaluator {
  switch (call.kind) {
    case 'ntile':
      return (piece) => byPosition(piece, (at) => tileAt(at, partition.size, call.tiles));
    case 'shift':
      return (piece) => shifted(call, fallbackOf(call, step.input, piece), partition, piece);
    case 'pick': {
      const pick = storedPick(call, partition);
      const framesOf = storedFrames(call.frame, rangeKeyOf(step), partition);
      return (piece) => pick(framesOf(piece), fallbackOf(call, step.input, piece));
    }
    case 'aggregate':
      return aggregated(call, step, partition, memory);
    default:
      return ranks(call.kind);
  }
}
