import { IMMUTABLE, useApi } from '@/components/api/use-api.ts';
import { formatCount } from '@/components/ui/format.ts';
import type { ResultInfo } from '@/engine/model/api/runs.ts';

/** More marks than this make an SVG chart slow, and tell no more. */
const MOST_POINTS = 2000;

type Pick = 'first' | 'spread';

/** The rows to chart, and a note if they are not all. `largest` is a column to rank them by. */
export function usePoints(runId: string, { name, rows }: ResultInfo, pick: Pick, largest?: number) {
  const partial = rows > MOST_POINTS;
  const query = {
    result: name,
    limit: MOST_POINTS,
    pick: partial ? pick : 'first',
    largest,
  } as const;
  const part = `${formatCount(MOST_POINTS)} of ${formatCount(rows)} rows`;
  const note =
    pick === 'first'
      ? `Drawn from the ${largest === undefined ? 'first' : 'largest'} ${part}.`
      : `Drawn from ${part}, evenly spread.`;
  return {
    points: useApi('getPoints', { id: runId, query }, IMMUTABLE),
    notes: partial ? [note] : [],
  };
}
