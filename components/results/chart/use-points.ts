import { IMMUTABLE, useApi } from '@/components/api/use-api.ts';
import type { ResultInfo } from '@/engine/model/api/runs.ts';

/** A result's rows; of a large one, some that are evenly spread. */
export function usePoints(runId: string, { name }: ResultInfo, wanted = true) {
  return useApi('getPoints', wanted ? { id: runId, query: { result: name } } : null, IMMUTABLE);
}
