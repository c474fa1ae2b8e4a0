'use client';

import type { ColumnFiltersState, SortingState } from '@tanstack/react-table';
import { ListFilter } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import { Loaded } from '@/components/api/loaded.tsx';
import { Button } from '@/components/ui/button.tsx';
import { Card } from '@/components/ui/card.tsx';
import { Input } from '@/components/ui/fields.tsx';
import { EmptyState } from '@/components/ui/states.tsx';
import { useDebounced } from '@/components/ui/use-debounced.ts';
import type { ResultInfo } from '@/engine/model/api/runs.ts';
import { DownloadMenu } from './download-menu.tsx';
import { FILTER_HELP, parseFilter } from './grid/filter-text.ts';
import { ResultGrid } from './grid/result-grid.tsx';
import { usePage, type ResultView } from './grid/use-result-rows.ts';

const TYPING_MS = 250;

interface ResultTableProps {
  runId: string;
  result: ResultInfo;
  /** The choice among a run's results, if it has several. */
  switcher?: ReactNode;
}

export function ResultTable({ runId, result, switcher }: ResultTableProps) {
  const [sorting, setSorting] = useState<SortingState>([]);
  const [filters, setFilters] = useState<ColumnFiltersState>([]);
  const [filtering, setFiltering] = useState(false);
  const [search, setSearch] = useState('');
  const view = useView(result, sorting, filters, search);
  const sample = usePage(runId, { result: result.name }, 0);
  const viewed = usePage(runId, view, 0, true);

  function toggleFilters() {
    if (filters.length > 0) setFilters([]);
    setFiltering(!filtering);
  }

  const actions = (
    <>
      <Input
        compact
        type="search"
        aria-label="Search all rows"
        placeholder="Search…"
        className="w-28 sm:w-44"
        value={search}
        onChange={(event) => setSearch(event.target.value)}
      />
      <Button size="sm" icon={ListFilter} aria-pressed={filtering} onClick={toggleFilters}>
        Filter
      </Button>
      <DownloadMenu runId={runId} result={result.name} />
    </>
  );
  const working = viewed.isLoading && viewed.data && 'Going through all rows…';

  return (
    <Card flush title="Result" description={switcher || working} actions={actions}>
      {filtering && <p className="border-b px-4 py-1.5 text-xs text-muted">{FILTER_HELP}</p>}
      {result.rows === 0 ? (
        <EmptyState title="The job gave no rows">
          Check its filters and parameters, and that each role has the right column.
        </EmptyState>
      ) : (
        <Loaded from={sample}>
          {(firstPage) => (
            <ResultGrid
              runId={runId}
              view={view}
              sample={firstPage}
              total={viewed.error ? 0 : (viewed.data ?? firstPage).total}
              sorting={[sorting, setSorting]}
              filters={[filters, setFilters]}
              filtering={filtering}
            />
          )}
        </Loaded>
      )}
    </Card>
  );
}

/** The table's state as the server takes it, once typing has paused. */
function useView(
  { name, columns }: ResultInfo,
  sorting: SortingState,
  typedFilters: ColumnFiltersState,
  typedSearch: string,
): ResultView {
  const texts = useDebounced(typedFilters, TYPING_MS);
  const search = useDebounced(typedSearch, TYPING_MS);
  return useMemo(() => {
    const sort = sorting.map(({ id, desc }) => ({ column: Number(id), descending: desc }));
    const filters = texts.flatMap(({ id, value }) => {
      const filter = parseFilter(value as string, columns[Number(id)]!.type);
      return filter ? [{ column: Number(id), ...filter }] : [];
    });
    return {
      result: name,
      ...(sort.length > 0 && { sort }),
      ...(filters.length > 0 && { filters }),
      ...(search && { search }),
    };
  }, [name, columns, sorting, texts, search]);
}
