import type { Batch, Batches, Packer } from './records.ts';

/** A task's records on disk. They are read once, in the order in which they were added. */
export interface Run {
  add(batch: Batch): void;
  read(): Batches;
}

/** What a task offers its operations. */
export interface Scope {
  /** Of the step that is being computed. */
  partition: number;
  line: number | undefined;
  /** Says where an error that is on its way up came from, unless an earlier step has. */
  failAt(line: number | undefined): void;
  /** It is 1 where only the first records are wanted, and the others must not be computed. */
  batchRecords: number;
  memoryBytes: number;
  isInterpreted: boolean;
  packer: Packer;
  newRun(): Run;
  progress(): void;
  countCombined(rowsIn: number, rowsOut: number): void;
}
