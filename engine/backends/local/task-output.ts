import { BATCH_ROWS } from '../../columns/batch.ts';
import { splitBatch } from '../../columns/select.ts';
import { assignClusters, sumClusters } from '../../jobs/k-means/nearest-centroid.ts';
import { samplePoints } from '../../jobs/k-means/point-sample.ts';
import { ColumnSketcher } from '../../jobs/profile/column-sketch.ts';
import { StagelightError } from '../../model/errors.ts';
import { formatSize } from '../../model/size.ts';
import { HeldBatches, trimBatch } from '../../operators/batches.ts';
import { kept, sortedRunWriter, trimming } from '../../operators/index.ts';
import type { Sink, TaskContext } from '../../operators/operator.ts';
import type { Block, BlockWriter } from './blocks.ts';
import { HashShuffle } from './hash-shuffle.ts';
import type { Activity } from './stopwatch.ts';
import type { Task, TaskResult } from './task.ts';

/** A page of a result loads one block, so blocks stay small enough to load at once. */
const MOST_BLOCK_ROWS = 8 * BATCH_ROWS;
const LEAST_BLOCK_ROWS = BATCH_ROWS / 2;
/** Rows of long text or arrays do not wait to be that many. */
const MOST_WAITING_BYTES = 4 << 20;

export interface TaskOutput {
  sink: Sink;
  /** What the time spent in `sink` counts as. */
  activity: Activity;
  report(): Pick<TaskResult, 'buckets' | 'isWhole' | 'heavyKeys' | 'sketches'>;
}

/** Joins small batches and splits large ones. */
function inBlockSizes(next: Sink): Sink {
  const waiting = new HeldBatches();
  function flush(): void {
    if (waiting.rows === 0) return;
    for (const batch of splitBatch(waiting.releaseJoined(), MOST_BLOCK_ROWS)) next.push(batch);
  }
  return {
    borrows: next.borrows,
    push(batch) {
      if (batch.length === 0) return;
      const isFull = waiting.rows + batch.length >= LEAST_BLOCK_ROWS;
      waiting.add(isFull ? batch : trimBatch(kept(batch)));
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
      borrows: true,
      push(batch) {
        if (batch.length > 0) blocks.push(writer.write(batch));
        if (writer.bytesWritten > mostBytes) throw resultTooLarge(resultBytes.limit);
      },
      finish() {},
    };
  }
  const result = () => inBlockSizes(trimming(bucket(resultBytes.left)));

  switch (output.kind) {
    case 'hash': {
      const shuffle = new HashShuffle(output, fields, bucket, context);
      return {
        sink: shuffle,
        activity: 'shuffleMs',
        report: () => ({ buckets, ...shuffle.report() }),
      };
    }
    case 'sorted':
      return {
        sink: sortedRunWriter(output.keys, bucket(), bucket()),
        activity: 'shuffleMs',
        report,
      };
    case 'gather':
    case 'keep':
      return { sink: inBlockSizes(trimming(bucket())), activity: 'shuffleMs', report };
    case 'result':
      return { sink: result(), activity: 'shuffleMs', report };
    case 'point-sample':
      return { sink: samplePoints(output.seed, bucket()), activity: 'computeMs', report };
    case 'cluster-sums':
      return { sink: sumClusters(output.centroids, bucket()), activity: 'computeMs', report };
    case 'assignments':
      return { sink: assignClusters(output.centroids, result()), activity: 'computeMs', report };
    case 'profile': {
      const sketchers = fields.map(({ type }) => new ColumnSketcher(type, output.capacity));
      const sink: Sink = {
        borrows: true,
        push: (batch) => batch.columns.forEach((column, i) => sketchers[i]!.add(column)),
        finish() {},
      };
      const sketches = () => sketchers.map((sketcher) => sketcher.finish());
      return { sink, activity: 'computeMs', report: () => ({ buckets, sketches: sketches() }) };
    }
  }
}

function resultTooLarge(limit: number): StagelightError {
  return new StagelightError(
    'limit-exceeded',
    `The result is larger than the limit of ${formatSize(limit)}. ` +
      'Filter or aggregate it, or check that each join has a condition.',
  );
}
