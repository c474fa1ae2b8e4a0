import { BATCH_ROWS } from '../../columns/batch.ts';
import { splitBatch } from '../../columns/select.ts';
import { StagelightError } from '../../model/errors.ts';
import { formatSize } from '../../model/size.ts';
import { HeldBatches, trimBatch } from '../../operators/batches.ts';
import { kept, sortedRunWriter, trimming } from '../../operators/index.ts';
import type { Sink, TaskContext } from '../../operators/operator.ts';
import type { Block, BlockWriter } from './blocks.ts';
import { HashShuffle } from './hash-shuffle.ts';
import type { Task, TaskResult } from './task.ts';

/** A page of a result loads one block, so blocks stay small enough to load at once. */
const MOST_BLOCK_ROWS = 8 * BATCH_ROWS;
const LEAST_BLOCK_ROWS = BATCH_ROWS / 2;
/** Rows of long text or arrays do not wait to be that many. */
const MOST_WAITING_BYTES = 4 << 20;

export interface TaskOutput {
  sink: Sink;

  report(): Pick<TaskResult, 'buckets' | 'isWhole' | 'keySketch' | 'heavyKeys'>;
}

/** Joins small batches and splits large ones. */
function inBlockSizes(next: Sink): Sink {
  const waiting = new HeldBatches();
  let width = 0;
  function flush(): void {
    if (waiting.rows === 0) return;
    for (const batch of splitBatch(waiting.releaseJoined(), MOST_BLOCK_ROWS)) next.push(batch);
  }
  return {
    borrows: next.borrows,
    push(batch) {
      if (batch.length === 0) return;
      // A combiner's states and the rows it passes through differ in their columns.
      if (batch.columns.length !== width) flush();
      width = batch.columns.length;
      const isFull = waiting.rows + batch.length >= LEAST_BLOCK_ROWS;
      waiting.add(isFull ? batch : kept(trimBatch(batch)));
      if (isFull || waiting.bytes > MOST_WAITING_BYTES) flush();
    },
    finish() {
      flush();
      next.finish();
    },
  };
}

export function createOutput(task: Task, writer: BlockWriter, context: TaskContext): TaskOutput {
  const { output, fields, resultBytes } = task;
  const buckets: Block[][] = [];
  const report = () => ({ buckets });

  function bucket(mostBytes = Infinity): Sink {
    const blocks: Block[] = [];
    buckets.push(blocks);
    return {
      borrows: 'dictionaries',
      push(batch) {
        if (batch.length > 0) blocks.push(writer.write(batch));
        if (writer.bytesWritten > mostBytes) throw resultTooLarge(resultBytes.limit);
      },
      finish() {},
    };
  }

  switch (output.kind) {
    case 'hash': {
      const shuffle = new HashShuffle(output, fields, bucket, context);
      return {
        sink: shuffle,

        report: () => ({ buckets, ...shuffle.report() }),
      };
    }
    case 'sorted':
      return {
        sink: sortedRunWriter(output.keys, bucket(), bucket()),

        report,
      };
    case 'gather':
    case 'keep':
      return { sink: inBlockSizes(trimming(bucket())), report };
    case 'result':
      return { sink: inBlockSizes(trimming(bucket(resultBytes.left))), report };
  }
}

function resultTooLarge(limit: number): StagelightError {
  return new StagelightError(
    'limit-exceeded',
    `The result is larger than the limit of ${formatSize(limit)}. ` +
      'Filter or aggregate it, or check that each join has a condition.',
  );
}
