// Text as a table source. A task cannot know where the first record of its partition starts, and a
// sample cannot prove a column's type, so both are guessed and then reviewed.
import { groupBySize, totalBytes, type TableSource } from '../source.ts';
import { readingNotices } from './notices/index.ts';
import { planPartitions } from './partitions.ts';
import type { Partition, PartitionReport, Reading } from './reading.ts';
import { reviewPartitions } from './review.ts';
import { readPartition } from './scan/partition-reader.ts';
import { columnKey } from './table.ts';

const columnKeys = new WeakMap<Reading, string[]>();

/** Planning a join asks for every column's. */
function rememberedKey(reading: Reading, column: number): string {
  if (!columnKeys.has(reading)) columnKeys.set(reading, []);
  return (columnKeys.get(reading)![column] ??= columnKey(reading, column));
}

export interface TextInput {
  kind: 'text';
  reading: Reading;
  /** Only about this share of the text is read, from its start. */
  fraction?: number;
}

type TextSplit = Partition & { reading: Reading };

const splitsOf = (partitions: Partition[], reading: Reading) =>
  partitions.map((partition): TextSplit => ({ ...partition, reading }));

const bytesRead = ({ reading, fraction = 1 }: TextInput) => Math.ceil(reading.bytes * fraction);

function partitionsOf(table: TextInput, splitBytes: number): Partition[] {
  const partitions = planPartitions(table.reading, splitBytes);
  if (table.fraction === undefined) return partitions;
  // The last one ends at the cut, so that every partition size reads the same rows.
  const kept = groupBySize(partitions, bytesRead(table))[0]!;
  const over = Math.max(0, totalBytes(kept) - bytesRead(table));
  const last = kept.pop()!;
  return [...kept, { ...last, to: last.to - over, bytes: last.bytes - over }];
}

export const csvSource: TableSource<TextInput, TextSplit, PartitionReport> = {
  schema: ({ reading }) => reading.fields,
  statistics: (table) => ({
    bytes: bytesRead(table),
    rows: table.fraction === undefined ? table.reading.rows : undefined,
  }),
  splits: (table, _, splitBytes) => splitsOf(partitionsOf(table, splitBytes), table.reading),
  sampleSplits(table, count, bytes) {
    const partitions = partitionsOf(table, Math.max(bytesRead(table) / count, bytes * 2));
    const step = Math.ceil(partitions.length / count);
    const starts = partitions
      .filter((_, i) => i % step === 0)
      .map((part) => {
        const size = partitions.length > 1 ? Math.min(part.bytes, bytes) : part.bytes;
        return { ...part, to: part.from + size, bytes: size };
      });
    return splitsOf(starts, table.reading);
  },
  read: (split, { columns, glimpsed }, output) =>
    readPartition(split.reading, split, columns, output?.push, { ...output, glimpsed }),
  cacheKey: ({ reading, fraction }, column) => `${fraction} ${rememberedKey(reading, column)}`,
  guesses: {
    review(table, { columns }, splits, reports) {
      const verdict = reviewPartitions(table.reading, splits, columns, reports);
      if (verdict.kind !== 'redo')
        return { ...verdict, table: { ...table, reading: verdict.reading } };
      return { ...verdict, splits: splitsOf(verdict.partitions, table.reading) };
    },
    isSettled: ({ reading }, { columns }) =>
      reading.rows !== undefined && columns.every((i) => reading.columns[i]!.confirmed),
    isCertain: ({ reading }, { columns }, { clean }) =>
      clean &&
      columns.every((i) => reading.columns[i]!.confirmed || reading.fields[i]!.type === 'text'),
    notices: ({ reading }, { columns }) => readingNotices(reading, columns),
  },
};
