import type { Column } from '@tanstack/react-table';
import clsx from 'clsx';
import type { ComponentProps } from 'react';
import { isNumeric, type Cell } from '@/engine/model/data-type.ts';
import { exactText } from '../cell-text.ts';
import type { Features, GridRow } from './grid-columns.ts';

interface BodyCellProps extends ComponentProps<'div'> {
  column: Column<Features, GridRow>;
  /** Undefined until its page has arrived. */
  value?: Cell;
  selected: boolean;
}

export function BodyCell({ column, value, selected, ...handlers }: BodyCellProps) {
  const { field, format } = column.columnDef.meta!;
  return (
    <div
      role="cell"
      {...handlers}
      aria-colindex={Number(column.id) + 2}
      title={value === undefined ? undefined : exactText(value)}
      className={clsx(
        'shrink-0 truncate border-r px-3',
        isNumeric(field.type) ? 'text-right' : field.type === 'text' && 'normal-nums',
        value === null && 'text-muted',
        selected && 'bg-accent-soft',
      )}
      style={{ width: column.getSize() }}
    >
      {value === undefined ? (
        <span className="inline-block h-2 w-2/3 rounded bg-sunken" />
      ) : value === null ? (
        '–'
      ) : (
        format(value)
      )}
    </div>
  );
}
