// How input is divided among tasks. Nothing here looks at the number of workers.
import { planPartitions, type Partition } from '../../formats/csv/index.ts';
import type { RunSettings } from '../../model/run-settings.ts';
import type { InputTable } from '../backend.ts';
import type { Block } from './blocks.ts';

type TableOf<Kind> = Extract<InputTable, { kind: Kind }>;

const LEAST_PARTITION_BYTES = 2 ** 20;
const MOST_PARTITION_BYTES = 64 * 2 ** 20;
/** Tasks come in multiples of this: they divide evenly among cores, and are large enough to combine. */
const TASKS_WANTED = 8;

export function tableBytes(table: InputTable): number {
  if (table.kind === 'cluster') return 0;
  if (table.kind === 'text') return Math.ceil(table.reading.bytes * (table.fraction ?? 1));
  return table.table.parts.flat().reduce((sum, block) => sum + block.bytes, 0);
}

export function partitionBytes(table: InputTable, settings: RunSettings): number {
  const bytes = tableBytes(table);
  if (settings.sequential) return Math.max(64, bytes);
  const tasks = TASKS_WANTED * Math.ceil(bytes / (TASKS_WANTED * MOST_PARTITION_BYTES));
  return settings.partitionSize ?? Math.max(LEAST_PARTITION_BYTES, Math.ceil(bytes / (tasks || 1)));
}

/** Consecutive items in groups of about `bytes`. There is always one group, if only an empty one. */
export function groupBySize<Item extends { bytes: number }>(
  items: Item[],
  bytes: number,
): Item[][] {
  const groups: Item[][] = [];
  let room = 0;
  for (const item of items) {
    if (room <= 0) {
      groups.push([]);
      room = bytes;
    }
    groups.at(-1)!.push(item);
    room -= item.bytes;
  }
  return groups.length > 0 ? groups : [[]];
}

export function textPartitions(table: TableOf<'text'>, settings: RunSettings): Partition[] {
  const partitions = planPartitions(table.reading, partitionBytes(table, settings));
  if (table.fraction === undefined) return partitions;
  // The last one ends at the cut, so that every partition size reads the same rows.
  const kept = groupBySize(partitions, tableBytes(table))[0]!;
  const over = Math.max(0, kept.reduce((sum, { bytes }) => sum + bytes, 0) - tableBytes(table));
  const last = kept.pop()!;
  return [...kept, { ...last, to: last.to - over, bytes: last.bytes - over }];
}

export function storedPartitions(table: TableOf<'stored'>, settings: RunSettings): Block[][] {
  const { folder, parts } = table.table;
  const blocks = parts.flat().map((block) => ({ ...block, folder }));
  return groupBySize(blocks, partitionBytes(table, settings));
}

export function scanTasks(table: InputTable, settings: RunSettings): number {
  if (settings.sequential || table.kind === 'cluster') return 1;
  return (
    table.kind === 'text' ? textPartitions(table, settings) : storedPartitions(table, settings)
  ).length;
}
