import { History, SearchX, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Loaded } from '@/components/api/loaded.tsx';
import { Button, ButtonLink } from '@/components/ui/button.tsx';
import { Card } from '@/components/ui/card.tsx';
import { EmptyState } from '@/components/ui/states.tsx';
import { setQueryParams } from '@/components/ui/use-query-param.ts';
import { DeleteDialog } from './delete-dialog.tsx';
import { EntryTable, type Entry, type EntryColumns } from './entry-table.tsx';
import { HistoryFilters } from './history-filters.tsx';
import { PAGE_ROWS, useHistoryQuery } from './use-history-query.ts';

interface EntryListProps<Item> extends EntryColumns<Item> {
  /** What `useApi` returned. */
  from: { data?: Item[]; error?: Error; mutate: () => Promise<unknown> };
  /** How to get a first entry. */
  advice: string;
  /** What else can be done with the ticked entries. */
  bulk?: (ticked: Item[]) => ReactNode;
}

/** A page of runs or comparisons, with its filters and what can be done to several at once. */
export function EntryList<Item extends Entry>(props: EntryListProps<Item>) {
  const { from, advice, bulk, ...columns } = props;
  const { kind } = columns;
  const { page, filtered } = useHistoryQuery();
  const [ticked, setTicked] = useState<Item[]>([]);
  const [deleting, setDeleting] = useState<Item[]>();
  const isShown = (item: Item) => from.data?.slice(0, PAGE_ROWS).some(({ id }) => id === item.id);
  const hasMore = (from.data?.length ?? 0) > PAGE_ROWS;
  const turnTo = (next: number) => setQueryParams({ page: next > 1 ? String(next) : '' });
  // Ticks outlast a change of page or filter, so that runs far apart can be compared.
  const chosen = ticked.map((item) => from.data?.find(({ id }) => id === item.id) ?? item);

  function clearFilters() {
    setQueryParams({ search: '', status: '', job: '', dataset: '', page: '' });
  }
  const empty = filtered ? (
    <EmptyState
      icon={SearchX}
      title={`No ${kind} matches`}
      action={<Button onClick={clearFilters}>Clear the filters</Button>}
    />
  ) : (
    <EmptyState
      icon={History}
      title={`No ${kind}s yet`}
      action={
        <ButtonLink variant="primary" href="/">
          Pick a job
        </ButtonLink>
      }
    >
      {advice}
    </EmptyState>
  );

  return (
    <div className="flex flex-col gap-3">
      <div className="flex flex-wrap items-center justify-between gap-2">
        <HistoryFilters />
        {chosen.length > 0 && (
          <div className="flex flex-wrap items-center gap-2">
            <Button variant="ghost" onClick={() => setTicked([])}>
              Untick {chosen.length}
            </Button>
            <Button variant="danger" icon={Trash2} onClick={() => setDeleting(chosen)}>
              Delete
            </Button>
            {bulk?.(chosen)}
          </div>
        )}
      </div>
      <Card flush>
        <Loaded from={from}>
          {(entries) =>
            entries.length === 0 ? (
              empty
            ) : (
              <EntryTable
                {...columns}
                entries={entries.slice(0, PAGE_ROWS)}
                ticked={chosen}
                onTick={setTicked}
                onDelete={(entry) => setDeleting([entry])}
              />
            )
          }
        </Loaded>
      </Card>
      {(page > 1 || hasMore) && (
        <nav aria-label="Pages" className="flex items-center justify-end gap-2">
          <span className="text-muted">Page {page}</span>
          <Button disabled={page === 1} onClick={() => turnTo(page - 1)}>
            Newer
          </Button>
          <Button disabled={!hasMore} onClick={() => turnTo(page + 1)}>
            Older
          </Button>
        </nav>
      )}
      {deleting && (
        <DeleteDialog
          kind={kind}
          entries={deleting.filter(isShown)}
          hidden={deleting.filter((item) => !isShown(item))}
          onClose={() => setDeleting(undefined)}
          onDeleted={(ids) => setTicked(ticked.filter(({ id }) => !ids.includes(id)))}
        />
      )}
    </div>
  );
}
