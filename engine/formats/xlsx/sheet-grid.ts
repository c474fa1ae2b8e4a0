// Which of a sheet's columns become fields, and which cells take the value of a merged one.
import type { Merge, SheetPlace, SheetCell } from './read-cells.ts';

/** Empty columns between two filled ones are kept, unless there are more than this. */
const WIDEST_GAP = 64;

/** The extent of the cells that were seen, which takes memory by the column and not by the cell. */
export class Extent {
  rows = 0;
  cells = 0;
  /** The first filled cell of each column. */
  private readonly firsts: SheetPlace[] = [];

  add(cells: SheetCell[]): void {
    this.rows++;
    this.cells += cells.length;
    for (const { row, column } of cells) this.firsts[column] ??= { row, column };
  }

  /** The sheet's column for each field, and the first cell beyond a gap that was closed. */
  grid(keepsMargin: boolean): Grid {
    const columns: number[] = [];
    let farCell: SheetPlace | undefined;
    this.firsts.forEach((first, column) => {
      const previous = columns.at(-1) ?? (keepsMargin ? -1 : column - 1);
      if (column - previous > WIDEST_GAP) farCell ??= first;
      else for (let gap = previous + 1; gap < column; gap++) columns.push(gap);
      columns.push(column);
    });
    return { columns, farCell, lastCell: this.firsts.at(-1) };
  }
}

export interface Grid {
  columns: number[];
  farCell?: SheetPlace;
  /** The first cell of the last column. */
  lastCell?: SheetPlace;
}

/** Gives the value of a cell that is merged down to the rows below it, as they go past. */
export class MergedCells {
  private readonly waiting: Merge[];
  private readonly open = new Map<number, { cell: SheetCell; lastRow: number }>();

  constructor(
    merges: Merge[],
    private readonly onFilled: (place: SheetPlace) => void,
  ) {
    this.waiting = merges.toSorted((a, b) => b.row - a.row);
  }

  fill(cells: SheetCell[]): SheetCell[] {
    const { waiting, open } = this;
    const { row } = cells[0]!;
    if (open.size === 0 && !(waiting.length > 0 && waiting.at(-1)!.row <= row)) return cells;
    const byColumn = new Map(cells.map((cell) => [cell.column, cell]));
    for (const [column, { cell, lastRow }] of open) {
      if (lastRow < row) open.delete(column);
      else if (!byColumn.has(column)) {
        byColumn.set(column, { ...cell, row, isFormula: false });
        this.onFilled({ row, column });
      }
    }
    while (waiting.length > 0 && waiting.at(-1)!.row <= row) {
      const merge = waiting.pop()!;
      const cell = merge.row === row ? byColumn.get(merge.column) : undefined;
      if (cell?.text) open.set(merge.column, { cell, lastRow: merge.lastRow });
    }
    return [...byColumn.values()].sort((a, b) => a.column - b.column);
  }
}
