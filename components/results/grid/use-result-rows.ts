import { IMMUTABLE, useApi } from '@/components/api/use-api.ts';
import { useDebounced } from '@/components/ui/use-debounced.ts';
import type { ResultView } from '@/engine/model/api/results.ts';
import type { Cell } from '@/engine/model/data-type.ts';

const PAGE_ROWS = 200;

export function pageCall(id: string, view: ResultView, page: number) {
  return { id, query: { ...view, offset: page * PAGE_ROWS, limit: PAGE_ROWS } };
}

export function usePage(id: string, view: ResultView, page: number, keepPreviousData = false) {
  return useApi('getRows', pageCall(id, view, page), { ...IMMUTABLE, keepPreviousData });
}

/** Rows `first` to `last` of a view, at most a page of them; undefined where not here yet. */
export function useResultRows(id: string, view: ResultView, first: number, last: number) {
  // The pages that a dragged scrollbar flies past are never asked for.
  const topPage = useDebounced(Math.floor(first / PAGE_ROWS), 40);
  const bottomPage = useDebounced(Math.floor(last / PAGE_ROWS), 40);
  const top = usePage(id, view, topPage);
  const bottom = usePage(id, view, bottomPage);

  function rowAt(index: number): Cell[] | undefined {
    const page = Math.floor(index / PAGE_ROWS);
    const held = page === topPage ? top : page === bottomPage ? bottom : undefined;
    return held?.data?.rows[index % PAGE_ROWS];
  }
  return { rowAt, error: top.error ?? bottom.error };
}
