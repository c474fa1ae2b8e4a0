import { columnLength, type Column } from '../columns/batch.ts';
import { toCell } from '../columns/cells.ts';
import { valueReader } from '../functions/kernels/read-values.ts';
import { remembering } from '../functions/kernels/rowwise.ts';
import type { Cell, DataType } from '../model/data-type.ts';

const dateCell = remembering((days: number) => toCell(days, 'date'));

/** A column's values as a script sees them, which is as JSON results spell them. */
export function inputCells(column: Column, type: DataType): Cell[] {
  const read = valueReader(column);
  const cells: Cell[] = [];
  for (let row = 0, length = columnLength(column); row < length; row++) {
    const value = read(row);
    cells.push(type === 'date' && value !== null ? dateCell(value as number) : toCell(value, type));
  }
  return cells;
}
