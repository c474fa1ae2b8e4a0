import { Copy } from 'lucide-react';
import { api } from '@/components/api/client.ts';
import { Button } from '@/components/ui/button.tsx';
import { copyText } from '@/components/ui/clipboard.ts';
import { formatCount, plural } from '@/components/ui/format.ts';
import { Menu, MenuItem, MenuSeparator } from '@/components/ui/menu.tsx';
import { toast } from '@/components/ui/toast.tsx';
import { useAction } from '@/components/ui/use-action.ts';
import type { ResultView } from '@/engine/model/api/results.ts';
import type { Cell, Field } from '@/engine/model/data-type.ts';
import type { Range, Selection } from '../grid/use-selection.ts';
import { tableText, type CopyFormat } from './table-text.ts';

const PAGE_ROWS = 1000;
const MOST_ROWS = 100_000;

/** Copies a range of a view, whether or not its rows are on screen. Whole columns get their names. */
export function useCopy(id: string, view: ResultView, fields: Field[]) {
  return useAction(async ({ top, bottom, left, right }: Range, format: CopyFormat) => {
    const count = bottom - top + 1;
    if (count > MOST_ROWS) {
      throw new Error(
        `At most ${formatCount(MOST_ROWS)} rows can be copied. Download these ${formatCount(count)}.`,
      );
    }
    const rows: Cell[][] = [];
    let total = 0;
    for (let offset = top; offset <= bottom; offset += PAGE_ROWS) {
      const limit = Math.min(PAGE_ROWS, bottom - offset + 1);
      const page = await api('getRows', { id, query: { ...view, offset, limit } });
      rows.push(...page.rows.map((row) => row.slice(left, right + 1)));
      ({ total } = page);
    }
    const columns = fields.slice(left, right + 1);
    const header = count === total && (count > 1 || columns.length === fields.length);
    await copyText(tableText(format, columns, rows, header));
    toast(`Copied ${plural(count, 'row')}.`);
  });
}

export function CopyMenu({
  selection: { range, whole },
  copy,
}: {
  selection: Selection;
  copy: ReturnType<typeof useCopy>;
}) {
  const items = (what: string, cells: Range) => (
    <>
      <MenuItem onSelect={() => copy.run(cells, 'spreadsheet')}>
        Copy {what} for a spreadsheet
      </MenuItem>
      <MenuItem onSelect={() => copy.run(cells, 'markdown')}>Copy {what} as Markdown</MenuItem>
    </>
  );
  return (
    <Menu
      trigger={<Button size="sm" icon={Copy} aria-label="Copy" title="Copy" busy={copy.busy} />}
    >
      {range && (
        <>
          {items('the selection', range)}
          <MenuSeparator />
        </>
      )}
      {items('all rows', whole)}
    </Menu>
  );
}
