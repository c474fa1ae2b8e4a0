import { useState } from 'react';

export interface Place {
  row: number;
  column: number;
}

/** A rectangle of a view's cells, its edges included. */
export interface Range {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

const STEPS: Record<string, [rows: number, columns: number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

const within = (index: number, length: number) => Math.max(0, Math.min(length - 1, index));

/** The selected cells of a table. They are forgotten when `view` changes, as its rows then do. */
export function useSelection(view: unknown, rows: number, columns: number) {
  const [held, setHeld] = useState<{ view: unknown; anchor: Place; head: Place }>();
  const current = held?.view === view ? held : undefined;
  const select = (anchor: Place, head: Place) => setHeld({ view, anchor, head });
  const range: Range | undefined = current && {
    top: Math.min(current.anchor.row, current.head.row),
    bottom: Math.max(current.anchor.row, current.head.row),
    left: Math.min(current.anchor.column, current.head.column),
    right: Math.max(current.anchor.column, current.head.column),
  };
  return {
    range,
    whole: { top: 0, bottom: rows - 1, left: 0, right: columns - 1 },
    has: (row: number, column: number) =>
      range !== undefined &&
      row >= range.top &&
      row <= range.bottom &&
      column >= range.left &&
      column <= range.right,
    /** Without a column, the whole row. */
    point(row: number, column: number | undefined, extend: boolean) {
      const anchor = { row: extend && current ? current.anchor.row : row, column: column ?? 0 };
      if (extend && current && column !== undefined) anchor.column = current.anchor.column;
      select(anchor, { row, column: column ?? columns - 1 });
    },
    /** Moves by an arrow key, and gives the place that it reached. The first press starts at `start`. */
    step(key: string, extend: boolean, start: Place): Place | undefined {
      const by = STEPS[key];
      if (!by) return undefined;
      const head = current
        ? {
            row: within(current.head.row + by[0], rows),
            column: within(current.head.column + by[1], columns),
          }
        : start;
      select(extend && current ? current.anchor : head, head);
      return head;
    },
    all: () => select({ row: 0, column: 0 }, { row: rows - 1, column: columns - 1 }),
    clear: () => setHeld(undefined),
  };
}

export type Selection = ReturnType<typeof useSelection>;
