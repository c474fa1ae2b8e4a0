import type { JobSummary } from '@/engine/model/api/jobs.ts';
import { K_MEANS_FOR_ANALYSIS } from '@/engine/model/k-means.ts';

/** What a page runs a gallery job with until it is told otherwise, as a form would hold it. */
export function startingParams({ origin, kind }: JobSummary): Record<string, string> {
  const params = origin === 'gallery' && kind === 'k-means' ? K_MEANS_FOR_ANALYSIS : {};
  return Object.fromEntries(Object.entries(params).map(([name, value]) => [name, String(value)]));
}
