import type { Cell, DataType } from './data-type.ts';

export interface ColumnProfile {
  name: string;
  type: DataType;
  missing: number;
  distinct: number;
  /** False where there were too many values to count, so `distinct` is an estimate. */
  distinctIsExact: boolean;
  min: Cell;
  max: Cell;
  /** For numbers, dates and timestamps: equal bins, each from `from` up to `to`. */
  histogram?: { from: Cell; to: Cell; rows: number }[];
  /** For text and booleans. Where `distinct` is an estimate, the counts are lower bounds. */
  commonest?: { value: Cell; rows: number }[];
}
