import { Download, RotateCw } from 'lucide-react';
import { api, apiUrl } from '@/components/api/client.ts';
import { useApi } from '@/components/api/use-api.ts';
import { useOpen } from '@/components/runs/use-open.ts';
import { MenuItem } from '@/components/ui/menu.tsx';
import { Td, Th } from '@/components/ui/table.tsx';
import { EntryList } from './entry-list.tsx';
import { KEEP_FRESH, useHistoryQuery } from './use-history-query.ts';

export function ComparisonList() {
  const comparisons = useApi('listComparisons', { query: useHistoryQuery().query }, KEEP_FRESH);
  const again = useOpen('compare', (id: string) => api('repeatComparison', { id }));
  return (
    <EntryList
      kind="comparison"
      from={comparisons}
      advice="Press “Compare” on any job or run, to see whether more workers pay."
      headers={<Th>Verdict</Th>}
      cells={({ verdict, error }) => (
        <Td className="min-w-72 py-1.5 whitespace-normal!">
          <span className="line-clamp-2">{verdict ?? error?.message ?? '–'}</span>
        </Td>
      )}
      menu={({ id, runs, status }) => (
        <>
          {!runs && (
            <MenuItem icon={RotateCw} onSelect={() => again.run(id)}>
              Run again
            </MenuItem>
          )}
          {status === 'succeeded' && (
            <MenuItem icon={Download} download={apiUrl('downloadComparison', { id })}>
              Download CSV
            </MenuItem>
          )}
        </>
      )}
    />
  );
}
