import type { Header } from '@tanstack/react-table';
import clsx from 'clsx';
import { ArrowDown, ArrowUp } from 'lucide-react';
import { Input } from '@/components/ui/fields.tsx';
import { isNumeric } from '@/engine/model/data-type.ts';
import { TypeIcon } from '../type-icon.tsx';
import { FILTER_HELP } from './filter-text.ts';
import type { Features, GridRow } from './grid-columns.ts';

const SORTED = { asc: 'ascending', desc: 'descending' } as const;

interface HeaderCellProps {
  header: Header<Features, GridRow>;
  filtering: boolean;
}

export function HeaderCell({ header, filtering }: HeaderCellProps) {
  const { column } = header;
  const { name, type } = column.columnDef.meta!.field;
  const sorted = column.getIsSorted();
  const Arrow = sorted === 'desc' ? ArrowDown : ArrowUp;
  return (
    <div
      role="columnheader"
      aria-colindex={Number(column.id) + 2}
      aria-label={name}
      aria-sort={sorted ? SORTED[sorted] : undefined}
      className="relative flex shrink-0 flex-col border-r"
      style={{ width: header.getSize() }}
    >
      <button
        type="button"
        title={`${name} (${type}). Click to sort; hold Shift to add to the sort.`}
        onClick={column.getToggleSortingHandler()}
        className={clsx(
          'flex h-8 items-center gap-1.5 px-3 text-xs font-medium normal-nums -outline-offset-2 hover:bg-sunken',
          isNumeric(type) && 'justify-end',
        )}
      >
        <TypeIcon type={type} />
        <span className="truncate">{name}</span>
        {sorted && <Arrow className="size-3 shrink-0 text-accent" aria-hidden />}
      </button>
      {filtering && (
        <Input
          compact
          aria-label={`Filter ${name}`}
          title={FILTER_HELP}
          placeholder={isNumeric(type) ? '> 100' : 'Contains…'}
          className="mx-1.5 mb-1.5"
          value={(column.getFilterValue() as string | undefined) ?? ''}
          onChange={(event) => column.setFilterValue(event.target.value)}
        />
      )}
      <div
        onMouseDown={header.getResizeHandler()}
        onTouchStart={header.getResizeHandler()}
        className="absolute inset-y-0 -right-px w-1.5 cursor-col-resize touch-none hover:bg-accent"
      />
    </div>
  );
}
