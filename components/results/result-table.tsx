'use client';

import { ListFilter } from 'lucide-react';
import { memo, useMemo, useState, type ReactNode, type SetStateAction } from 'react';
import { Loaded } from '@/components/api/loaded.tsx';
import { Button } from '@/components/ui/button.tsx';
import { Card } from '@/components/ui/card.tsx';
import { Input } from '@/components/ui/fields.tsx';
import { EmptyState } from '@/components/ui/states.tsx';
import { useDebounced } from '@/components/ui/use-debounced.ts';
import { useUrlState } from '@/components/ui/use-query-param.ts';
import type { ResultView } from '@/engine/model/api/results.ts';
import type { ResultInfo, RunDetail } from '@/engine/model/api/runs.ts';
import { CopyMenu, useCopy } from './copy/copy-menu.tsx';
import { DownloadMenu } from './download-menu.tsx';
import { FILTER_HELP } from './grid/filter-text.ts';
import { ResultGrid } from './grid/result-grid.tsx';
import { usePage } from './grid/use-result-rows.ts';
import { useSelection } from './grid/use-selection.ts';
import { KeepResultButton } from './keep-result-button.tsx';
import { AS_IT_IS, tableStateSchema, viewOf, type TableState } from './table-state.ts';

const TYPING_MS = 250;

interface ResultTableProps {
  run: RunDetail;
  result: ResultInfo;
  /** The choice among a run's results, if it has several. */
  switcher?: ReactNode;
}

export const ResultTable = memo(function ResultTable({ run, result, switcher }: ResultTableProps) {
  const [state = AS_IT_IS, setState] = useUrlState('view', tableStateSchema);
  const [filtering, setFiltering] = useState(state.filters.length > 0);
  const filters = useDebounced(state.filters, TYPING_MS);
  const search = useDebounced(state.search, TYPING_MS);
  const asked = JSON.stringify(viewOf(result, { ...state, filters, search }));
  const view = useMemo(() => JSON.parse(asked) as ResultView, [asked]);
  const sample = usePage(run.id, { result: result.name }, 0);
  const viewed = usePage(run.id, view, 0, true);
  const total = viewed.error ? 0 : (viewed.data?.total ?? result.rows);
  const selection = useSelection(view, total, result.columns.length);
  const copy = useCopy(run.id, view, result.columns);

  const setter =
    <Key extends keyof TableState>(key: Key) =>
    (next: SetStateAction<TableState[Key]>) =>
      setState((old = AS_IT_IS) => {
        const changed = { ...old, [key]: typeof next === 'function' ? next(old[key]) : next };
        return Object.values(changed).some(({ length }) => length > 0) ? changed : undefined;
      });

  function toggleFilters() {
    setter('filters')([]);
    setFiltering(!filtering);
  }

  const actions = (
    <>
      <Input
        compact
        type="search"
        aria-label="Search all rows"
        placeholder="Search…"
        className="w-24 @md:w-28 @xl:w-44"
        value={state.search}
        onChange={(event) => setter('search')(event.target.value)}
      />
      <Button
        size="sm"
        icon={ListFilter}
        aria-label="Filter"
        title="Filter"
        aria-pressed={filtering}
        onClick={toggleFilters}
      />
      <CopyMenu selection={selection} copy={copy} />
      <DownloadMenu runId={run.id} view={view} rows={total} allRows={result.rows} />
    </>
  );
  const working = viewed.isLoading && viewed.data && 'Going through all rows…';

  return (
    <Card flush title="Result" className="@container" description={switcher} actions={actions}>
      {filtering && <p className="border-b px-4 py-1.5 text-xs text-muted">{FILTER_HELP}</p>}
      {result.rows === 0 ? (
        <EmptyState title="The job gave no rows">
          Check its filters and parameters, and that each role has the right column.
        </EmptyState>
      ) : (
        <Loaded from={sample}>
          {(firstPage) => (
            <ResultGrid
              runId={run.id}
              view={view}
              sample={firstPage}
              total={total}
              sorting={[state.sorting, setter('sorting')]}
              filters={[state.filters, setter('filters')]}
              filtering={filtering}
              selection={selection}
              onCopy={(range) => copy.run(range, 'spreadsheet')}
              activity={working || undefined}
              action={<KeepResultButton run={run} result={result.name} />}
            />
          )}
        </Loaded>
      )}
    </Card>
  );
});
