// Reads the samples that joins are planned from, and remembers those of the latest tables.
import type { Batch } from '../../columns/batch.ts';
import { kept } from '../../columns/lending.ts';
import { sliceBatch } from '../../columns/select.ts';
import { sourceOf, tableFields, type InputTable } from '../../formats/index.ts';
import { isStagelightError } from '../../model/errors.ts';
import { trimBatch } from '../../operators/batches.ts';
import type { Query } from '../../plan/logical/logical.ts';
import { nodesOf } from '../../plan/logical/traversal.ts';
import {
  SampledTable,
  type TableSample,
  type TableSize,
} from '../../plan/statistics/table-facts.ts';
import type { Execution } from '../backend.ts';
import type { WorkerPool } from './worker-pool.ts';
import type { WorkerThread } from './worker-thread.ts';

const RUNS = 16;
const ROWS_PER_RUN = 256;
const BYTES_PER_RUN = 24 * 1024;
const MOST_REMEMBERED = 64;

const remembered = new Map<string, SampledTable | undefined>();

function readRuns(table: InputTable, columns: number[]): TableSample | undefined {
  const source = sourceOf(table);
  const scan = { columns, filters: [] };
  const splits = source.sampleSplits?.(table, RUNS, BYTES_PER_RUN) ?? [];
  const runs: Batch[] = [];
  let [rows, bytes] = [0, 0];
  for (const split of splits) {
    const push = (batch: Batch) => {
      rows += batch.length;
      if (batch.length > 0)
        runs.push(trimBatch(kept(splits.length > 1 ? sliceBatch(batch, 0, ROWS_PER_RUN) : batch)));
    };
    source.read(split, scan, { push });
    bytes += split.bytes;
  }
  return runs.length > 0
    ? { runs, columns, rows: (rows * source.statistics(table).bytes) / bytes }
    : undefined;
}

/** What cannot be read is for the run to report. */
export function readSample(table: InputTable, columns: number[]): TableSample | undefined {
  try {
    return readRuns(table, columns);
  } catch (error) {
    if (isStagelightError(error)) return undefined;
    throw error;
  }
}

/** One sample of a loaded table serves all of its queries. A table that is read only once gets the least. */
function sampledColumns(table: InputTable, wanted: readonly number[]): number[] {
  const source = sourceOf(table);
  if (source.isColumnar) return [...wanted];
  const columns = [...tableFields(table).keys()];
  return (source.guesses?.isSettled(table, { columns, filters: [] }) ?? true)
    ? columns
    : [...wanted];
}

/** Undefined if the table's samples cannot be told from another's. */
function sampleKey(table: InputTable, columns: number[]): string | undefined {
  const source = sourceOf(table);
  return source.cacheKey && [0, ...columns].map((column) => source.cacheKey!(table, column)).join();
}

const sampled = (sample: TableSample | undefined) => sample && new SampledTable(sample);

function remember(key: string, sample: SampledTable | undefined): void {
  remembered.delete(key);
  remembered.set(key, sample);
  if (remembered.size > MOST_REMEMBERED) remembered.delete(remembered.keys().next().value!);
}

function sampleOf(table: InputTable, columns: number[]): SampledTable | undefined {
  const key = sampleKey(table, columns);
  const sample =
    key !== undefined && remembered.has(key)
      ? remembered.get(key)
      : sampled(readSample(table, columns));
  if (key !== undefined) remember(key, sample);
  return sample;
}

export function sizeOf(table: InputTable): TableSize {
  const samples = new Map<string, SampledTable | undefined>();
  return {
    bytes: sourceOf(table).statistics(table).bytes,
    columns: tableFields(table).length,
    sample(wanted) {
      const key = wanted.join();
      if (!samples.has(key)) samples.set(key, sampleOf(table, sampledColumns(table, wanted)));
      return samples.get(key);
    },
  };
}

/**
 * Has up to so many `workers` read the samples that planning will ask for. They have the readers warm, and
 * share the work. Whatever they fail to read is tried again by the planner.
 */
export async function readSamplesAhead(
  query: Query,
  { tables, signal }: Pick<Execution, 'tables' | 'signal'>,
  pool: WorkerPool,
  workers: number,
): Promise<void> {
  const wanted = new Map<string, [InputTable, number[]]>();
  for (const node of [query.root, ...query.subqueries].flatMap((plan) => nodesOf(plan))) {
    if (node.kind !== 'scan') continue;
    const table = tables[node.table]!;
    const columns = sampledColumns(table, node.columns);
    const key = sampleKey(table, columns);
    if (key !== undefined && !remembered.has(key)) wanted.set(key, [table, columns]);
  }
  const waiting = wanted.entries();
  let onDrained = () => {};
  // A thread that is still starting need not be waited for.
  const drained = new Promise<void>((resolve) => (onDrained = resolve));
  async function readOn(thread: WorkerThread): Promise<void> {
    await Promise.race([thread.started, drained]);
    for (const [key, args] of waiting)
      remember(key, sampled(await thread.call('readSample', ...args)));
    onDrained();
  }
  const threads = Math.min(workers, wanted.size);
  await Promise.allSettled(Array.from({ length: threads }, () => pool.withThread(readOn, signal)));
  signal.throwIfAborted();
}
