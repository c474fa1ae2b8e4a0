import { useApi } from '@/components/api/use-api.ts';
import type { RunEntry } from '@/engine/model/api/runs.ts';

/** Those of a run's or a comparison's datasets that are gone. */
export function useDeletedInputs({ inputs }: Pick<RunEntry, 'inputs'>) {
  const { data, isValidating } = useApi('listDatasets', {}, { revalidateOnFocus: false });
  // A list from the cache may be older than the dataset.
  if (!data || isValidating) return [];
  return Object.values(inputs).filter(
    (input) => !input.result && !data.some(({ id }) => id === input.id),
  );
}
