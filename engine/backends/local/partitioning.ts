// How a table is divided among tasks. Nothing here looks at the number of workers.
import { sourceOf, type InputTable } from '../../formats/index.ts';
import type { ScanRequest, Split } from '../../formats/source.ts';
import type { RunSettings } from '../../model/run-settings.ts';

const LEAST_PARTITION_BYTES = 2 ** 20;
const MOST_PARTITION_BYTES = 64 * 2 ** 20;
/** Tasks come in multiples of this: they divide evenly among cores, and are large enough to combine. */
const TASKS_WANTED = 8;

export function partitionBytes(table: InputTable, settings: RunSettings): number {
  const { bytes } = sourceOf(table).statistics(table);
  if (settings.sequential) return Math.max(64, bytes);
  const tasks = TASKS_WANTED * Math.ceil(bytes / (TASKS_WANTED * MOST_PARTITION_BYTES));
  return settings.partitionSize ?? Math.max(LEAST_PARTITION_BYTES, Math.ceil(bytes / (tasks || 1)));
}

/** A task takes one split, or all of them in the sequential baseline. */
export function byTask(splits: Split[], { sequential }: RunSettings): Split[][] {
  return sequential ? [splits] : splits.map((split) => [split]);
}

/** The splits of each task. */
export function splitTable(table: InputTable, scan: ScanRequest, settings: RunSettings): Split[][] {
  return byTask(sourceOf(table).splits(table, scan, partitionBytes(table, settings)), settings);
}
