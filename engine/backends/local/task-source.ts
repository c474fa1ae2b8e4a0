import type { Batch } from '../../columns/batch.ts';
import { decodeBatch } from '../../columns/codec.ts';
import { batchOf } from '../../columns/values.ts';
import { readPartition } from '../../formats/csv/index.ts';
import { conformBatch } from '../../jobs/script/result-fields.ts';
import { Arena } from '../../kernels/arena.ts';
import { reportError, type ErrorReport } from '../../model/errors.ts';
import type { SqlType } from '../../model/sql-type.ts';
import {
  hashPartitioner,
  mergeRange,
  packColumn,
  pushPacked,
  pushSplit,
} from '../../operators/index.ts';
import type { Sink } from '../../operators/operator.ts';
import { BlockWriter, bytesOf, totalBytes, totalRows, type Block } from './blocks.ts';
import type { TaskResult, TaskSource } from './task.ts';
import type { WorkerTaskContext } from './worker-task-context.ts';

type SourceOf<Kind> = Extract<TaskSource, { kind: Kind }>;

export type SourceReport = { bytesIn: number } & Pick<TaskResult, 'reports' | 'cached' | 'error'>;

/**
 * Reads on to the end even after the job fails, because the reports decide whether the rows that
 * it failed on were read rightly.
 */
function feedText(source: SourceOf<'text'>, sink: Sink, context: WorkerTaskContext): SourceReport {
  const { reading, partitions, columns, cache, checkOnly } = source;
  const { stopwatch } = context;
  const writer = cache && new BlockWriter(cache);
  const cached = writer && columns.map((): Block[] => []);
  // Chunks that can be lent are read into the kernels' memory, which is used again for each.
  const arena = sink.borrows ? new Arena('scratch') : undefined;
  const allocate = arena && ((bytes: number) => arena.octets(bytes));
  let error: ErrorReport | undefined;

  function compute(work: () => void): void {
    try {
      if (!error) stopwatch.during('computeMs', work);
    } catch (thrown) {
      error = reportError(thrown);
    }
  }

  function take(chunk: Batch): void {
    chunk.columns.forEach((column, i) => {
      cached?.[i]!.push(packColumn(column, (pieces) => writer!.writeApart(pieces, chunk.length)));
    });
    compute(() => pushSplit(sink, chunk));
    arena?.free();
  }

  try {
    const reports = stopwatch.during('readMs', () =>
      partitions.map((partition) =>
        readPartition(reading, partition, columns, checkOnly ? undefined : take, allocate),
      ),
    );
    if (!checkOnly) compute(() => sink.finish());
    const bytesIn = partitions.reduce((sum, partition) => sum + partition.bytes, 0);
    return { bytesIn, reports, cached, error };
  } finally {
    arena?.free();
    writer?.close();
  }
}

function feedBlocks(
  source: Exclude<TaskSource, { kind: 'text' }>,
  sink: Sink,
  context: WorkerTaskContext,
): number {
  const read = (block: Block, types: SqlType[]) =>
    context.stopwatch.during('readMs', () => decodeBatch(bytesOf(block), types));
  const fetched = (block: Block) => context.stored(block, 'shuffleMs');
  switch (source.kind) {
    case 'cached': {
      const wanted = source.columns.slice(0, source.width);
      const packed = (block: Block) => ({
        rows: block.rows,
        load: () => context.stopwatch.during('readMs', () => bytesOf(block)),
      });
      if (wanted.length > 0)
        pushPacked(
          wanted.map((blocks) => blocks.map(packed)),
          sink,
        );
      else pushSplit(sink, { length: totalRows(source.columns[0]!), columns: [] });
      return totalBytes(wanted.flat());
    }
    case 'stored':
      for (const block of source.blocks) {
        const { length, columns } = read(block, source.types);
        pushSplit(sink, { length, columns: source.columns.map((i) => columns[i]!) });
      }
      return totalBytes(source.blocks);
    case 'values':
      pushSplit(sink, batchOf(source.types, source.rows));
      return 0;
    case 'shuffled':
      for (const block of source.blocks) pushSplit(sink, fetched(block).load());
      return totalBytes(source.blocks);
    case 'partly-whole': {
      const only = (wanted: boolean): Sink => ({
        push: (batch) => wanted && sink.push(batch),
        finish() {},
      });
      const buckets = Array.from({ length: source.buckets }, (_, i) =>
        only(source.wanted.includes(i)),
      );
      for (const { block, isWhole } of source.pieces) {
        const next = isWhole ? hashPartitioner(source.keys, buckets, context) : only(true);
        next.push(fetched(block).load());
        next.finish();
      }
      return totalBytes(source.pieces.map((piece) => piece.block));
    }
    case 'conformed':
      for (const block of source.blocks) {
        sink.push(conformBatch(fetched(block).load(), source.from, source.to));
      }
      return totalBytes(source.blocks);
    case 'sorted': {
      // Only the merge knows which blocks overlap its range.
      const loaded = new Set<Block>();
      const counted = (block: Block) => ({
        ...fetched(block),
        load: () => (loaded.add(block), fetched(block).load()),
      });
      const runs = source.runs.map((run) => ({
        blocks: run.blocks.map(counted),
        index: run.index.map(fetched),
      }));
      mergeRange(runs, source.keys, source.range, source.ranges, sink);
      return totalBytes([...loaded]);
    }
  }
}

/** Pushes all of a task's input into `sink`, and finishes it. */
export function feed(source: TaskSource, sink: Sink, context: WorkerTaskContext): SourceReport {
  if (source.kind === 'text') return feedText(source, sink, context);
  const bytesIn = feedBlocks(source, sink, context);
  sink.finish();
  return { bytesIn };
}
