'use client';

import { useTable, type ColumnFiltersState, type SortingState } from '@tanstack/react-table';
import { useVirtualizer } from '@tanstack/react-virtual';
import {
  useEffect,
  useEffectEvent,
  useMemo,
  useRef,
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
} from 'react';
import type { Dispatch, SetStateAction } from 'react';
import { formatCount, plural } from '@/components/ui/format.ts';
import type { ResultRows, ResultView } from '@/engine/model/api/results.ts';
import { BodyCell } from './body-cell.tsx';
import { GridFooter } from './grid-footer.tsx';
import { features, gridColumns } from './grid-columns.ts';
import { HeaderCell } from './header-cell.tsx';
import { ROW_HEIGHT } from './row-window.ts';
import { useResultRows } from './use-result-rows.ts';
import { useRowWindow } from './use-row-window.ts';
import type { Range, Selection } from './use-selection.ts';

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
  selection: Selection;
  onCopy: (range: Range) => void;
  activity?: string;
  /** Shown in the footer. */
  action?: ReactNode;
}

/** Draws only the rows and columns in view, and asks the server for only those rows. */
export function ResultGrid(props: ResultGridProps) {
  const { runId, view, sample, total, sorting, filters, filtering, selection } = props;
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

  const selecting = (row: number, column?: number) => ({
    onMouseDown: (event: MouseEvent) =>
      event.button === 0 && selection.point(row, column, event.shiftKey),
    onMouseEnter: (event: MouseEvent) =>
      event.buttons === 1 && selection.range && selection.point(row, column, true),
  });

  function onKey(event: KeyboardEvent) {
    const { key, shiftKey, ctrlKey, metaKey, currentTarget: frame } = event;
    if (event.target !== frame || total === 0) return;
    const top = base + Math.ceil(frame.scrollTop / ROW_HEIGHT);
    const inView = Math.floor(frame.clientHeight / ROW_HEIGHT) - (filtering ? 3 : 2);
    // Bare arrows scroll, until something is selected.
    const reached =
      (shiftKey || selection.range) && selection.step(key, shiftKey, { row: top, column: 0 });
    if (reached) {
      if (reached.row < top || reached.row > top + inView)
        showRow(reached.row - (reached.row < top ? 0 : inView));
      across.scrollToIndex(reached.column);
    } else if ((ctrlKey || metaKey) && key === 'a') selection.all();
    else if ((ctrlKey || metaKey) && key === 'c') props.onCopy(selection.range ?? selection.whole);
    else if (key === 'Escape') selection.clear();
    else return onKeyDown(event);
    event.preventDefault();
  }
  const { range } = selection;
  const selected =
    range &&
    `${plural(range.bottom - range.top + 1, 'row')} of ${plural(range.right - range.left + 1, 'column')} selected`;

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
        onKeyDown={onKey}
        className="max-h-[var(--grid-most,30rem)] overflow-auto -outline-offset-2 [overflow-anchor:none]"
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
          <div
            role="rowgroup"
            className="relative cursor-cell select-none"
            style={{ height: count * ROW_HEIGHT }}
          >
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
                  {...selecting(row.original.index)}
                  className="sticky left-0 shrink-0 border-r bg-inherit px-3 text-right text-xs/[29px] text-muted"
                  style={numberCell}
                >
                  {formatCount(row.original.index + 1)}
                </div>
                {shown.map(({ index }) => {
                  const { column } = headers[index]!;
                  return (
                    <BodyCell
                      key={index}
                      column={column}
                      value={row.getValue(column.id)}
                      selected={selection.has(row.original.index, index)}
                      {...selecting(row.original.index, index)}
                    />
                  );
                })}
              </div>
            ))}
          </div>
        </div>
      </div>
      <GridFooter
        total={total}
        unfiltered={sample.total}
        error={error}
        remark={props.activity ?? selected}
        onGoTo={showRow}
        action={props.action}
      />
    </>
  );
}
