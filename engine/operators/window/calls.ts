import type { Batch, Column } from '../../columns/batch.ts';
import { concatColumns } from '../../columns/concat.ts';
import { integerColumn } from '../../columns/numbers.ts';
import { takeColumn } from '../../columns/select.ts';
import type { SqlType } from '../../model/sql-type.ts';
import type { WindowCall } from '../../plan/logical/logical.ts';
import type { Memory } from '../operator.ts';
import { FrameAggregate } from './frame-aggregate.ts';
import type { Partitions } from './partitions.ts';
import { ranksOf, tilesOf } from './ranking.ts';
import type { WindowColumn } from './window-column.ts';

export type WindowEvaluator = (batch: Batch, partitions: Partitions) => WindowColumn;

function shift(call: WindowCall & { kind: 'shift' }, batch: Batch, { starts }: Partitions): Column {
  const column = batch.columns[call.column]!;
  const rows = new Int32Array(batch.length);
  const nulls = new Uint8Array(batch.length);
  // A row with nothing at its offset takes its own row of the fallback, which follows the column.
  const fallbackStart = call.fallback === undefined ? 0 : batch.length;
  for (let partition = 0; partition < starts.length - 1; partition++) {
    const start = starts[partition]!;
    const end = starts[partition + 1]!;
    for (let row = start; row < end; row++) {
      const source = row + call.offset;
      const isInside = source >= start && source < end;
      rows[row] = isInside ? source : fallbackStart + row;
      nulls[row] = isInside ? (column.nulls?.[source] ?? 0) : 1;
    }
  }
  if (call.fallback === undefined) return { ...takeColumn(column, rows), nulls };
  return takeColumn(concatColumns([column, batch.columns[call.fallback]!]), rows);
}

export function createEvaluator(
  call: WindowCall,
  input: SqlType[],
  memory: Memory,
): WindowEvaluator {
  switch (call.kind) {
    case 'ntile':
      return (_, partitions) => integerColumn(tilesOf(call.tiles, partitions));
    case 'shift':
      return (batch, partitions) => shift(call, batch, partitions);
    case 'aggregate': {
      const aggregate = new FrameAggregate(call.call, call.frame, input, memory);
      return (batch, partitions) => aggregate.evaluate(batch, partitions);
    }
    default:
      return (_, partitions) => integerColumn(ranksOf(call.kind, partitions));
  }
}
