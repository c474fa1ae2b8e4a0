import {
  columnFilteringFeature,
  columnResizingFeature,
  columnSizingFeature,
  rowSortingFeature,
  tableFeatures,
  type ColumnDef,
} from '@tanstack/react-table';
import { isNumeric, type Cell, type Field } from '@/engine/model/data-type.ts';
import { columnFormatter } from '../cell-text.ts';

export const features = tableFeatures({
  rowSortingFeature,
  columnFilteringFeature,
  columnSizingFeature,
  columnResizingFeature,
  columnMeta: {} as { field: Field; format: (cell: Cell) => string },
});

export type Features = typeof features;

export interface GridRow {
  /** Its place in the sorted and filtered result, from 0. */
  index: number;
  cells?: Cell[];
}

const CHARACTER_WIDTH = 7.6;

/** One column for each field, by position, as wide as its name and the `sample` rows need. */
export function gridColumns(fields: Field[], sample: Cell[][]): ColumnDef<Features, GridRow>[] {
  return fields.map((field, index) => {
    const cells = sample.map((row) => row[index] ?? null);
    const format = columnFormatter(field, cells);
    const characters = Math.max(field.name.length + 3, ...cells.map((cell) => format(cell).length));
    return {
      id: String(index),
      accessorFn: (row) => row.cells?.[index],
      size: Math.min(360, Math.max(110, Math.ceil(characters * CHARACTER_WIDTH) + 28)),
      minSize: 72,
      sortDescFirst: isNumeric(field.type),
      meta: { field, format },
    };
  });
}
