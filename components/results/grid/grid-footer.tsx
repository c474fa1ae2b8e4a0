import type { ReactNode } from 'react';
import { Input } from '@/components/ui/fields.tsx';
import { formatCount, plural } from '@/components/ui/format.ts';

/** With fewer rows than this, scrolling is as quick as typing a number. */
const LONG = 200;

interface GridFooterProps {
  total: number;
  unfiltered: number;
  error?: Error;
  /** What is going on, or is selected. */
  remark?: string;
  action?: ReactNode;
  onGoTo: (row: number) => void;
}

export function GridFooter({ total, unfiltered, error, remark, action, onGoTo }: GridFooterProps) {
  const rows = plural(unfiltered, 'row');
  const count = total === unfiltered ? rows : `${formatCount(total)} of ${rows} match`;
  return (
    <div className="relative -mt-px flex min-h-10 flex-wrap items-center gap-x-2 border-t pr-2 pl-4 py-1 text-xs">
      <p role="status" className={`mr-auto ${error ? 'text-danger' : 'text-muted'}`}>
        {error?.message ?? (total > 0 ? count : 'No row matches. Loosen the search or a filter.')}
        {remark && ` · ${remark}`}
      </p>
      {total > LONG && (
        <Input
          compact
          inputMode="numeric"
          aria-label="Go to row"
          placeholder="Go to row…"
          className="w-24 shrink-0"
          onChange={(event) => {
            const row = Number(event.target.value.replace(/\D/g, ''));
            if (row > 0) onGoTo(row - 1);
          }}
        />
      )}
      {action}
    </div>
  );
}
