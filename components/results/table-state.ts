import * as z from 'zod';
import type { ResultView } from '@/engine/model/api/results.ts';
import type { ResultInfo } from '@/engine/model/api/runs.ts';
import { parseFilter } from './grid/filter-text.ts';

/** A table's sort, filters and search as they were typed. Columns go by position. */
export const tableStateSchema = z.object({
  sorting: z.array(z.object({ id: z.string(), desc: z.boolean() })).default([]),
  filters: z.array(z.object({ id: z.string(), value: z.unknown() })).default([]),
  search: z.string().default(''),
});

export type TableState = z.output<typeof tableStateSchema>;

export const AS_IT_IS: TableState = { sorting: [], filters: [], search: '' };

/** The state as the server takes it. What names no column of the result is left out. */
export function viewOf({ name, columns }: ResultInfo, state: TableState): ResultView {
  const sort = state.sorting
    .filter(({ id }) => columns[Number(id)])
    .map(({ id, desc }) => ({ column: Number(id), descending: desc }));
  const filters = state.filters.flatMap(({ id, value }) => {
    const field = columns[Number(id)];
    const filter = field && typeof value === 'string' && parseFilter(value, field.type);
    return filter ? [{ column: Number(id), ...filter }] : [];
  });
  return {
    result: name,
    ...(sort.length > 0 && { sort }),
    ...(filters.length > 0 && { filters }),
    ...(state.search && { search: state.search }),
  };
}

export const isNarrowed = ({ sort, filters, search }: ResultView) =>
  Boolean(sort ?? filters ?? search);
