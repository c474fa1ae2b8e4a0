import { useSearchParams } from 'next/navigation';
import { runStatusSchema } from '@/engine/model/api/runs.ts';
import { hasEnded, type RunStatus } from '@/engine/model/run-state/index.ts';

export const PAGE_ROWS = 50;

/** What the URL asks of the history. It asks for a row more than a page, to learn if more follow. */
export function useHistoryQuery() {
  const params = useSearchParams();
  const text = (name: string) => params.get(name) || undefined;
  const page = Math.max(1, Number.parseInt(params.get('page') ?? '') || 1);
  const filters = {
    search: text('search'),
    status: runStatusSchema.safeParse(text('status')).data,
    job: text('job'),
    dataset: text('dataset'),
  };
  return {
    page,
    filtered: page > 1 || Object.values(filters).some(Boolean),
    query: { ...filters, inSource: true, offset: (page - 1) * PAGE_ROWS, limit: PAGE_ROWS + 1 },
  };
}

export const KEEP_FRESH = {
  keepPreviousData: true,
  refreshInterval: (entries?: { status: RunStatus }[]) =>
    entries?.every(({ status }) => hasEnded(status)) ? 10_000 : 1000,
};
