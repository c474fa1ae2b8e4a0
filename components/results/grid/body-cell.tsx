import type { Column } from '@tanstack/react-table';
import clsx from 'clsx';
import { isNumeric, type Cell } from '@/engine/model/data-type.ts';
import { exactText } from '../cell-text.ts';
import type { Features, GridRow } from './grid-columns.ts';

/** `value` is undefined until its page has arrived. */
export function BodyCell({ column, value }: { column: Column<Features, GridRow>; value?: Cell }) {
  const { field, format } = column.columnDef.meta!;
  return (
    <div
      role="cell"
      aria-colindex={Number(column.id) + 2}
      title={value === undefined ? undefined : exactText(value)}
      className={clsx(
        'shrink-0 truncate border-r px-3',
        isNumeric(field.type) ? 'text-right' : field.type === 'text' && 'normal-nums',
        value === null && 'text-muted',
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
