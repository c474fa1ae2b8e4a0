import { ChevronDown, Download } from 'lucide-react';
import { apiUrl, send, type Call } from '@/components/api/client.ts';
import { Button } from '@/components/ui/button.tsx';
import { plural } from '@/components/ui/format.ts';
import { Menu, MenuGroup, MenuItem, MenuSeparator } from '@/components/ui/menu.tsx';
import { saveLink } from '@/components/ui/save-blob.ts';
import { useAction } from '@/components/ui/use-action.ts';
import type { ResultView } from '@/engine/model/api/results.ts';
import { isNarrowed } from './table-state.ts';

type Query = Call<'downloadResult'>['query'];

const FILES: { label: string; hint?: string; query: Query }[] = [
  { label: 'CSV', query: { format: 'csv', bom: true } },
  { label: 'JSON', query: { format: 'json' } },
  { label: 'Parquet', query: { format: 'parquet' } },
  { label: 'Excel', hint: 'XLSX', query: { format: 'xlsx' } },
  { label: 'Hadoop part files', hint: 'ZIP', query: { format: 'parts' } },
  { label: 'Raw CSV', hint: 'for programs', query: { raw: true } },
];

interface DownloadMenuProps {
  runId: string;
  view: ResultView;
  rows: number;
  allRows: number;
}

/** Downloads the rows as the table shows them, or the whole result. */
export function DownloadMenu({ runId: id, view, rows, allRows }: DownloadMenuProps) {
  const download = useAction(async (query: Query) => {
    // A browser keeps the reason for a failed download to itself, so the page asks first.
    await (await send('downloadResult', { id, query })).body?.cancel();
    saveLink(apiUrl('downloadResult', { id, query }));
  });
  const items = (of: ResultView) =>
    FILES.map(({ label, hint, query }) => (
      <MenuItem key={label} hint={hint} onSelect={() => download.run({ ...of, ...query })}>
        {label}
      </MenuItem>
    ));
  return (
    <Menu
      trigger={
        <Button size="sm" icon={Download} busy={download.busy}>
          Download
          <ChevronDown className="size-3 text-muted" aria-hidden />
        </Button>
      }
    >
      {isNarrowed(view) ? (
        <>
          <MenuGroup label={`This view, ${plural(rows, 'row')}`}>{items(view)}</MenuGroup>
          <MenuSeparator />
          <MenuGroup label={`The whole result, ${plural(allRows, 'row')}`}>
            {items({ result: view.result })}
          </MenuGroup>
        </>
      ) : (
        items(view)
      )}
    </Menu>
  );
}
