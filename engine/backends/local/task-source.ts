import type { Batch, Column } from '../../columns/batch.ts';
import { copyDictionary } from '../../columns/dictionary.ts';
import { batchOf } from '../../columns/values.ts';
import { sourceFor } from '../../formats/index.ts';
import { totalBytes } from '../../formats/source.ts';
import { Arena } from '../../kernels/arena.ts';
import { reportError, type ErrorReport } from '../../model/errors.ts';
import {
  hashPartitioner,
  mergeRange,
  packColumn,
  packedDictionary,
  pushInBuckets,
  pushPacked,
  pushSplit,
  STOP,
} from '../../operators/index.ts';
import { sinkOf } from '../../operators/batches.ts';
import type { Sink } from '../../operators/operator.ts';
import { BlockWriter, bytesOf, isOnDisk, totalRows, type Block } from './blocks.ts';
import { pushRange } from './range.ts';
import type { TaskResult, TaskSource } from './task.ts';
import type { WorkerTaskContext } from './worker-task-context.ts';

type SourceOf<Kind> = Extract<TaskSource, { kind: Kind }>;

export type SourceReport = { bytesIn: number } & Pick<
  TaskResult,
  'splitReports' | 'cached' | 'error'
>;

function feedSplits(
  source: SourceOf<'splits'>,
  sink: Sink,
  context: WorkerTaskContext,
): SourceReport {
  const { splits, scan, cache, needs } = source;
  const { stopwatch } = context;
  const writer = cache && new BlockWriter(cache, { memory: context.accounts.memory });
  const cached = writer && scan.columns.map((): Block[] => []);
  // Chunks that can be lent are read into the kernels' memory, which is used again for each.
  const arena = sink.borrows ? new Arena('scratch') : undefined;
  const allocate = arena && ((bytes: number) => arena.octets(bytes));
  const lendsText = !!cache || sink.borrows === 'dictionaries';
  let hasEnded = needs === 'report';
  let error: ErrorReport | undefined;
  let bytesIn = 0;

  function compute(work: () => void): void {
    try {
      if (!hasEnded) stopwatch.during('computeMs', work);
    } catch (thrown) {
      hasEnded = true;
      if (thrown !== STOP) error = reportError(thrown);
      else if (needs === 'rows') throw thrown;
    }
  }

  /** Gives the column with a dictionary that is not lent. */
  function keep(column: Column, rows: number, blocks: Block[]): Column {
    const block = packColumn(column, (pieces) => writer!.writeApart(pieces, rows));
    blocks.push(block);
    if (column.kind !== 'text') return column;
    const dictionary = isOnDisk(block)
      ? copyDictionary(column.dictionary)
      : packedDictionary(bytesOf(block));
    return { ...column, dictionary };
  }

  function push(chunk: Batch): void {
    context.checkWanted();
    const { length } = chunk;
    const columns = cached
      ? chunk.columns.map((column, i) => keep(column, length, cached[i]!))
      : chunk.columns;
    compute(() => pushSplit(sink, { length, columns }));
    arena?.free();
  }

  try {
    const format = sourceFor(source.format);
    const splitReports = stopwatch.during('readMs', () =>
      splits.map((split) => {
        bytesIn += split.bytes;
        return format.read(
          split,
          scan,
          needs === 'report' ? undefined : { push, allocate, isCached: !!cache, lendsText },
        );
      }),
    );
    compute(() => sink.finish());
    return { bytesIn, splitReports, cached, error };
  } catch (thrown) {
    if (thrown === STOP) return { bytesIn };
    throw thrown;
  } finally {
    arena?.free();
    writer?.close();
  }
}

function feedByBucket(
  source: SourceOf<'by-bucket'>,
  sink: Sink,
  context: WorkerTaskContext,
  load: (block: Block) => Batch,
): void {
  function split(whole: Block[]): Batch[][] {
    const lists = Array.from({ length: source.buckets }, (): Batch[] => []);
    const sinks = lists.map((list) => sinkOf((batch) => list.push(batch)));
    const partitioner = hashPartitioner(source.keys, sinks, context);
    for (const block of whole) pushInBuckets(load(block), source, partitioner);
    partitioner.finish();
    return lists;
  }
  const made = source.tasks.map(({ blocks, isWhole }) => isWhole && split(blocks[0]!));
  source.wanted.forEach((bucket, i) => {
    source.tasks.forEach(({ blocks }, task) => {
      const lists = made[task];
      if (lists) for (const batch of lists[bucket]!) sink.push(batch);
      else for (const block of blocks[i]!) pushSplit(sink, load(block));
    });
  });
}

function feedBlocks(
  source: Exclude<TaskSource, { kind: 'splits' }>,
  sink: Sink,
  context: WorkerTaskContext,
  count: (block: Block) => void,
): void {
  const fetched = (block: Block) => context.stored(block, 'shuffleMs');
  const counted = (block: Block) => ({
    ...fetched(block),
    load: () => (count(block), fetched(block).load()),
  });
  switch (source.kind) {
    case 'cached': {
      const wanted = source.columns.slice(0, source.width);
      const packed = (block: Block) => ({
        rows: block.rows,
        load: () => (count(block), context.stopwatch.during('readMs', () => bytesOf(block))),
      });
      if (wanted.length > 0)
        pushPacked(
          wanted.map((blocks) => blocks.map(packed)),
          sink,
          context,
          (rows) => (context.rowsSkipped += rows),
          context.hasLimit,
        );
      else pushSplit(sink, { length: totalRows(source.columns[0]!), columns: [] });
      return;
    }
    case 'values':
      pushSplit(sink, batchOf(source.types, source.rows));
      return;
    case 'range':
      return pushRange(source, sink);
    case 'shuffled':
      for (const block of source.blocks) pushSplit(sink, counted(block).load());
      return;
    case 'partly-whole':
      for (const { block, isWhole } of source.pieces) {
        if (isWhole) pushInBuckets(counted(block).load(), source, sink);
        else sink.push(counted(block).load());
      }
      return;
    case 'by-bucket':
      return feedByBucket(source, sink, context, (block) => counted(block).load());
    case 'sorted': {
      const runs = source.runs.map((run) => ({
        blocks: run.blocks.map(counted),
        index: run.index.map(fetched),
      }));
      mergeRange(runs, source.keys, source.range, source.ranges, sink);
    }
  }
}

/** Pushes a task's input into `sink` and finishes it, unless it stops first. */
export function feed(source: TaskSource, sink: Sink, context: WorkerTaskContext): SourceReport {
  if (source.kind === 'splits') return feedSplits(source, sink, context);
  const loaded = new Set<Block>();
  try {
    feedBlocks(source, sink, context, (block) => loaded.add(block));
    sink.finish();
  } catch (thrown) {
    if (thrown !== STOP) throw thrown;
  }
  return { bytesIn: totalBytes([...loaded]) };
}
