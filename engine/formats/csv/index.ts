export { describeReading } from './describe.ts';
export { readingNotices } from './notices/index.ts';
export { planPartitions } from './partitions.ts';
export type { InputFile, Partition, PartitionReport, Reading, Verdict } from './reading.ts';
export { reviewPartitions } from './review.ts';
export { blankColumns } from './sampling.ts';
export { readPartition } from './scan/partition-reader.ts';
export { badRows, previewRows } from './scan/reference-reader.ts';
export { columnKey } from './table.ts';
