'use client';

import { useTable, type ColumnFiltersState, type SortingState } from '@tanstack/react-table';
import { useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, useEffectEvent, useMemo, useRef } from 'react';
import type { Dispatch, SetStateAction } from 'react';
import { formatCount } from '@/components/ui/format.ts';
import type { ResultRows } from '@/engine/model/api/results.ts';
import { BodyCell } from './body-cell.tsx';
import { GridFooter } from './grid-footer.tsx';
import { features, gridColumns } from './grid-columns.ts';
import { HeaderCell } from './header-cell.tsx';
import { ROW_HEIGHT } from './row-window.ts';
import { useResultRows, type ResultView } from './use-result-rows.ts';
import { useRowWindow } from './use-row-window.ts';

type Controlled<State> = [State, Dispatch<SetStateAction<State>>];

interface ResultGridProps {
  runId: string;
  view: ResultView;
  /** The result's first page, unsorted, from which the columns take their widths. */
  sample: ResultRows;
  /** How many rows the view has. */
  total: number;
  sorting: Controlled<SortingState>;
  filters: Controlled<ColumnFiltersState>;
  filtering: boolean;
}

/** Draws only the rows and columns in view, and asks the server for only those rows. */
export function ResultGrid(props: ResultGridProps) {
  const { runId, view, sample, total, sorting, filters, filtering } = props;
  const scroller = useRef<HTMLDivElement>(null);
  const { base, count, onScroll, onKeyDown, showRow } = useRowWindow(scroller, total);
  const rewind = useEffectEvent(() => showRow(0));
  useEffect(() => rewind(), [view]);

  // eslint-disable-next-line react-hooks/incompatible-library -- nothing here is memoised
  const down = useVirtualizer({
    count,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 6,
  });
  const slots = down.getVirtualItems();
  const indexes = slots.map((slot) => base + slot.index);
  const { rowAt, error } = useResultRows(runId, view, indexes[0] ?? 0, indexes.at(-1) ?? 0);

  const table = useTable({
    features,
    columns: useMemo(() => gridColumns(sample.columns, sample.rows), [sample]),
    data: indexes.map((index) => ({ index, cells: rowAt(index) })),
    getRowId: (row) => String(row.index),
    state: { sorting: sorting[0], columnFilters: filters[0] },
    onSortingChange: sorting[1],
    onColumnFiltersChange: filters[1],
    manualSorting: true,
    manualFiltering: true,
    autoResetAll: false,
    maxMultiSortColCount: 8,
    columnResizeMode: 'onChange',
  });
  const headers = table.getFlatHeaders();

  const numberWidth = 24 + 7.5 * formatCount(sample.total).length;
  const across = useVirtualizer({
    horizontal: true,
    count: headers.length,
    getScrollElement: () => scroller.current,
    estimateSize: (index) => headers[index]!.getSize(),
    overscan: 4,
  });
  useEffect(() => across.measure(), [across, table.state.columnSizing]);
  const shown = across.getVirtualItems();
  const numberCell = { width: numberWidth, marginRight: shown[0]?.start };

  return (
    <>
      <div
        ref={scroller}
        role="table"
        aria-label="Result rows"
        aria-rowcount={total + 1}
        aria-colcount={headers.length + 1}
        tabIndex={0}
        onScroll={onScroll}
        onKeyDown={onKeyDown}
        className="max-h-104 overflow-auto -outline-offset-2 [overflow-anchor:none]"
      >
        <div className="min-w-full" style={{ width: numberWidth + across.getTotalSize() }}>
          <div role="row" aria-rowindex={1} className="sticky top-0 z-10 flex border-b bg-canvas">
            <div
              role="columnheader"
              className="sticky left-0 z-10 shrink-0 border-r bg-canvas"
              style={numberCell}
            >
              <span className="sr-only">Row</span>
            </div>
            {shown.map(({ index }) => (
              <HeaderCell key={index} header={headers[index]!} filtering={filtering} />
            ))}
          </div>
          <div role="rowgroup" className="relative" style={{ height: count * ROW_HEIGHT }}>
            {table.getRowModel().rows.map((row) => (
              <div
                key={row.id}
                role="row"
                aria-rowindex={row.original.index + 2}
                className="absolute flex w-full border-b bg-surface leading-[29px] hover:bg-canvas"
                style={{ top: (row.original.index - base) * ROW_HEIGHT, height: ROW_HEIGHT }}
              >
                <div
                  role="rowheader"
                  className="sticky left-0 shrink-0 border-r bg-inherit px-3 text-right text-xs/[29px] text-muted"
                  style={numberCell}
                >
                  {formatCount(row.original.index + 1)}
                </div>
                {shown.map(({ index }) => {
                  const { column } = headers[index]!;
                  return <BodyCell key={index} column={column} value={row.getValue(column.id)} />;
                })}
              </div>
            ))}
          </div>
        </div>
      </div>
      <GridFooter total={total} unfiltered={sample.total} error={error} onGoTo={showRow} />
    </>
  );
}
